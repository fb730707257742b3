#!/usr/bin/env bats
# Every mode against brute force, on every code path. A failure names its seed: oracle/run.py CHECK 1 SEED runs it again.
# bats file_tags=threads
load ../support/common

agrees() {
	python "$ROOT/tests/oracle/run.py" "$1" "${ORACLE_SEEDS:-50}"
}

@test "rarea's measures are those of painted cells, in memory and beyond it" {
	agrees measures
}

@test "rarea --histogram counts painted cells" {
	agrees histogram
}

@test "rarea --pieces tile the union, and no two could be one" {
	agrees pieces
}

@test "rarea --outline is valid for GEOS, and is the union" {
	agrees outline
}

@test "rarea --deepest gives rows with a place in common" {
	agrees deepest
}

@test "rarea --circles is right on tangent, equal and nested discs" {
	agrees circles
}

@test "rinter's pair table is right under every filter, in memory and beyond it" {
	agrees table
}

@test "rinter --count counts the pairs" {
	agrees count
}

@test "rinter --check names the first pair" {
	agrees check
}

@test "rinter --any, --none, --degree and --neighbors know each row's partners" {
	agrees degrees
}

@test "rinter --cover is the painted share" {
	agrees covers
}

@test "rinter --subtract leaves what no partner covers" {
	agrees subtract
}

@test "rinter --clusters and --merge are the components" {
	agrees clusters
}

@test "rinter --nms is greedy by score" {
	agrees nms
}

@test "rfree and rmer give each maximal rectangle once, whole or in shards" {
	agrees maximal
}

@test "rfree and rmer --top are the largest in order" {
	agrees top
}

@test "rfree --pieces tile the free space" {
	agrees free_pieces
}

@test "areas and perimeters add up over tiles" {
	agrees tiled_areas
}

@test "each pair is in exactly one tile" {
	agrees tiled_pairs
}

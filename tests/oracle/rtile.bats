#!/usr/bin/env bats
# Tiles against the whole. A failure names its seed; ../README.md says how to run it again.
# bats file_tags=threads
load ../support/common

@test "areas and perimeters add up over tiles" {
	agrees tiled_areas
}

@test "each pair is in exactly one tile" {
	agrees tiled_pairs
}

@test "tiles hold the same text in any memory" {
	agrees tiles_in_any_memory
}

@test "areas of piles add up over tiles beyond the memory" {
	agrees piled_tiled_areas
}

@test "counts of piles add up over tiles beyond the memory" {
	agrees piled_tiled_counts
}

#!/usr/bin/env bats
# rarea against brute force. A failure names its seed; ../README.md says how to run it again.
# bats file_tags=threads
load ../support/common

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

@test "rarea's measures are right on inexact coordinates" {
	agrees inexact_measures
}

@test "rarea --histogram is right on inexact coordinates" {
	agrees inexact_histogram
}

@test "rarea's measures are right on piles beyond the memory" {
	agrees piled_measures
}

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

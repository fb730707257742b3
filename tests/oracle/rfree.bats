#!/usr/bin/env bats
# rfree and rmer against brute force. A failure names its seed; ../README.md says how to run it again.
# bats file_tags=threads
load ../support/common

@test "rfree and rmer give each maximal rectangle once, whole or in shards" {
	agrees maximal
}

@test "rfree and rmer --top are the largest in order" {
	agrees top
}

@test "rfree and rmer find the largest alone, and the first of equals" {
	agrees largest
}

@test "rfree --pieces tile the free space" {
	agrees free_pieces
}

@test "rfree and rmer filter and grow inexact coordinates rightly" {
	agrees inexact_maximal
}

@test "rfree and rmer --top are in order on inexact coordinates" {
	agrees inexact_top
}

@test "rfree and rmer find the largest alone on inexact coordinates" {
	agrees inexact_largest
}

@test "rfree and rmer --rotate let the least sides swap" {
	agrees rotated
}

@test "rfree and rmer --fit give the scale, and rank by it" {
	agrees fitted
}

@test "rfree --invert gives the maximal rectangles inside the union" {
	agrees inverted
}

@test "rfree --invert --pieces tile the union" {
	agrees inverted_pieces
}

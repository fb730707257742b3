#!/usr/bin/env bats
# rinter against brute force. A failure names its seed; ../README.md says how to run it again.
# bats file_tags=threads
load ../support/common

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

@test "rinter --aggregate is exact over each row's partners" {
	agrees aggregates
}

@test "rinter --aggregate is exact for the operations that can do without listing" {
	agrees counted_aggregates
}

@test "rinter --aggregate is exact on piles, where it counts instead of listing" {
	agrees piled_counted_aggregates
}

@test "rinter --merge --aggregate is exact over each component" {
	agrees merged_aggregates
}

@test "rinter --half-open puts each point in one window, whichever file holds the points" {
	agrees points_in_windows
}

@test "rinter --nms is greedy by score" {
	agrees nms
}

@test "thresholds keep the right pairs of a detector's boxes" {
	agrees detector_thresholds
}

@test "a threshold on or just beside a pair's measure decides it rightly" {
	agrees detector_close_calls
}

@test "rinter --best finds the best partner among a detector's boxes" {
	agrees detector_best
}

@test "counts, degrees and clusters obey thresholds on a detector's boxes" {
	agrees detector_counts
}

@test "rinter --nms is greedy by score on a detector's boxes" {
	agrees detector_suppression
}

@test "rinter --count is right on piles beyond the memory" {
	agrees piled_plain_count
}

@test "rinter --pairs is right on piles beyond the memory" {
	agrees piled_bare_pairs
}

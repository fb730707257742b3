#!/usr/bin/env bats
# rgrid against brute force. A failure names its seed; ../README.md says how to run it again.
# bats file_tags=threads
load ../support/common

@test "rgrid slides its windows up to the far side, under each rule for the edge" {
	agrees sliding_windows
}

@test "rgrid cuts its cells at the nearest doubles, or at whole pixels" {
	agrees equal_cells
}

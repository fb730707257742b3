#!/usr/bin/env bats
# Properties of the reader, on seeded files.
load ../support/common

# bats test_tags=threads
@test "the same bytes in pieces with pauses give the same output and warnings" {
	agrees delivery
}

@test "renamed, reordered and padded columns never give another answer in silence" {
	agrees renaming
}

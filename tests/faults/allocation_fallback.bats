#!/usr/bin/env bats
# Each allocation fails in turn where small blocks and the fallbacks make many more, and so does each thread.
load ../support/common
load runs

@test "each allocation of the fallbacks may fail" {
	RECTKIT_FORCE=small,fallback each_fails FAIL_ALLOCATION 2
}

@test "each thread may fail to start" {
	RECTKIT_FORCE=small each_fails FAIL_THREAD 3
}

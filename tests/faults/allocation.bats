#!/usr/bin/env bats
# Each allocation fails in turn.
load ../support/common
load runs

@test "each allocation may fail" {
	each_fails FAIL_ALLOCATION 1
}

@test "every command has a run whose allocations fail" {
	for command in $COMMANDS; do
		[[ $'\n'$(rows "${RUNS[@]}") == *$'\n'"$command "* ]]
	done
}

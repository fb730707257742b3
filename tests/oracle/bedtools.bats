#!/usr/bin/env bats
# bats file_tags=plain
load ../support/common

# A seed starts some fifty commands, and their engines have oracles of their own.
@test "the table for bedtools users agrees with bedtools" {
	needs bedtools bedtools --version
	export ORACLE_SEEDS=$((${ORACLE_SEEDS:-50} / 5))
	agrees bedtools_table
}

#!/usr/bin/env bats
# The oracles leave out no check and no code path.
load ../support/common

from_oracle() {
	PYTHONPATH=$ROOT/tests/oracle python -c "import forces, run; $1"
}

@test "every check has a test" {
	diff <(from_oracle 'print(*run.CHECKS, sep="\n")' | sort) <(sed -n 's/^\tagrees //p' "$ROOT"/tests/oracle/*.bats | sort)
}

@test "the oracles know every word of RECTKIT_FORCE" {
	diff <(from_oracle 'print(*forces.WORDS, sep="\n")' | sort) \
		<(sed -nE 's/^\tFORCE_([A-Z_]+) = .*/\L\1/p' "$ROOT/lib/base/cpu_dispatch.h" | sort)
}

@test "the first seeds of each check reach every mix of forces" {
	from_oracle 'mixes = 2 ** len(forces.WORDS)
assert all(len({forces.mix(check, seed + 1) for seed in range(mixes)}) == mixes for check in run.CHECKS)'
}

#!/usr/bin/env bats
# The recipes of rectkit(7), as they stand there, on real engines in a network namespace of their own. Needs root.
load ../support/common

# The first task on tile 3 is killed.
prepare() {
	[ "$(id -u)" = 0 ] || {
		echo 'these tests start daemons, and need root'
		return 1
	}
	mkdir bin
	cat >bin/rarea <<-EOF
		#!/bin/sh
		case "\$*" in *tile-3-* | *tile-03-*) mkdir "$PWD/killed" 2>/dev/null && kill -KILL \$\$ ;; esac
		echo "\${SLURMD_NODENAME:-\$NODE}" >>"$PWD/nodes"
		exec "$BUILD/bin/rarea" "\$@"
	EOF
	chmod +x bin/rarea
	rgen -n 200k -s 1 -b 1e7,1e7 --size 1:9000 --layout clusters >input.csv
	recipe "$1" >recipe.sh
}

agrees_with_one_run() {
	PATH=$PWD/bin:$PATH timeout 300 unshare -n sh "$ROOT/tests/cluster/within.sh" "$@" >total 3>&-
	gives 'cat total' "$(rarea input.csv)"
	[ -d killed ]
	gives 'sort -u nodes' n1 n2
}

@test "GNU parallel over ssh retries a killed task, and adds up to the whole" {
	prepare parallel
	agrees_with_one_run ssh sh recipe.sh input.csv n1,n2
}

@test "a Slurm job array retries a killed task, and adds up to the whole" {
	prepare slurm
	agrees_with_one_run slurm sh recipe.sh input.csv
}

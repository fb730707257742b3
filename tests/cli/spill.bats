#!/usr/bin/env bats
# Work beyond the memory, through temporary files.
load ../support/common

# bats test_tags=threads
@test "temporary files give the bytes that memory gives" {
	mkdir tmp
	rgen -n 30k -s 1 -b 1e6,1e6 --size 1:2000 --layout clusters --groups 5 --with-id >a
	rgen -n 20k -s 2 -b 1e6,1e6 --size 1:9000 --groups 7 -H | awk -F, -v OFS=, -v CONVFMT=%.17g -v OFMT=%.17g \
		'BEGIN { print "group,x1,y1,x2,y2" } { print $1, $2 / 1.1, $3 / 1.1, $4 / 1.1, $5 / 1.1 }' >b
	for command in 'rarea -m count,area,perimeter,depth,sum,cover,bbox - b' 'rarea -g group --min-depth 2' 'rinter' \
		'rinter --count --touch' 'rinter -g group --iou --rows - b' 'rinter -g group --count --within 50 b -'; do
		$command <a >whole
		TMPDIR=tmp $command -S 400K --verbose < <(cat a) 2>said | cmp - whole
		grep -q 'temporary files in tmp' said
	done
	[ -z "$(ls -A tmp)" ]
}

@test "rectangles that no cut can part still spill" {
	awk 'BEGIN { for (i = 0; i < 40000; i++) print "0,0,9,9" }' >f
	gives 'rinter -S 300K --count f; rarea -S 300K -H -m area,perimeter,depth f' 799980000 81,36,40000
}

@test "a pile needs no more temporary space than the manual says" {
	rgen -n 10k -s 2 -b 1e6,1e6 --size 1:100 >sparse
	for layout in nested corners cross; do
		{ cat sparse; rgen -n 20k -s 1 -b 1e6,1e6 --layout $layout -H; } >f
		for command in rarea 'rarea -m perimeter,depth --min-depth 5000' 'rinter --count'; do
			$command f >whole
			(ulimit -f $((30000 * 130 / 1024)) && $command -S 1M f) | cmp - whole
		done
	done
}

@test "a --min-depth of more rectangles than fit the memory spills" {
	awk 'BEGIN { for (i = 0; i < 40000; i++) print "0,0,9,9" }' >f
	gives 'rarea -S 300K -H -m area,perimeter --min-depth 40000 f' 81,36
}

# bats test_tags=plain
@test "the memory stays within its limit on long thin rectangles" {
	rgen -n 550k -s 1 -b 1e7,1e7 --layout cross >f
	for rows in 349000 550000; do # as many as are measured at once, and more
		head -n $rows f | command time -f %M -o peak rarea -j2 -S 64M -m area,depth >/dev/null
		[ "$(cat peak)" -lt $((96 * 1024)) ]
	done
}

# bats test_tags=plain
@test "the memory stays within its limit" {
	rgen -n 3M -s 1 -b 1e7,1e7 --size 1:100 --layout clusters >f
	for command in 'rarea -m area,perimeter' 'rinter --count' rinter; do
		# shellcheck disable=SC2086 # a list of words
		command time -f %M -o peak $command -S 64M f >/dev/null
		[ "$(cat peak)" -lt $((96 * 1024)) ]
	done
}

@test "a mode that cannot spill says so" {
	rgen -n 50k -s 1 >f
	refuses '--merge cannot spill' 'rinter -S 100K --merge f'
	refuses '--pieces cannot spill' 'rarea -S 100K --pieces f'
}

@test "a temporary folder that is missing or full is an error" {
	rgen -n 50k -s 1 >f
	refuses 'nowhere' 'rarea -S 100K -T nowhere f'
	refuses 'temporary file.*too large' 'ulimit -f 100; rarea -S 100K f'
}

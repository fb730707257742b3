#!/usr/bin/env bats
# The paths that only files of more than a thousand rows take: rows that are copied whole or left in the file, and A in
# chunks. Each is held to the general path, which the oracles hold to brute force.
load ../support/common

GENERAL=cells,sweep,ranks,decimal

# boxes ROWS SEED: a detector's answers for some hundred images, with now and then a row that cannot be copied.
boxes() {
	awk -v rows="$1" -v seed="$2" 'BEGIN {
		srand(seed)
		print "image,label,x1,y1,x2,y2,score"
		for (i = 0; i < rows; i++) {
			x = int(rand() * 20) / 7; y = int(rand() * 20) / 4
			label = rand() < 0.002 ? "\"a,\n b\"" : "c" int(rand() * 2)
			printf "%d.jpg,%s,%.17g,%.2f,%.17g,%.2f,0.%d\n", rand() < 0.9 ? i / 9 : rand() * 300, label, x, y, x + 1, y + 2, rand() * 10
			if (rand() < 0.002)
				print ""
		}
	}'
}

agrees_with_general_path() {
	RECTKIT_FORCE=$GENERAL "$@" -j1 >want
	[ "$(wc -l <want)" -gt 20 ]
	for force in '' small small,portable; do
		echo "RECTKIT_FORCE=$force $*"
		RECTKIT_FORCE=$force "$@" -j3 | cmp - want
	done
}

# bats test_tags=threads
@test "rows that are left in the file come out as those that are held" {
	boxes 3000 1 >a
	sed 's/$/\r/' a | head -c -2 >crlf
	for file in a crlf; do
		for mode in --degree --cover --neighbors --clusters '-v --min-iou 0.3' '--nms score --min-iou 0.5'; do
			# shellcheck disable=SC2086
			agrees_with_general_path rinter -g image $mode "$file"
		done
	done
	RECTKIT_FORCE=small,cells rarea -g image --deepest a >want
	RECTKIT_FORCE=small rarea -g image --deepest a | cmp - want
}

@test "rows are read again from the right place when standard input starts in mid-file" {
	{ echo 'not for rinter' && boxes 3000 1; } >a
	{ read -r && RECTKIT_FORCE=small rinter -g image --degree; } <a >got
	tail -n +2 a | rinter -g image --degree | cmp - got
}

# The pipe is full long before the last rows are read again.
changed_during_output() {
	rgen -n 200k -s 1 >a
	rinter -j1 --degree a | { read -r && eval "$1" && cat; } >got
}

@test "a file that is rewritten or cut before its rows are written is an error" {
	refuses 'a: the file changed while it was being read' \
		"changed_during_output 'printf x | dd of=a bs=1 seek=2500000 conv=notrunc status=none'"
	refuses 'a: the file changed while it was being read' "changed_during_output 'truncate -s 2500000 a'"
}

@test "a file that grows or is removed before its rows are written gives them all" {
	changed_during_output 'echo 0,0,1,1 >>a && rm a'
	rgen -n 200k -s 1 | rinter --degree -H | cmp - got
}

# bats test_tags=threads
@test "A gives the same in chunks as in batches" {
	boxes 3000 1 >a
	boxes 2000 2 | awk -F, -v OFS=, 'NR > 1 && NF == 7 { $3 = sprintf("%.2f", $3); $5 = sprintf("%.2f", $5) } NF == 7' >b
	for mode in '--iou --rows' '--best iou --left --pairs' --count '--within 0.5 --degree' --cover --subtract '--tsv -u'; do
		# shellcheck disable=SC2086
		agrees_with_general_path rinter -g image,label $mode a b
	done
}

@test "a file of many chunks is answered in order, with its row numbers" {
	rgen -n 60k -s 1 -b 100,100 --size 1:9 >a
	rows x1,y1,x2,y2 0,0,9,9 5,5,50,50.5 >b
	RECTKIT_FORCE=$GENERAL rinter --iou a b >want
	rinter --iou a b | cmp - want
	gzip <a | rinter --iou - b | cmp - want
}

@test "--check names the first pair, in whichever chunk it lies" {
	{ seq 60000 | sed 's/.*/0,0,1,1/' && seq 30000 | sed 's/.*/5,5,6,6/'; } >a
	rows 9,9,10,10 5,5,7,7 >b
	run -1 rinter --check a b
	[ "$output" = 'rinter: row 60001 intersects row 2' ]
}

@test "a bad row far into A is an error at its line" {
	{ rgen -n 60k -s 1 && echo 0,0,oops,1; } >a
	rows 0,0,1,1 >b
	refuses 'a:60002: .*oops' 'rinter --degree a b >/dev/null'
}

@test "a key that B shares only far into A spares the warning" {
	{ echo k,x1,y1,x2,y2 && seq 60000 | sed 's/.*/p,0,0,1,1/' && echo q,0,0,1,1; } >a
	rows k,x1,y1,x2,y2 q,0,0,1,1 >b
	gives 'rinter -H -g k --count a b' p,0 q,1
	warns 'no group key in common' 'head -n -1 a | rinter -H -g k --count - b' p,0
}

# Weighing all 2e10 pairs of the pile would take many minutes of CPU.
@test "-u and -v with a threshold stop at a row's first partner" {
	{ seq 200000 | sed 's/.*/0,0,10,10/' && echo 0,0,1,1; } >pile
	gives '(ulimit -t 100; rinter -v --min-iou 0.5 pile)' 0,0,1,1
	gives '(ulimit -t 100; rinter -u --min-iou 0.5 pile pile) | wc -l' 200001
}

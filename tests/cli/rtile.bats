#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives and refuses expand their commands themselves
# Past the memory, and past one machine.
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

# bats test_tags=plain
@test "the memory stays within its limit" {
	rgen -n 3M -s 1 -b 1e7,1e7 --size 1:100 --layout clusters >f
	for command in 'rarea -m area,perimeter' 'rinter --count' rinter; do
		# shellcheck disable=SC2086 # a list of words
		command time -f %M -o peak $command -S 64M f >/dev/null
		[ "$(cat peak)" -lt $((96 * 1024)) ]
	done
}

@test "a mode that cannot spill says so, as does a temporary folder that fails" {
	rgen -n 50k -s 1 >f
	refuses '--merge cannot spill' 'rinter -S 100K --merge f'
	refuses '--pieces cannot spill' 'rarea -S 100K --pieces f'
	refuses 'nowhere' 'rarea -S 100K -T nowhere f'
	refuses 'temporary file.*too large' 'ulimit -f 100; rarea -S 100K f'
}

@test "tiles are about equally heavy" {
	rgen -n 64k -s 1 -b 1e7,1e7 --size 1:1000 --layout clusters | rtile -n 7 -o tiles
	for tile in tiles/*; do
		rows=$(gzip -dc "$tile" | wc -l)
		[ "$rows" -gt 8000 ]
		[ "$rows" -lt 10500 ]
	done
}

@test "tiles of format version 1 are read" {
	gives 'for tile in tiles-v1/*; do rinter -g image --pairs -H $tile; done | sort' park.jpg,4,5 park.jpg,4,6 street.jpg,1,1 \
		street.jpg,1,3 street.jpg,2,1 street.jpg,2,3 street.jpg,3,2 street.jpg,3,4
}

@test "a tile knows that it holds cells" {
	rows 0,0,0,0 5,5,6,6 | rtile --inclusive -n 1 -o tiles
	gives 'rarea tiles/*; rarea --inclusive tiles/*' 5 5
}

@test "a tile is refused unless it is whole, alone, and asked what it can answer" {
	rtile -n 2 -o tiles rooms.csv
	gzip -dc tiles/tile-1-* >tile
	refuses 'cut short' 'head -n -1 tile | rarea'
	refuses 'cut short' 'sed 3d tile | rarea --skip-bad'
	refuses 'first line' 'sed 1d tile | rarea'
	refuses 'version 2' 'sed 1s/version=1/version=2/ tile | rarea'
	refuses 'only input' 'rarea tiles/*'
	refuses 'on its own' 'cat tiles/* | rarea'
	for command in rfree 'rarea --pieces' 'rarea -m cover' 'rinter --degree' 'rinter rooms.csv' 'rtile -n 2 -o again'; do
		refuses 'cannot be split' "$command tile"
	done
}

@test "old tiles are replaced whole, or not at all" {
	mkdir work
	rtile -n 12 -o work/tiles rooms.csv
	refuses 'not a number' 'rows 0,0,1,1 0,0,x,1 | rtile -n 2 -o work/tiles'
	gives 'ls -A work; ls -A work/tiles | wc -l' tiles 12
	rtile -n 2 -o work/tiles/ rooms.csv
	gives 'ls -A work; ls -A work/tiles' tiles tile-1-of-2.csv.gz tile-2-of-2.csv.gz
	touch work/tiles/notes
	refuses 'notes' 'rtile -n 3 -o work/tiles rooms.csv'
}

@test "the recipe for GNU parallel runs on this machine" {
	rgen -n 20k -s 1 -b 1e5,1e5 --size 1:900 --digits 2 >f
	recipe parallel >script
	gives 'HOME=$PWD sh script f : 2>said | sed -E "s/(\.[0-9]*[1-9])0+\$/\1/"' "$(rarea f)"
}

@test "the options that read the input may be given for its tiles too" {
	rows title '10;10;2,5;2;a' >f
	set -- --skip-lines 1 -d ';' --decimal-mark , --form xywh -c 1,2,3,4 -g 5
	rtile -n 1 -o tiles "$@" f
	diff <(rarea "$@" tiles/*) <(rows c5,area a,5)
}

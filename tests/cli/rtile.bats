#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives and refuses expand their commands themselves
# Cutting a job into tiles, and reading them.
load ../support/common

@test "tiles are about equally heavy" {
	rgen -n 64k -s 1 -b 1e7,1e7 --size 1:1000 --layout clusters | rtile -n 7 -o tiles
	for tile in tiles/*; do
		rows=$(gzip -dc "$tile" | wc -l)
		[ "$rows" -gt 8000 ]
		[ "$rows" -lt 10500 ]
	done
}

@test "the bytes of tiles depend on neither the threads nor the memory" {
	rgen -n 200k -s 1 -b 1e7,1e7 --size 1:1e5 >a
	rgen -n 30k -s 2 -b 1e7,1e7 --size 1:1e5 --digits 3 >b
	rtile -n 3 -j 1 -o want a b
	for options in '-j 2' '-j 5' '-S 4M' '-S 1M'; do
		# shellcheck disable=SC2086 # two words
		rtile -n 3 $options -o got a b
		diff -r want got
	done
}

@test "an input that fits the memory needs no temporary file" {
	rgen -n 200k -s 1 -b 1e7,1e7 --size 1:1000 >a
	rtile -n 4 -S 16M --temp-dir missing -o tiles a
	refuses missing 'rtile -n 4 -S 4M --temp-dir missing -o tiles a'
}

@test "there may be more tiles than descriptors" {
	rgen -n 10k -s 1 -b 1e7,1e7 --size 1:1000 >a
	rtile -n 100 -o want a
	(ulimit -n 64 && rtile -n 100 -o got a)
	diff -r want got
}

@test "whole numbers of every length go into a tile as they are" {
	{
		echo x1,y1,x2,y2,id
		for edge in 0 10 100 1000 10000 100000 1000000 10000000 100000000; do
			echo "$((edge - 1)),$edge,$edge,$((edge + 1)),a"
			echo "0,0,$((edge ? edge - 1 : 0)),0,b"
		done
		rgen -n 20k -s 1 -b 1e8,1e8 -H | sed 's/$/,c/'
	} >a
	rtile -n 1 -o tiles a
	gzip -dc tiles/* | grep -v '^#' | cmp - a
}

@test "a long id goes into a tile whole" {
	printf 'x1,y1,x2,y2,id\n0,0,1,1,a\n0,0,2,2,%s\n0,0,3,3,c\n' "$(printf 'b%.0s' {1..20000})" >a
	rtile -n 1 -o tiles a
	gzip -dc tiles/* | grep -v '^#' | cmp - a
}

@test "tiles of format version 1 are read" {
	gives 'for tile in tiles-v1/*; do rinter -g image --pairs -H $tile; done | sort' park.jpg,4,5 park.jpg,4,6 street.jpg,1,1 \
		street.jpg,1,3 street.jpg,2,1 street.jpg,2,3 street.jpg,3,2 street.jpg,3,4
}

@test "a tile knows that it holds cells" {
	rows 0,0,0,0 5,5,6,6 | rtile --inclusive -n 1 -o tiles
	gives 'rarea tiles/*; rarea --inclusive tiles/*' 5 5
}

@test "a tile that lacks a line is refused" {
	rtile -n 2 -o tiles rooms.csv
	gzip -dc tiles/tile-1-* >tile
	refuses 'cut short' 'head -n -1 tile | rarea'
	refuses 'cut short' 'sed 3d tile | rarea --skip-bad'
	refuses 'first line' 'sed 1d tile | rarea'
}

@test "a tile of a later version is refused" {
	rtile -n 2 -o tiles rooms.csv
	gzip -dc tiles/tile-1-* >tile
	refuses 'version 2' 'sed 1s/version=1/version=2/ tile | rarea'
}

@test "a tile must be the only input" {
	rtile -n 2 -o tiles rooms.csv
	refuses 'only input' 'rarea tiles/*'
	refuses 'on its own' 'cat tiles/* | rarea'
}

@test "a tile is refused by modes whose answers do not add up" {
	rtile -n 2 -o tiles rooms.csv
	gzip -dc tiles/tile-1-* >tile
	for command in rfree 'rarea --pieces' 'rarea -m cover' 'rinter --degree' 'rinter rooms.csv' 'rtile -n 2 -o again'; do
		refuses 'cannot be split' "$command tile"
	done
}

@test "a failed run leaves the old tiles" {
	mkdir work
	rtile -n 12 -o work/tiles rooms.csv
	refuses 'not a number' 'rows 0,0,1,1 0,0,x,1 | rtile -n 2 -o work/tiles'
	gives 'ls -A work; ls -A work/tiles | wc -l' tiles 12
}

@test "new tiles replace all the old ones" {
	mkdir work
	rtile -n 12 -o work/tiles rooms.csv
	rtile -n 2 -o work/tiles/ rooms.csv
	gives 'ls -A work; ls -A work/tiles' tiles tile-1-of-2.csv.gz tile-2-of-2.csv.gz
}

@test "a folder that holds other files is not replaced" {
	mkdir work
	rtile -n 12 -o work/tiles rooms.csv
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

@test "--help gives rtile's own default for --memory" {
	rtile --help | grep -- '--memory .*128M'
}

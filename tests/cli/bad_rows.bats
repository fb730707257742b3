#!/usr/bin/env bats
# Rows that are refused, and rows that earn a warning.
load ../support/common

@test "swapped corners earn one warning" {
	warns '2 rows with swapped' 'rows 5,5,1,1 0,1,1,0 | rarea' 17
}

@test "--strict makes a warning an error, even under -q" {
	refuses swapped 'rows 5,5,1,1 | rarea --strict -q'
}

@test "top and bottom may come either way" {
	gives 'rows left,top,right,bottom 0,5,1,0 | rarea' 5
}

@test "a row of empty coordinates earns a warning, and keeps its number" {
	warns 'empty' 'rows a,,,, b,0,0,1,1 b,0,0,1,1 | rinter --pairs -H' 2,3
}

@test "a group of empty rows is still listed" {
	gives 'rows k,x1,y1,x2,y2 a,,,, b,0,0,1,1 | rarea -q -g k -H -m count,bbox' a,0,,,, b,1,0,0,1,1
}

@test "a bad row is named by its physical line" {
	refuses 'f:5: column x2' "rows n,x1,y1,x2,y2 '\"two' 'lines\",0,0,1,1' '' b,0,0,x,1 >f; rarea f"
}

@test "a row with too many cells is bad" {
	refuses ':2: 6 cells' 'rows n,x1,y1,x2,y2 hall,7,0,0,2,2 | rarea'
}

@test "a row that lacks a coordinate is bad" {
	refuses ':2: column y2 is missing' 'rows x1,y1,x2,y2 0,0,1 | rarea'
}

@test "a negative size is bad" {
	refuses 'negative' 'rows x,y,w,h 0,0,-1,1 | rarea'
}

@test "a box across the antimeridian is bad" {
	refuses antimeridian 'rows west,south,east,north 175,0,-175,2 | rarea'
}

@test "a message escapes the control characters of a cell" {
	refuses '"\\x1b\[2J"' "printf 'x1,y1,x2,y2\n0,0,\033[2J,1\n' | rarea"
}

# bats test_tags=threads
@test "the first bad line is the same at any thread count" {
	rgen -n 100k -s 1 | sed '60000s/,/,x/; 60009,$s/,/,y/' >f
	for threads in 1 2 7; do
		refuses 'f:60000: column y1: "x' "rarea -j $threads f"
	done
}

@test "a trailing separator hides no missing or extra cell" {
	refuses '3 numeric cells' 'rows 0,0,2, 1,1,3, | rarea'
	refuses '5 cells' 'rows x1,y1,x2,y2, 0,0,1,1, 0,0,1,5,2 | rarea'
}

@test "--form does not turn off the check for the antimeridian" {
	refuses antimeridian 'rows west,south,east,north 170,0,-170,1 | rarea -c west,south,east,north --form xyxy'
}

@test "a size of no cells earns a warning" {
	warns empty 'rows x,y,w,h 1,0,0,5 0,0,3,5 | rinter --inclusive --count' 0
}

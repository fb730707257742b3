#!/usr/bin/env bats
# rgrid: windows by size or by number.
load ../support/common

@test "windows come row by row, counted from 1" {
	gives 'rgrid -b 4,2 --size 2,1' x1,y1,x2,y2,column,row 0,0,2,1,1,1 2,0,4,1,2,1 0,1,2,2,1,2 2,1,4,2,2,2
}

@test "--edge says what becomes of a window that sticks out" {
	gives 'rgrid -H -b 7,5 --size 5' 0,0,5,5,1,1 5,0,7,5,2,1
	gives 'rgrid -H -b 7,5 --size 5 --edge keep' 0,0,5,5,1,1 5,0,10,5,2,1
	gives 'rgrid -H -b 7,5 --size 5 --edge drop' 0,0,5,5,1,1
	gives 'rgrid -H -b 7,5 --size 5 --edge shift' 0,0,5,5,1,1 2,0,7,5,2,1
}

@test "sliding windows end with the first that reaches the far side" {
	gives 'rgrid -H -b 6,4 --size 4 --step 1' 0,0,4,4,1,1 1,0,5,4,2,1 2,0,6,4,3,1
}

@test "a step larger than the size starts no window outside the box" {
	gives 'rgrid -H -b 20,2 --size 2 --step 10 --edge keep' 0,0,2,2,1,1 10,0,12,2,2,1
}

@test "a box smaller than a window gets one, unless that is dropped" {
	gives 'rgrid -H -b 3,2 --size 5 --edge shift' 0,0,3,2,1,1
	gives 'rgrid -H -b 3,2 --size 5 --edge keep' 0,0,5,5,1,1
	gives 'rgrid -b 3,2 --size 5 --edge drop' x1,y1,x2,y2,column,row
}

@test "decimal steps add up exactly" {
	gives 'rgrid -H -b 0.3,0.1 --size 0.1 --edge drop' 0,0,0.1,0.1,1,1 0.1,0,0.2,0.1,2,1 0.2,0,0.3,0.1,3,1
}

@test "uneven cells leave no gap and no overlap" {
	gives 'rgrid -b -1,-1,1,1 --cells 7,9 >g; rinter --count g; rfree --count -b -1,-1,1,1 g' 0 0
}

@test "cells that are finer than doubles still share their cuts" {
	rgrid -H -b 4e15,0,4000000000000002,1 --cells 50,1 >g
	diff <(cut -d, -f1 g && echo 4000000000000002) <(echo 4000000000000000 && cut -d, -f3 g)
	cut -d, -f1 g | sort -c
}

@test "the longest numbers are printed whole" {
	gives 'rgrid -H -b -1.2345678901234567e-20,0,1,1 --cells 1' -0.000000000000000000012345678901234567,0,1,1,1,1
}

@test "without --box, the box is that of all the input" {
	gives 'rows 1,1,2,2 >a; rows 4,2,5,3 | gzip >b; rgrid -H --cells 2,1 a b' 1,1,3,3,1,1 3,1,5,3,2,1
}

@test "an empty input has no windows" {
	gives 'rgrid --size 1' x1,y1,x2,y2,column,row
}

@test "with --box and no file, standard input is not read" {
	gives 'rgrid -H -b 1,1 --size 1 <&-' 0,0,1,1,1,1
}

@test "with --box and -g, the groups come from standard input" {
	gives 'rows k,x,y a,0,0 b,9,9 | rgrid -H -g k -b 1,1 --size 1' a,0,0,1,1,1,1 b,0,0,1,1,1,1
}

@test "an image without objects gets windows if it has a box" {
	rows image,width,height,x1,y1,x2,y2 a,4,2,,,, b,2,2,0,0,1,1 >f
	warns 'empty coordinates' 'rgrid -H -g image --box-columns width,height --size 2 f' a,0,0,2,2,1,1 a,2,0,4,2,2,1 b,0,0,2,2,1,1
	warns 'empty coordinates' 'rgrid -H -g image --size 2 f' b,0,0,1,1,1,1
}

@test "--origin and --inclusive give pixels that count from 1" {
	gives 'rgrid -H -b 5,3 --origin 1 --inclusive --size 3' 1,1,3,3,1,1 4,1,5,3,2,1
}

@test "--inclusive takes only whole sizes" {
	refuses '--step.*whole' 'rgrid -b 4,4 --inclusive --size 2 --step 0.5'
}

@test "a size, step or count that is not above 0 is misuse" {
	for words in '--size 0' '--size 1,-1' '--size 1,2,3' '--step 0 --size 1' '--cells 0' '--cells 1.5'; do
		refuses "${words%% *}: .*above 0" "rgrid -b 4,4 $words"
	done
}

@test "one of --size and --cells is needed" {
	refuses '--size W,H or --cells' 'rgrid -b 4,4 --step 1'
}

@test "an absurd number of windows is an error" {
	for words in '--size 1e-300' '--size 1 --step 1e-9' '--cells 1e9' '--cells 9e15,1'; do
		refuses 'more than 10\^12 windows' "rgrid -b 4,4 $words"
	done
}

@test "an impossible grid names its group, and nothing is printed" {
	refuses 'group "b": --cells' 'rows k,x1,y1,x2,y2 a,0,0,9,9 b,0,0,1,1 | rgrid -g k --inclusive --cells 3'
	[ -z "$output" ]
}

@test "a window that could not be read back is an error" {
	refuses 'beyond 2\^53' 'rgrid -b 9e15,1 --size 8e15 --edge keep'
}

@test "the output reads in silence" {
	rgrid -b 10,10 --cells 3 >g
	for command in rarea rinter rfree rconv 'redit --shift 1' rplot 'rtile -n 2 -o tiles' 'rgrid --cells 2'; do
		$command --strict g >/dev/null
	done
}

# bats test_tags=threads
@test "a large grid is the same on any number of threads" {
	cmp <(rgrid -j 1 -b 1,1 --cells 301) <(rgrid -j 5 -b 1,1 --cells 301)
}

# bats test_tags=plain
@test "a huge grid takes little memory" {
	ulimit -v 150000
	gives '{ rgrid -H -j 2 -b 1e12,1 --size 1 || true; } | sed -n "1000000{p;q}"' 999999,0,1000000,1,1000000,1
}

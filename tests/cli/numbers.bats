#!/usr/bin/env bats
load ../support/common

@test "areas past 2^64 are exact" {
	gives 'rows 0,0,5000000001,5000000001 | rarea' 25000000010000000001
	gives 'rows -999999999999999,-999999999999999,999999999999999,999999999999999 | rarea' 3999999999999992000000000000004
}

@test "a size is added in decimal" {
	rows x,y,w,h 0.1,0,0.2,1 0.3,0,0.2,1 >f
	gives 'rinter --count f; rinter --count --touch f; rarea -H -m area,perimeter f' 0 1 0.4,2.8
	gives 'rows cx,cy,w,h 0.3,1e-1,0.1,0.2 | rarea -H -m bbox' 0.25,0,0.35,0.2
}

@test "long numbers are the nearest doubles, and print so that they read back" {
	gives 'rows 40.17999999999995,-0,0.1e3,1.00000000000000000000000001 | rarea -H -m bbox' 40.17999999999995,0,100,1
}

@test "an exponent appears only below 1e-20" {
	gives 'rows 0,0,1e-15,2e-15 | rarea; rows 0,0,1e-10,1e-10 | rarea' 2e-30 0.00000000000000000001
}

@test "a pair's measures are exact when its own numbers are" {
	rows 0,0,0.1,0.2 0,0,0.3,0.3 5,5,6,6.0000000000000036 >f
	gives 'rinter -H --pairs --iou f' 1,2,0.02,0.222222,1,0.222222
}

@test "a tiny rectangle counts beside a far one" {
	gives 'rows 0,0,1e-100,1e-100 1e15,0,1e15,1 | rarea' 1e-200
}

@test "a ratio rounds its halves up" {
	gives 'rows 0,0,1,1 | rarea -H -m cover -b 2000000,1' 0.000001
}

@test "what is no number is refused" {
	for cell in NaN inf 0x10 1e 1.2.3 --1 '1 2' 12px; do
		refuses "f:2: column x2: \"$cell\" is not a number" "rows x1,y1,x2,y2 '0,0,$cell,1' >f; rarea f"
	done
}

@test "a magnitude above 2^53 is refused" {
	refuses 'too large' 'rows 0,0,9007199254740992.5,1 | rarea'
	refuses 'too large' 'rows 0,0,1e999999999999,1 | rarea'
	refuses 'too large' 'rows x,y,w,h 9e15,0,1e15,1 | rarea'
	gives 'rows 0,0,9007199254740992,1 | rarea' 9007199254740992
}

@test "--inclusive counts both ends" {
	gives 'rows 1,1,1,1 4,2,3,1 | rarea -q --inclusive -H -m area,bbox' 5,1,1,4,2
	gives 'rows x,y,w,h 1,1,2,2 | rfree -H --inclusive --origin 1 -b 3,2' 3,1,3,2
}

@test "--inclusive takes only whole numbers" {
	refuses 'whole number' 'rows 0,0,1.5,1 | rarea --inclusive'
}

@test "--inclusive with --touch needs a mode" {
	refuses 'needs a mode' 'rinter --inclusive --touch rooms.csv'
}

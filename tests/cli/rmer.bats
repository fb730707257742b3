#!/usr/bin/env bats
# Each mode of rmer, on examples small enough to check on paper.
load ../support/common

# One point in a box of 10 by 6. It leaves 18 to its left, 42 to its right, 20 at low y and 40 at high y.
around_one() {
	rows 3,2 | rmer -b 10,6 "$@"
}

@test "a point leaves a maximal rectangle on each side" {
	gives 'around_one -H | sort' 0,0,10,2 0,0,3,6 0,2,10,6 3,0,10,6
}

@test "points on the boundary block nothing" {
	gives 'rows 0,0 4,1 2,3 | rmer' x1,y1,x2,y2 0,0,4,3
}

@test "a repeated point counts once" {
	gives 'rows 3,2 3,2 | rmer -b 10,6 --count' 4
}

@test "points in a line leave the strips between them" {
	gives 'rows 1,1 2,1 | rmer -H -b 3,2 | sort' 0,0,1,2 0,0,3,1 0,1,3,2 1,0,2,2 2,0,3,2
}

@test "a bounding box without area holds nothing" {
	gives 'rows 0,1 5,1 | rmer --count' 0
}

@test "all thresholds must hold" {
	gives 'around_one -H --min-width 7 --min-height 4 --min-area 41' 3,0,10,6
}

@test "--at keeps those that contain the point" {
	gives 'around_one -H --at 1,1 | sort' 0,0,10,2 0,0,3,6
}

@test "--clearance makes a square of a point" {
	gives 'around_one -H --clearance 0.5 | sort' 0,0,10,1.5 0,0,2.5,6 0,2.5,10,6 3.5,0,10,6
}

@test "--largest --area gives the largest with its area" {
	gives 'around_one --largest --area' x1,y1,x2,y2,area 3,0,10,6,42
}

@test "--top breaks ties by x1, y1, x2 and y2" {
	gives 'rows 1,1 | rmer -H -b 2,2 --top 3' 0,0,1,2 0,0,2,1 0,1,2,2
}

@test "--top breaks ties in the same way among areas that nearly underflow" {
	printf '%se-163,%se-163\n' 26 25 2 5 23 35 5 26 2 16 >tiny.csv
	gives 'RECTKIT_FORCE=small rmer -H -b 4e-162,4e-162 --top 2 tiny.csv' \
		2e-163,0,4e-162,2.5e-162 0,5e-163,4e-162,1.6e-162
}

@test "--count gives each group its line" {
	gives 'rows k,x,y a,1,1 b,0,0 | rmer -g k -b 2,2 --count' k,count a,4 b,1
}

@test "the shards together have each result once" {
	gives '{ around_one -H --shard 1/2; around_one -H --shard 2/2; } | sort' 0,0,10,2 0,0,3,6 0,2,10,6 3,0,10,6
}

@test "rmer has no --inclusive" {
	refuses 'unknown option' 'rmer --inclusive'
}

@test "--fit --rotate finds the clearing that holds the largest copy of a part" {
	gives 'rows x,y 3,4 | rmer -H -b 5,9 --fit 3,1 --rotate --largest' 0,0,3,9,3
}

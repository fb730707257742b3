#!/usr/bin/env bats
# Each mode of rfree, on examples small enough to check on paper.
load ../support/common

# One obstacle in a box of 10 by 6. It leaves 12 to its left, 36 to its right, 10 at low y and 30 at high y.
around_one() {
	rows 2,1,4,3 | rfree -b 10,6 "$@"
}

@test "an obstacle leaves a maximal rectangle on each side" {
	gives 'around_one -H | sort' 0,0,10,1 0,0,2,6 0,3,10,6 4,0,10,6
}

@test "the container is the bounding box by default" {
	gives 'rows 0,0,1,1 3,0,4,1 | rfree' x1,y1,x2,y2 1,0,3,1
}

@test "an obstacle outside the box leaves all of it" {
	gives 'rows 5,0,9,9 | rfree -H -b 5,5' 0,0,5,5
}

@test "a covered box leaves nothing" {
	gives 'rows -1,-1,9,9 | rfree -b 5,5' x1,y1,x2,y2
}

@test "a segment is an obstacle" {
	gives 'rows 2,0,2,5 | rfree -H -b 5,5 | sort' 0,0,2,5 2,0,5,5
}

@test "--min-width includes equality" {
	gives 'around_one -H --min-width 6 | sort' 0,0,10,1 0,3,10,6 4,0,10,6
}

@test "--min-height includes equality" {
	gives 'around_one -H --min-height 6 | sort' 0,0,2,6 4,0,10,6
}

@test "--min-area includes equality" {
	gives 'around_one -H --min-area 30 | sort' 0,3,10,6 4,0,10,6
}

@test "--at keeps those that contain the point, edges included" {
	gives 'around_one -H --at 4,3 | sort' 0,3,10,6 4,0,10,6
}

@test "--clearance grows the obstacle and not the container" {
	gives 'around_one -H --clearance 1 | sort' 0,0,1,6 0,4,10,6 5,0,10,6
}

@test "--area adds each result's area" {
	gives 'around_one -H --area | sort' 0,0,10,1,10 0,0,2,6,12 0,3,10,6,30 4,0,10,6,36
}

@test "--top gives the largest first" {
	gives 'around_one --top 3 --area' x1,y1,x2,y2,area 4,0,10,6,36 0,3,10,6,30 0,0,2,6,12
}

@test "--largest gives one for each group" {
	gives 'rows k,x1,y1,x2,y2 a,0,0,1,4 b,0,0,4,1 | rfree -H -g k -b 4,4 --largest' a,1,0,4,4 b,0,1,4,4
}

@test "--count counts what the filters leave" {
	gives 'around_one --count; around_one --count --min-area 11' 4 3
}

@test "--pieces cover the free space once" {
	gives 'around_one --pieces | rarea -H -m area,sum' 56,56
}

@test "the shards together have each result once" {
	gives '{ around_one -H --shard 1/2; around_one -H --shard 2/2; } | sort' 0,0,10,1 0,0,2,6 0,3,10,6 4,0,10,6
}

@test "--inclusive gives the first and the last free cell" {
	gives 'rows 1,0,1,0 | rfree -H --inclusive -b 0,0,3,0 | sort' 0,0,0,0 2,0,3,0
}

#!/usr/bin/env bats
# Each mode of rarea, on examples small enough to check on paper.
load ../support/common

# Two squares of 16 that share one of 4.
two() {
	rows x1,y1,x2,y2 0,0,4,4 2,2,6,6
}

# A square of 9 with a hole of 1.
ring() {
	rows 0,0,3,1 0,2,3,3 0,0,1,3 2,0,3,3
}

@test "the area counts each place once" {
	gives 'two | rarea' 28
}

@test "empty input has an area of 0" {
	gives rarea 0
}

@test "-m gives each measure a column" {
	gives 'two | rarea -m count,area,perimeter,depth,sum,cover,bbox' count,area,perimeter,depth,sum,cover,x1,y1,x2,y2 2,28,24,2,32,0.777778,0,0,6,6
}

@test "the perimeter includes the boundary of a hole" {
	gives 'ring | rarea -H -m perimeter' 16
}

@test "a shared edge is neither perimeter nor depth" {
	gives 'rows 0,0,1,1 1,0,2,1 | rarea -H -m perimeter,depth' 6,1
}

@test "a segment is counted, and covers nothing" {
	gives 'rows 0,0,1,1 5,0,5,9 | rarea -H -m count,area,perimeter' 2,1,4
}

@test "--box clips everything but the count" {
	gives 'two | rarea -H -b 0,0,2,8 -m count,area,sum,cover' 2,8,8,0.5
}

@test "--box-columns gives each group its own box" {
	gives 'rows k,W,H,x1,y1,x2,y2 a,2,2,0,0,1,1 b,1,1,0,0,5,5 | rarea -H -g k --box-columns W,H -m cover' a,0.25 b,1
}

@test "--min-depth measures only what that many rectangles cover" {
	gives 'two | rarea -H --min-depth 2 -m area,perimeter; two | rarea --min-depth 3' 4,8 0
}

# The top edges at y 2 merge into one, which leaves a node of the segment tree with a negative count.
@test "the greatest --min-depth leaves no pieces, and overflows nothing" {
	rows 0,0,1,2 1,0,2,2 2,0,3,2 3,0,4,2 4,0,5,2 5,2,6,3 2,3,3,4 >abutting.csv
	gives 'rarea --pieces --min-depth 2147483647 abutting.csv' x1,y1,x2,y2
}

@test "--histogram gives the area at each depth" {
	gives 'two | rarea --histogram' depth,area 1,24 2,4
}

@test "--histogram leaves out a depth without area" {
	gives 'rows 0,0,1,1 0,0,1,1 | rarea -H --histogram' 2,1
}

@test "--pieces cover the union once" {
	gives 'ring | rarea --pieces | rarea -H -m area,sum,perimeter' 8,8,16
}

@test "--pieces joins rectangles that share a whole side" {
	gives 'rows 0,0,1,1 1,0,2,1 0,1,2,2 | rarea --pieces' x1,y1,x2,y2 0,0,2,2
}

@test "--outline gives a polygon with its hole" {
	gives 'ring | rarea --outline' area,wkt '8,"POLYGON ((0 0, 3 0, 3 3, 0 3, 0 0), (2 1, 1 1, 1 2, 2 2, 2 1))"'
}

@test "--outline parts polygons that meet only at a corner" {
	gives 'rows 0,0,1,1 1,1,3,3 | rarea -H --outline | cut -d, -f1 | sort' 1 4
}

@test "--deepest gives the rows over the deepest place" {
	gives 'rows a,0,0,2,2 b,5,5,7,7 c,1,1,6,6 d,5,5,6,9 | rarea -H --deepest' b,5,5,7,7 c,1,1,6,6 d,5,5,6,9
}

@test "--circles counts a disc inside another once" {
	gives "rows x,y,r 0,0,2 1,0,1 | rarea -H --circles -m count,area,perimeter | tr , ' ' | xargs printf '%d %.6f %.6f'" '2 12.566371 12.566371'
}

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

@test "--fit adds the scale after the area" {
	gives 'around_one --area --fit 2,1 | sort' 0,0,10,1,10,1 0,0,2,6,12,1 0,3,10,6,30,3 4,0,10,6,36,3 x1,y1,x2,y2,area,scale
}

@test "--fit rounds the scale down" {
	gives 'rfree -H -b 2,2 --fit 3' 0,0,2,2,0.666666
}

@test "--fit divides decimals exactly" {
	gives 'rfree -H -b 0.1,0,0.3,1 --fit 0.1,0.1' 0.1,0,0.3,1,2
}

@test "--fit takes sides of any number of digits" {
	gives 'rfree -H -b 1.5,4e6 --fit 0.30000000000000004,2e6' 0,0,1.5,4000000,2
	gives 'rfree -H -b 1,1 --fit 3.0000000001e-12' 0,0,1,1,333333333322.222222
}

@test "--fit --largest holds the largest square, which the largest rectangle need not" {
	rows 3,2,10,3 >f
	gives 'rfree -H -b 10,3 --largest f; rfree -H -b 10,3 --fit 1,1 --largest f' 0,0,10,2 0,0,3,3,3
}

@test "--fit ranks by the exact scale, not by the printed one" {
	gives 'rows 1,0,2,9 | rfree -H -b 3.0000001,9 --fit 1,1 --top 2' 2,0,3.0000001,9,1 0,0,1,9,1
}

@test "--fit breaks ties by the corners, not by area" {
	gives 'around_one -H --fit 2,1 --top 2' 0,3,10,6,3 4,0,10,6,3
}

@test "--fit refuses a side of 0" {
	refuses '--fit: "1,0"' 'around_one --fit 1,0'
}

@test "--rotate takes the better way to fit" {
	gives 'rfree -H -b 2,6 --fit 3,1; rfree -H -b 2,6 --fit 3,1 --rotate' 0,0,2,6,0.666666 0,0,2,6,2
}

@test "--rotate lets the least sides swap" {
	gives 'around_one -H --min-width 3 --min-height 7 --rotate' 0,3,10,6
}

@test "--rotate lets either side meet a lone least width" {
	gives 'around_one --count --min-height 7; around_one --count --min-height 7 --rotate' 0 2
}

@test "--rotate needs something to turn" {
	refuses '--rotate needs --fit' 'around_one --rotate'
}

@test "--invert finds rectangles that span several rows" {
	gives 'rows 0,0,4,2 4,0,6,2 0,2,2,5 | rfree -H --invert | sort' 0,0,2,5 0,0,6,2
}

@test "--invert does not pass through a shared corner, or along a segment" {
	gives 'rows 0,0,1,1 1,1,2,2 0,1,2,1 | rfree -H --invert | sort' 0,0,1,1 1,1,2,2
}

@test "--invert stays within --box" {
	gives 'rows 0,0,4,2 0,2,2,5 | rfree -H --invert -b 1,1,9,3 | sort' 1,1,2,3 1,1,4,2
}

@test "--invert --clearance keeps away from the outline, but not from seams or the box" {
	gives 'rows 0,0,4,4 4,0,8,4 | rfree -H --invert --clearance 0.5 -b 6,9' 0.5,0.5,6,3.5
}

@test "--invert --inclusive joins cells that are side by side" {
	gives 'rows 0,0,1,0 2,0,2,0 | rfree -H --invert --inclusive' 0,0,2,0
}

@test "--invert --count is 0 for a box with nothing in it" {
	gives 'rfree --invert --count -b 5,5; rfree --invert --count --clearance 1 -b 5,5' 0 0
}

@test "--invert refuses points, which have no inside" {
	refuses points 'rfree --invert trees.csv'
}

#!/usr/bin/env bats
# The row of sums under a table is no data, and nothing else is taken for it.
load ../support/common

@test "a total may be off by the doubles that it was added in" {
	warns total 'rows n,x,y,w,h a,10000.1,0,1,1 b,20000.2,0,1,1 c,-30000.3,0,1,1 Total,0,0,3,3 | rarea' 3
}

@test "a total may be off by the rounding of its terms" {
	warns total 'rows n,x,y,w,h a,0,0,1.33,1 b,2,0,1.33,1 c,4,0,1.33,1 Total,6,0,4.00,3 | rarea' 3.99
}

@test "a last word Total that is near the sums of small whole numbers is data" {
	gives 'rows text,x1,y1,x2,y2 a,0,0,1,1 b,1,0,2,1 Total,1,1,3,3 | rarea' 6
}

@test "a total counts the rows that were passed over" {
	warns 'bad.*total' 'rows n,x,y,w,h a,0,0,1,1 b,5,5,-1,1 c,2,2,1,1 Total,7,7,1,3 | rarea --skip-bad' 2
}

@test "footnotes and comments may follow a total" {
	warns '1 row of totals, which is not data$' "rows n,x,y,w,h a,0,0,1,1 b,5,5,1,1 Total,5,5,2,2 '# end' 'Source: survey' 'Notes,,,,' | rarea" 2
}

@test "each of several joined files has its own total, however it is cut into chunks" {
	{ rows n,x,y,w,h && seq -f 'a,%g,0,1,1' 1500 && rows Total,1125750,0,1500,1500 'Source: survey'; } >f
	for force in none small; do
		warns '3 rows of totals' "cat f f f | RECTKIT_FORCE=$force rarea" 1500
	done
}

@test "a row like a total with more data below it is data, and earns a warning" {
	warns ':4: 1 row like a total' 'rows n,x,y,w,h a,0,0,1,1 b,5,5,1,1 Total,5,5,2,2 c,9,9,1,1 | rarea' 6
}

@test "a tile holds no total" {
	rows id,x1,y1,x2,y2 a,0,0,2,2 total,0,0,2,2 z,10,10,12,12 y,11,11,13,13 | rtile -n 2 -o t
	gives 'rinter --count t/*1-of*; rinter --count t/*2-of*' 1 1
}

@test "the digits of a total do not make the rows inexact" {
	warns total 'rows n,x,y,w,h a,0,0,0.1,1 b,1,0,0.2,1 Total,1,0,0.30000000000000004,2 | rarea' 0.3
}

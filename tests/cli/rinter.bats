#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives and refuses expand their commands themselves
# Each mode of rinter, on examples small enough to check on paper.
load ../support/common

# p and q share a square of 4, r shares an edge with q, s lies inside p, and t stands 2 to the right of r.
five() {
	rows id,x1,y1,x2,y2 p,0,0,4,4 q,2,2,6,6 r,6,2,8,6 s,0,0,1,1 t,10,2,11,3
}

@test "the pair table has each intersection once, in input order" {
	gives 'five | rinter' x1,y1,x2,y2,a,b 2,2,4,4,p,q 0,0,1,1,p,s
}

@test "rows without an id column are numbered from 1" {
	gives 'five | cut -d, -f2- | rinter --pairs' a,b 1,2 1,4
}

@test "--touch adds shared edges" {
	gives 'five | rinter -H --touch' 2,2,4,4,p,q 0,0,1,1,p,s 6,2,6,6,q,r
}

@test "--within includes a gap of just that size, and spans it" {
	gives 'five | rinter -H --within 2 | grep t' 8,2,10,3,r,t
	gives 'five | rinter --within 2 --count; five | rinter --within 1.9 --count' 6 4
}

@test "--inside keeps a rectangle within the other, edges included" {
	gives 'five | rinter -H --pairs --inside' p,s
}

@test "--min-area includes equality" {
	gives 'five | rinter --count --min-area 4; five | rinter --count --min-area 4.001' 1 0
}

@test "--min-iou includes equality" {
	gives 'five | rinter --count --min-iou 0.0625; five | rinter --count --min-iou 0.06251' 2 1
}

@test "--min-cover is a share of the smaller in one file" {
	gives 'five | rinter -H --pairs --min-cover 1' p,s
}

@test "--min-cover is a share of a in two files" {
	gives 'five | rinter -H --pairs --min-cover 1 - <(rows 0,0,2,2)' s,1
}

@test "a threshold is exact for a short pair among long numbers" {
	rows 0.1,0,0.3,1 0.1,0,0.5,1 5,5,6,6.0000000000000036 >f
	gives 'rinter --count --min-iou 0.5 --min-area 0.2 f; rinter --count --min-iou 0.500000000000001 f' 1 0
}

@test "a threshold may have more digits than any integer holds" {
	gives 'for f in 0.0624 0.0626; do five | rinter --count --min-iou $f$(printf %040d 1); done' 2 1
}

@test "--best ranks by iou or by area" {
	rows id,x1,y1,x2,y2 large,0,0,9,9 close,0,0,2,1 >b
	gives 'for by in iou area; do rows 0,0,2,2 | rinter -H --pairs --best $by - b; done' 1,close 1,large
}

@test "--best gives a tie to the earlier row" {
	gives 'rows 1,0,3,1 | rinter -H --pairs --best iou - <(rows 2,0,4,1 0,0,2,1)' 1,1
}

@test "--iou adds the area and three shares" {
	gives 'five | rinter --pairs --iou' a,b,area,iou,cover_a,cover_b p,q,4,0.142857,0.25,0.25 p,s,1,0.0625,0.0625,1
}

@test "--rows adds the columns of both rows" {
	gives 'five | rinter --pairs --rows --inside' a,b,a_id,a_x1,a_y1,a_x2,a_y2,b_id,b_x1,b_y1,b_x2,b_y2 p,s,p,0,0,4,4,s,0,0,1,1
}

@test "--left keeps a row without a partner" {
	gives 'five | rinter -H --left - <(rows 5,5,7,7)' ,,,,p, 5,5,6,6,q,1 6,5,7,6,r,1 ,,,,s, ,,,,t,
}

@test "--count pairs only rows of one group" {
	gives 'rows k,x1,y1,x2,y2 a,0,0,2,2 b,0,0,2,2 a,1,1,3,3 | rinter -g k --count' k,pairs a,1 b,0
}

@test "--check names the first pair, and exits with 1" {
	run -1 rinter --check <(five)
	[ "$output" = 'rinter: p intersects q' ]
}

@test "--check is silent where rectangles only touch" {
	gives 'rinter --check rooms.csv'
}

@test "--any keeps the rows with a partner" {
	gives 'five | rinter -H --any' p,0,0,4,4 q,2,2,6,6 s,0,0,1,1
}

@test "--none keeps the rows without one" {
	gives 'five | rinter -H --none' r,6,2,8,6 t,10,2,11,3
}

@test "--degree counts each row's partners" {
	gives 'five | rinter --degree | cut -d, -f1,6' id,degree p,2 q,1 r,0 s,1 t,0
}

@test "--neighbors lists them in input order" {
	gives 'five | rinter --neighbors | cut -d, -f1,6' id,neighbors 'p,q|s' q,p r, s,p t,
}

@test "--cover counts a place under two partners once" {
	gives 'rows 0,0,4,1 | rinter -H --cover - <(rows 0,0,2,1 1,0,3,1)' 0,0,4,1,0.75
}

@test "--subtract leaves both sides of a cut" {
	gives 'rows 0,0,5,1 | rinter -H --subtract - <(rows 2,0,3,1) | sort' 0,0,2,1,1 3,0,5,1,1
}

@test "--clusters numbers the components by their first rows" {
	gives 'five | rinter --clusters | cut -d, -f1,6' id,cluster p,1 q,1 r,2 s,1 t,3
}

@test "--merge gives each component's bounding box" {
	gives 'five | rinter --merge --touch' x1,y1,x2,y2,cluster,count 0,0,8,6,1,4 10,2,11,3,2,1
}

@test "under --nms a suppressed row suppresses no other" {
	gives 'rows x1,y1,x2,y2,s 0,0,2,1,0.7 1,0,4,1,0.8 3,0,5,1,0.9 | rinter -H --nms s' 0,0,2,1,0.7 3,0,5,1,0.9
}

@test "--nms gives a tie to the earlier row" {
	gives 'rows x1,y1,x2,y2,s 1,0,3,1,0.5 0,0,2,1,0.50 | rinter -H --nms s' 1,0,3,1,0.5
}

@test "B may differ from A in columns, form, keys and ids" {
	rows page,name,box 'p,u,"[1,1,2,2]"' >a
	rows sheet,tag,xmin,ymin,xmax,ymax p,v,2,2,4,4 q,w,2,2,4,4 >b
	gives 'rinter -H -g page --id name -c box --form xywh --b-group-by sheet --b-id tag --b-columns xmin,ymin,xmax,ymax a b' p,2,2,3,3,u,v
}

@test "two files with no key in common earn a warning" {
	rows k,x1,y1,x2,y2 chr1,0,0,2,2 >a
	warns 'no group key in common' 'sed s/chr// a | rinter -g k --count a -' k,pairs chr1,0
}

@test "ids with commas stay one cell" {
	rows id,x1,y1,x2,y2 '"a,b",0,0,2,2' c,1,1,3,3 d,1,1,3,3 >f
	gives 'rinter --neighbors -H f | tail -n 1' 'd,1,1,3,3,"a,b|c"'
}

@test "five billion pairs are counted without being listed" {
	awk 'BEGIN { for (i = 0; i < 100000; i++) print "0,0,9,9" }' >f
	gives 'rinter --count f; rinter --degree f | uniq; rinter -H --merge f; rinter -v f' 4999950000 0,0,9,9,99999 0,0,9,9,1,100000
}

# bats test_tags=plain
@test "memory does not grow with the pairs" {
	awk 'BEGIN { for (i = 0; i < 100000; i++) print "0,0,9,9" }' >f
	gives 'ulimit -v 400000; head -n 2 < <(rinter -j 2 --pairs f)' a,b 1,2
}

# bats test_tags=plain
@test "memory does not grow with A" {
	gives 'rgen -n 20M -s 1 | (ulimit -v 300000; rinter -j 2 --count - <(rows -1,-1,1001,1001))' 20000000
}

@test "--best needs two files" {
	refuses 'two files' 'rinter --best iou rooms.csv'
}

@test "--merge needs a single file" {
	refuses 'single file' 'rinter --merge rooms.csv rooms.csv'
}

@test "--within takes a gap for each axis" {
	gives 'rows 0,0,1,1 3,0,4,1 0,3,1,4 | rinter -H --pairs --within 2,1.5' 1,2
}

@test "--within takes no third gap" {
	refuses 'DX,DY' 'rinter --within 1,2,3 rooms.csv'
}

@test "--within needs both gaps whole under --inclusive" {
	refuses 'whole number' 'rows 0,0,1,1 | rinter --inclusive --pairs --within 1,0.5'
}

@test "--half-open gives a point on an edge to the window that begins there" {
	rows x,y 20,5 5,5 0,0 40,5 >p
	gives 'rows 0,0,20,20 20,0,40,20 | rinter --half-open --degree - p' 0,0,20,20,2 20,0,40,20,1
}

@test "--half-open tells neighbouring doubles apart" {
	rows x,y 0.3,0 0.30000000000000004,-0 >p
	gives 'rows 0,0,0.30000000000000004,1 0.30000000000000004,0,1,1 | rinter -H --half-open --pairs p -' 1,1 2,2
}

@test "--half-open does not go with --touch" {
	refuses 'half-open.*touch' 'rinter --half-open --touch rooms.csv'
}

# Writes b, whose rows all lie in the one of a and have these values.
values() {
	rows x1,y1,x2,y2 0,0,9,9 >a
	rows 'x1;y1;x2;y2;v' "${@/#/1;1;2;2;}" >b
}

@test "--aggregate names its columns, and has 0 or nothing for no partner" {
	values 1
	gives 'rows x,y 50,50 | rinter --aggregate sum:v,mean:v,min:v,max:5,join:v,share:v - b' \
		x,y,sum_v,mean_v,min_v,max_v,join_v,share_v 50,50,0,,,,,0
}

@test "--aggregate sums without rounding" {
	values 9007199254740992 1e-30 9007199254740992 0.1
	gives 'rinter -H --aggregate sum:v a b' 0,0,9,9,18014398509481984.100000000000000000000000000001
}

@test "--aggregate leaves out empty cells" {
	values 1 '' 2
	gives 'rinter -H --aggregate mean:v,min:v,join:v a b' '0,0,9,9,1.5,1,1 2'
}

@test "--aggregate rounds a negative mean away from 0" {
	values -0.000001 0
	gives 'rinter -H --aggregate mean:v a b' 0,0,9,9,-0.000001
}

@test "--aggregate reads decimal commas" {
	values 1,5 2,25
	gives 'rinter -H --aggregate sum:v a b' 0,0,9,9,3.75
}

@test "--aggregate does not guess what 1,500 means" {
	values 1,500
	refuses 'b:2: column v.*--decimal-mark' 'rinter --aggregate sum:v a b'
}

@test "--aggregate names the file, line and column of text under sum" {
	values {1..3000} many
	refuses 'b:3002: column v: "many" is not a number' 'rinter --aggregate sum:v a b'
}

@test "--skip-bad drops a row with text under sum from every aggregate" {
	values {1..3000} many 0.5
	gives 'rinter -qH --skip-bad --aggregate sum:v,sum:x1 a b' 0,0,9,9,4501500.5,3001
}

@test "joined text is quoted as one cell" {
	values a,b '"say ""hi"""'
	gives 'rinter -H --aggregate join:v a b' '0,0,9,9,"a,b say ""hi"""'
}

@test "share divides a segment by its length" {
	rows x1,y1,x2,y2,v 0,0,4,0,100 >b
	gives 'rows 0,0,1,1 0,-1,1,0 | rinter --half-open --aggregate share:v - b' 0,0,1,1,25 0,-1,1,0,0
}

@test "thirds that add up to half a millionth round up" {
	rows x1,y1,x2,y2,v 0,0,3,1,0.0000005 0,0,1.5,1,0.0000005 >b
	gives 'rows 0,0,1,1 | rinter --aggregate share:v - b' 0,0,1,1,0.000001
}

@test "--aggregate refuses an unknown operation" {
	refuses '"median" is not one of' 'rinter --aggregate median:x1 rooms.csv'
}

@test "--aggregate refuses an item without a column" {
	refuses 'OP:COLUMN' 'rinter --aggregate sum rooms.csv'
}

@test "--aggregate looks for its columns in B" {
	refuses 'rooms.csv.*species' 'rinter --aggregate join:species trees.csv rooms.csv'
}

@test "--aggregate refuses a name that A has" {
	refuses '"sum_x" already' 'rows x,y,sum_x 1,1,1 | rinter --aggregate sum:x'
}

@test "--aggregate refuses one column twice" {
	refuses '"sum_x" twice' 'rinter --aggregate sum:x,sum:2 trees.csv'
}

@test "--aggregate goes with no mode but --merge" {
	refuses 'aggregate.*count' 'rinter --aggregate sum:x1 --count rooms.csv'
}

@test "share does not go with --merge" {
	refuses 'share.*--merge' 'rinter --aggregate share:x1 --merge rooms.csv'
}

@test "--aggregate answers for a pile without a row's own value" {
	rows x1,y1,x2,y2,v 0,0,1,1,{1..3000} >f
	gives 'rinter -H --aggregate sum:v,min:v,max:v f | sed -n "1p;\$p"' 0,0,1,1,1,4501499,2,3000 0,0,1,1,3000,4498500,1,2999
}

@test "--aggregate says that it cannot spill" {
	refuses '--aggregate cannot spill' 'rgen -n 20k -s 1 | rinter -S 64K --aggregate sum:x1'
}

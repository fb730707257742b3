#!/usr/bin/env bats
# What the brute-force checks of rinter leave out.
load ../support/common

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
@test "memory grows neither with the pairs nor with A" {
	awk 'BEGIN { for (i = 0; i < 100000; i++) print "0,0,9,9" }' >f
	gives 'ulimit -v 400000; head -n 2 < <(rinter -j 2 --pairs f)' a,b 1,2
	gives 'rgen -n 20M -s 1 | (ulimit -v 300000; rinter -j 2 --count - <(rows -1,-1,1001,1001))' 20000000
}

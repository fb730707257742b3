#!/usr/bin/env bats
# What the refusal of a file offers. A hint that can be pasted must be right.
load ../support/common

hint_of() {
	"$@" 2>&1 | sed -n 's/.* as in \(.*\), or drop.*/\1/p'
}

@test "a misspelt name is offered" {
	rows width,height,left,top,rigth,bottom 9,9,1,1,3,4 >f
	warns rigth 'rarea f' 81
	rows id,xmin,ymin,xmax,ymx 7,1,1,3,4 >f
	gives "rarea f $(hint_of rarea f)" 6
}

@test "names with a shared ending are offered, without the image's size" {
	rows width,height,xmin_px,ymin_px,xmax_px,ymax_px 9,9,1,1,3,4 >f
	gives "rarea f $(hint_of rarea f)" 6
}

@test "a corner beside sizes is offered with its form" {
	rows x1,y1,w,h 1,1,2,3 >f
	gives "rarea f $(hint_of rarea f)" 6
}

@test "an unknown pair beside sizes leaves the form open" {
	refuses '-c px,py,w,h with --form xywh or cxcywh' 'rows px,py,w,h 1,1,2,3 | rarea'
}

@test "a pair such as gx gy is offered as points" {
	rows tag,dbh,gx,gy 1,33,10,10 2,50,40,30 >f
	gives "rmer -H f $(hint_of rmer f)" 10,10,40,30
}

@test "two such pairs are not chosen between" {
	refuses '-c X,Y' 'rows ax,ay,gx,gy 1,2,3,4 | rmer'
}

@test "a column of lists is offered, and is not cut into points" {
	refuses '-c bbox with --form' "rows id,bbox 'a,\"[0, 0, 2, 2]\"' | rinter"
	refuses '-c bbox with --form' "printf 'id\tbbox\ttags\na\t0, 0, 2, 2\tfarm\n' | rinter"
	refuses '-c 2 with --form' "rows 'a,\"[0, 0, 2, 2]\"' 'b,\"[1, 1, 2, 2]\"' | rinter"
}

@test "without evidence, the columns are listed and none is guessed" {
	refuses '-c A,B,C,D.*3 \(300\)' 'rows 7,1,300,150,100,200,1 | rarea'
}

@test "a long listing is cut, and says so" {
	refuses 'and [0-9]+ more$' 'seq -s, 500 | rarea'
}

@test "rarea offers the sizes that stand beside points" {
	refuses 'points.*-c x,y,width,depth --form xywh' 'rows x,y,width,depth 0,0,2,3 | rarea'
}

@test "a hint for the second file uses its own options" {
	refuses '--b-columns x1,y1,w,h --b-form xywh' 'rinter rooms.csv <(rows x1,y1,w,h 1,1,2,3)'
}

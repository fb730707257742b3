#!/usr/bin/env bats
load ../support/common

@test "operations apply in the order given, and may repeat" {
	gives 'rows 0.1,0,0.3,1 | redit --shift 0.2,1 --scale 3 --shift 1' 1.9,4,2.5,7
}

@test "a number is rounded only when it is written" {
	gives 'rows 1,2,65,70 | redit --divide 3 --scale 3; rows 0,0,1,2 | redit --divide 3' 1,2,65,70 0,0,0.3333333333333333,0.6666666666666666
}

@test "a shift leaves a long size as it was" {
	gives 'rows x,y,w,h 258.1499938964844,0,0.30000001192092896,1 | redit -H --shift 1000' 1258.1499938964844,1000,0.30000001192092896,1
}

@test "top and bottom keep their order" {
	gives 'rows left,top,right,bottom 0,5,1,2 0,2,1,5 | redit -H --shift 1' 1,6,2,3 1,3,2,6
}

@test "a point stays a point unless it can grow" {
	gives 'rows x,y 1,2 | redit --scale -2; rows x,y 1,2 | redit --snap 2' x,y -2,-4 x,y,x1,y1,x2,y2 1,2,0,2,2,2
}

@test "a shape in one cell gains corners, unless rows are only dropped" {
	gives "rows wkt 'POINT (1 2)' >f; redit --shift 1 f; redit --min-area 0 f" wkt,x1,y1,x2,y2 'POINT (1 2),2,3,2,3' wkt 'POINT (1 2)'
}

@test "a column that an operation names raises no doubt" {
	gives 'rows x,y,r 5,5,2 | redit -H --grow r' 5,5,2,3,3,7,7
	warns radius 'rows x,y,r 5,5,2 | redit -H --shift 1' 6,6,2
}

@test "a column of the rectangle has its value so far" {
	gives "rows x1,y1,x2,y2 1,2,4,6 2,2,4,6 | redit -H --scale 2 --where 'x1<3' --shift -x1,-y1" 0,0,6,8
}

@test "an operand is read with the file's decimal mark" {
	gives "rows 'x;y;d' '0,5;0;1,25' | redit -H --shift d" '1.75,1.25,"1,25"'
}

@test "a bad operand names its line, and --skip-bad passes over it" {
	rows x,y,d 1,1,1 1,1,0 1,1,z >f
	refuses 'f:3: --divide: a division by zero' 'redit --divide d f'
	refuses 'f:4: --shift: column d: "z"' 'redit --shift d f'
	warns '2 rows skipped as bad.*f:3' 'redit -H --skip-bad --divide d f' 1,1,1
}

@test "an impossible operation is misuse" {
	for words in '' '--divide 0' '--snap 0' '--round 0.5' '--clip 1,2,3' '--clip 5,5,1,1' '--shift 1,2,3' '--shift ,' \
		'--min-area -1' '--flip-y 1,2' '--where score' '--where a\<\>1' '--scale 1e99'; do
		refuses 'see redit --help' "redit $words rooms.csv"
	done
}

@test "a column that is not there is named" {
	refuses '--scale: no column "widht"; did you mean "width"' 'redit --scale widht labels.csv'
}

@test "a result past 2^53 is refused" {
	refuses ':1: .*too large' 'rows 0,0,9e15,1 | redit --scale 2'
	refuses ':1: .*too large' 'rows 0,0,9e15,1 | redit --scale 9e15 --scale 9e15 --scale 9e15'
	refuses ':1: .*too large' 'rows 0,0,1,1 | redit --divide 1e-300'
}

@test "rows without a rectangle pass on, unless a test drops them" {
	rows n,x,y,w,h a,,,, >f
	gives 'redit -qH --grow 1 --clip 1 --where n=a f; redit -qH --min-width 0 f; redit -qH --where n=b f' a,,,,
}

@test "clipping keeps a point on the edge, but not what has lost its area" {
	gives 'rows 5,5,5,5 5,0,9,9 6,0,6,0 | redit --clip 5' 5,5,5,5
}

@test "--where compares numbers as numbers, and text by its bytes" {
	rows n,v,x,y 'a""b,1.0,0,0' '"c,d",,0,0' e,10,0,0 >f
	gives "for test in v=1 'v>9' 'v<=9' v= 'v!=1|10' 'n=c,d' 'n>=d'; do redit -H --where \"\$test\" f | cut -c1-2; done" '"a' e, '"a' '"c' '"c' '"c' e,
}

@test "--where takes a column for a number" {
	gives "rows width,x1,y1,x2,y2 5,0,0,6,1 5,0,0,5,1 | redit -H --where 'x2>width'" 5,0,0,6,1
}

@test "--where does not order text against a number" {
	refuses ':2: column score: "n/a"' "rows score,x,y n/a,0,0 | redit --where 'score>0.5'"
	refuses ':2: .*"high" is neither' "rows score,x,y 1,0,0 | redit --where 'score>high'"
}

@test "the antimeridian is split first, also in one cell" {
	gives 'rows 170,0,-170,1 | redit --shift 1,0 --split-antimeridian' 171,0,181,1 -179,0,-169,1
	gives "rows '[170,0,-170,1]' | redit -c 1 --form xyxy --split-antimeridian | cut -d'\"' -f3" ,170,0,180,1 ,-180,0,-170,1
}

@test "corners that are no longitudes are not split" {
	refuses 'no longitudes' 'rows 500,0,100,1 | redit --split-antimeridian'
}

@test "under --inclusive the operations apply to the cells' edges" {
	gives 'rows 0,0,1,0 | redit --inclusive --scale 2 --flip-y 10; rows 0,0,9,9 | redit --inclusive --clip 0,0,4,4' 0,8,3,9 0,0,4,4
	refuses 'whole number' 'rows 0,0,2,2 | redit --inclusive --divide 2'
}

# bats test_tags=plain
@test "an endless stream needs no memory" {
	gives '(ulimit -v 300000; rgen -j 2 -n 1e12 -s 1 | redit -j 2 --shift 1 | head -n 10000000 | wc -l; true)' 10000000
}

@test "a word that is also a column's name is said aloud, and quotes settle it" {
	rows text,line,x,y line,1,0,0 1,1,0,0 >f
	warns 'double quotes' 'redit --where text=line f | wc -l' 3
	gives "redit -H --where 'text=\"line\"' f" line,1,0,0
}

@test "--origin moves a box that is given by its size" {
	gives 'rows 0,0,500,600 | redit --inclusive --origin 1 --clip 500' 1,1,500,500
}

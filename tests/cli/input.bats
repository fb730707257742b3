#!/usr/bin/env bats
# Files as people save them.
load ../support/common

# The rooms, saved by this filter, give what they give as they are.
reads_the_same() {
	eval "$1" <rooms.csv >saved
	diff <(rinter --touch --degree rooms.csv) <(rinter -q --touch --degree saved)
	diff <(rinter --touch rooms.csv) <(RECTKIT_FORCE=small rinter -q --touch <saved)
}

@test "separators, line ends and spaces do not matter" {
	for filter in "tr , '\t'" "tr , ';'" "tr , '|'" "sed 's/,/ , /g'" "sed 's/\$/,/'" "sed 's/\$/\r/'" "tr '\n' '\r'" \
		'head -c -1' 'sed G' "sed 'a,,,,'" "tr , : | sed '1isep=:'" "sed -E 's/[^,]+/\"&\"/g'" "tr ,. ';,'" \
		"sed -E 's/^[^,]+/\"&\"/; s/,/   /g'"; do
		reads_the_same "$filter"
	done
}

@test "encodings and gzip do not matter" {
	for filter in "sed '1s/^/\xef\xbb\xbf/'" 'iconv -t UTF-16' "{ printf '\xfe\xff'; iconv -t UTF-16BE; }" gzip \
		'iconv -t UTF-16 | gzip' 'split -l 3 --filter=gzip' 'gzip | gzip'; do
		reads_the_same "$filter"
	done
	gives "printf 'caf\xe9,0,0,1,1\n' | rinter -v | od -An -tx1 -N4" ' 63 61 66 e9'
}

@test "rows that are no data are passed over" {
	for filter in "sed '1iPlan of x y and more'" "sed '1iLevel 2,2026,3'" "sed '1a-,[m],m,-,m'" "sed '3a# a \"note'" "sed '3a#note'" \
		"sed '1i\`\`\`csv' | sed '\$a\`\`\`'" "sed '4aname,x1,y1,x2,y2'" "sed '1s/^/# /'" "sed '\$aTotal,,,,'" \
		"sed '\$aSum:,30.6,15.4,50.8,37.5' | sed G"; do
		reads_the_same "$filter"
	done
}

@test "what only looks like no data is data" {
	gives "rows c,x1,y1,x2,y2 '#f00,0,0,1,1' Total,2,0,3,1 Total,4,0,5,1 | rarea" 3
	gives "rows '#f00,0,0,1,1' '#0f0,2,0,3,1' | rarea" 2
	gives "rows '# x y w h are in mm' 1,1,2,2 | rarea" 1
	refuses ':3: column x1: "mm"' 'rows x1,y1,x2,y2 0,0,1,1 mm,mm,mm,mm | rarea'
	refuses ':2: a header' 'rows a,0,0,1,1 k,x1,y1,x2,y2 b,2,0,3,1 | rarea --skip-bad'
	refuses ':3: a header' 'rows x1,y1,x2,y2 0,0,1,1 x1,x2,y1,y2 0,5,0,1 | rarea --skip-bad'
}

@test "each line of the table of names is known" {
	for header in x0,y0,x1,y1 X_1,Y_1,X_2,Y_2 'x min (px),y-min [px],X.Max,yMax' minx,miny,maxx,maxy llx,lly,urx,ury \
		left,top,right,bottom x0,top,x1,bottom '#west,south,east,north' westBound,south_edge,East\ Lon,north \
		lon_min,min_lat,max_lng,lat_max; do
		gives "rows '$header' 1,2,4,6 | rarea -H -m bbox" 1,2,4,6
	done
	for header in bx,by,width,height bbox_x,bbox_y,bbox_w,bbox_h left,top,w,h left,bottom,w,h xmin,ymin,width,height x,y,w,h; do
		gives "rows $header 1,2,4,6 | rarea -H -m bbox" 1,2,5,8
	done
	for header in cx,cy,w,h xc,yc,w,h x_center,y_center,width,height centerX,centerY,w,h; do
		gives "rows $header 1,2,4,6 | rarea -H -m bbox" -1,-1,3,5
	done
	for header in y,x lat,lon lat,lng lat,long Latitude,Longitude; do
		gives "rows $header 1,2 3,4 | rmer -H" 2,1,4,3
	done
}

@test "the better line of the table wins" {
	gives 'rows width,height,xmin,xmax,ymin,ymax 99,99,0,2,0,3 | rarea' 6
	gives 'rows width,height,bbox_x,bbox_y,bbox_width,bbox_height 99,99,0,0,2,3 | rarea' 6
	gives 'rows x,y,w,h 1,1,9,9 | rmer -b 2,2 --count' 4
}

@test "names that cannot be trusted ask for -c" {
	refuses 'a, b, c, d.*-c a,b,c,d' 'rows a,b,c,d 0,0,1,1 | rarea'
	refuses '"x1" stands twice' 'rows x1,y1,x2,y2,X1 0,0,1,1,2 | rarea'
	refuses quadrilaterals 'rows x1,y1,x2,y2,x3,y3,x4,y4 0,0,4,0,4,2,0,2 | rarea'
	refuses ':1: .*5 numeric.*-c 2,3,4,5' "rows '0 0.5 0.5 0.1 0.1' | rarea"
	refuses 'did you mean "name"' 'rarea -g nmae rooms.csv'
	refuses 'rmer' 'rarea trees.csv'
	refuses 'rfree' 'rmer rooms.csv'
}

@test "-c and --form say what the columns are" {
	rows p,q,r,s 1,2,4,6 >f
	gives 'rarea -c p,q,r,s f; rarea -c 1,2,3,4 --form xywh f' 12 24
	gives 'rows xmin,xmax,ymin,ymax 1,2,4,6 | rarea -c xmin,xmax,ymin,ymax' 2
	gives 'rows x,y,w,h 1,1,2,2 | rarea -H -m bbox --form cxcywh' 0,0,2,2
	gives 'rows 0,1,2,3 0,0,1,1 | rarea --header yes -c 1,2,3,4' 1
	gives "rows 'a b' 'c d' 0:0:2:2 | rarea --skip-lines 2 -d :" 4
	refuses '--form' 'rows px,py,width,height 1,1,2,2 | rarea -c px,py,width,height'
	refuses ':1: column c1' 'rows x1,y1,x2,y2 0,0,1,1 | rarea --header no'
	refuses ':1: column c3: "n/a"' 'rows 0,0,n/a,1 0,0,1,1 | rarea'
}

@test "a rectangle may stand in one cell" {
	gives "rows bbox '\"[2, 2, 5, 5]\"' '(9 9 1 1)' | rarea -c bbox --form xywh" 26
	gives "rows n,s 'a,\"{\"\"n\"\":\"\"a,b\"\",\"\"x\"\":1,\"\"y\"\":1,\"\"w\"\":2,\"\"h\"\":3}\"' | rarea -c s" 6
	refuses '--form' "rows bbox '\"[2, 2, 5, 5]\"' | rarea -c bbox --skip-bad"
}

@test "quotes never swallow a row" {
	gives "rows '12\" pipe,0,0,1,1' '\"Hi\" all,2,0,3,1' '3\" bolt,4,0,5,1' | rarea" 3
	gives "printf '0\t0\t1\t1\t\"a\n2\t0\t3\t1\t\"b\"\n4\t0\t5\t1\tc\"\n' | rinter -v" '0,0,1,1,"""a"' 2,0,3,1,b '4,0,5,1,"c"""'
	rows n,x1,y1,x2,y2 '"a,0,0,1,1' b,2,0,3,1 '"c,4,0,5,1' d,6,0,7,1 >f
	refuses 'f:2: .*quote' 'rarea f'
	warns '2 rows skipped' 'rarea --skip-bad f' 2
}

@test "the decimal mark is found, or asked for" {
	gives "rows 'x1;y1;x2;y2' '0;0;1.000;1' '0;0;0,5;1' | rarea" 1000
	gives "rows '0,0,\"1,234.5\",1' | rarea" 1234.5
	gives "rows \"0;0;1'234;1\" '0;0;2 000;1' | rarea" 2000
	gives "rows 'a;0,50;0;1.000,5;2' | rinter -v" a,0.5,0,1000.5,2
	refuses '--decimal-mark' "rows '0,0,\"1,234\",1' | rarea --skip-bad"
	gives "rows '0,0,\"1,234\",1' | rarea --decimal-mark ," 1.234
	warns 'may be thousands' "rows '0;0;987;1.354' | rarea" 1336.398
	refuses ':2: .*--decimal-mark' "rows '0;0;0,5;1' '0;0;1.5;1' | rarea"
	refuses ':2001: .*--decimal-mark' "{ seq -f '0;0;%g;1' 2000; rows '0;0;1,234;1'; } | rarea"
}

@test "doubtful rows earn one warning, which --strict makes an error" {
	warns '2 rows with swapped' 'rows 5,5,1,1 0,1,1,0 | rarea' 17
	refuses swapped 'rows 5,5,1,1 | rarea --strict -q'
	gives 'rows left,top,right,bottom 0,5,1,0 | rarea' 5
	warns 'empty' 'rows a,,,, b,0,0,1,1 b,0,0,1,1 | rinter --pairs -H' 2,3
	gives 'rows k,x1,y1,x2,y2 a,,,, b,0,0,1,1 | rarea -q -g k -H -m count,bbox' a,0,,,, b,1,0,0,1,1
}

@test "a bad row is named by its physical line" {
	refuses 'f:5: column x2' "rows n,x1,y1,x2,y2 '\"two' 'lines\",0,0,1,1' '' b,0,0,x,1 >f; rarea f"
	refuses ':2: 6 cells' 'rows n,x1,y1,x2,y2 hall,7,0,0,2,2 | rarea'
	refuses ':2: column y2 is missing' 'rows x1,y1,x2,y2 0,0,1 | rarea'
	refuses 'negative' 'rows x,y,w,h 0,0,-1,1 | rarea'
	refuses antimeridian 'rows west,south,east,north 175,0,-175,2 | rarea'
	refuses '"\\x1b\[2J"' "printf 'x1,y1,x2,y2\n0,0,\033[2J,1\n' | rarea"
}

# bats test_tags=threads
@test "the first bad line is the same at any thread count" {
	rgen -n 100k -s 1 | sed '60000s/,/,x/; 60009,$s/,/,y/' >f
	for threads in 1 2 7; do
		refuses 'f:60000: column y1: "x' "rarea -j $threads f"
	done
}

@test "other formats are refused by name" {
	refuses 'xz -dc' 'xz <rooms.csv | rarea'
	refuses zstd "printf '\x28\xb5\x2f\xfd' | rarea"
	refuses bzip2 "printf 'BZh91AY&SY' | rarea"
	refuses xlsx "printf 'PK\3\4' | rarea"
	refuses Parquet 'printf PAR1 | gzip | rarea'
	refuses JSON "rows '{\"x\": 1}' | rarea"
	refuses JSON "rows '[1,2,3,4]' | rinter"
	refuses UTF-16 'iconv -t UTF-16LE rooms.csv | rarea'
	refuses UTF-16 'iconv -t UTF-16 rooms.csv | head -c -1 | rarea'
}

@test "several files are one data set, each read in its own way" {
	rows x1,y1,x2,y2 0,0,2,2 >a
	rows 'w;h;x;y' '2;2;0,5;1' | gzip >b
	gives 'rarea a /dev/null - b </dev/null' 6.5
	refuses 'columns differ' 'rarea --deepest a b'
}

@test "groups are text, in order of first appearance" {
	gives "rows ' b ,0,0,1,1' '\"a,\",0,0,2,2' b,1,0,2,1 01,0,0,1,1 1,0,0,1,1 | rarea -g 1" c1,area b,2 '"a,",4' 01,1 1,1
	gives 'rarea -g image </dev/null' image,area
	refuses ':3: --box-columns' 'rows k,w,h,x1,y1,x2,y2 a,9,9,0,0,1,1 a,9,8,0,0,1,1 | rfree -g k --box-columns w,h'
}

@test "a pipe is answered as far as it has come" {
	mkfifo a
	rinter --pairs a windows.csv >out 3>&- &
	exec 8>a
	rows x1,y1,x2,y2 1,1,2,2 >&8
	eventually 'grep -q 1,editor out'
	exec 8>&-
	wait $!
}

@test "titles may hold numbers, and even names" {
	for title in 'Floor 2 of 3\nBuilding 7 wing 4' 'Image size,640,480\nOffset,10,20' 640,480 'Boxes, x, y' 'Extent: 0 0 800 600'; do
		gives "printf '$title\nx,y,w,h\n1,1,2,2\n' | rarea" 4
	done
	refuses ':2: a header' 'rows 0,0 x,y 1,1 | rmer'
}

@test "a header in a comment is never dropped in silence" {
	for header in '# x y w h (pixels)' '# x,y,w,h,label' '# x,y,w,h\nmm mm mm mm' 'x (mm)  y (mm)  w (mm)  h (mm)'; do
		gives "printf '$header\n10 10 20 20\n' | rarea" 400
	done
	gives "printf '#\tx\ty\tw\th\tnote\n1\t10\t10\t20\t20\t\n' | rarea" 400
	refuses '5 cells' "rows '# x y w h' '10 10 20 20 9' | rarea"
	refuses ':3: a header' "rows '# x1,y1,x2,y2' 1,1,2,2 '# x,y,w,h' 10,10,30,30 | rarea"
	gives "rows 'sep=;' '# x;y;w;h' '1;1;2;2' >f; cat f f | rarea -H -m count" 2
}

@test "a bad first row does not turn rectangles into points" {
	for row in '0,0,,' 0,0,-,- 0,0,x,y 0,0,1,oops; do
		refuses ':1: column c[34]' "rows $row 2,2,3,3 2,2,4,4 | rinter --count"
		gives "rows $row 2,2,3,3 2,2,4,4 | rinter --count --skip-bad -q" 1
	done
}

@test "nothing slips past a trailing separator, a # or an explicit form" {
	refuses '3 numeric cells' 'rows 0,0,2, 1,1,3, | rarea'
	refuses '5 cells' 'rows x1,y1,x2,y2, 0,0,1,1, 0,0,1,5,2 | rarea'
	gives "rows n,x1,y1,x2,y2,note '#1,0,0,10,10' | rarea" 100
	refuses antimeridian 'rows west,south,east,north 170,0,-170,1 | rarea -c west,south,east,north --form xyxy'
	gives 'rows width,height,x,y,w,h 640,480,1,1,2,2 | rarea' 4
	warns empty 'rows x,y,w,h 1,0,0,5 0,0,3,5 | rinter --inclusive --count' 0
}

@test "the -c that a message suggests works" {
	while read -r header row; do
		rows "$header" "$row" >f
		gives "rarea f $(rarea f 2>&1 | sed -n 's/.* as in \(.*\), or drop.*/\1/p')" 6
	done <<-EOF
		image,width,height,box_xmin,box_xmax,box_ymin,box_ymax a,9,9,1,3,1,4
		id,a,b,c,d 7,1,1,3,4
		x1,y1,w,h 1,1,2,3
	EOF
}

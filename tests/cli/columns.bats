#!/usr/bin/env bats
# Finding the header, and the columns that hold the coordinates.
load ../support/common

@test "a comment that mentions names is no header" {
	gives "rows '# x y w h are in mm' 1,1,2,2 | rarea" 1
}

@test "a row of units below the data is a bad row" {
	refuses ':3: column x1: "mm"' 'rows x1,y1,x2,y2 0,0,1,1 mm,mm,mm,mm | rarea'
}

@test "a new header below the data is an error, even under --skip-bad" {
	refuses ':2: a header' 'rows a,0,0,1,1 k,x1,y1,x2,y2 b,2,0,3,1 | rarea --skip-bad'
	refuses ':3: a header' 'rows x1,y1,x2,y2 0,0,1,1 x1,x2,y1,y2 0,5,0,1 | rarea --skip-bad'
}

@test "the names of corners are known" {
	for header in x0,y0,x1,y1 X_1,Y_1,X_2,Y_2 'x min (px),y-min [px],X.Max,yMax' minx,miny,maxx,maxy llx,lly,urx,ury \
		left,top,right,bottom x0,top,x1,bottom '#west,south,east,north' westBound,south_edge,East\ Lon,north \
		lon_min,min_lat,max_lng,lat_max; do
		gives "rows '$header' 1,2,4,6 | rarea -H -m bbox" 1,2,4,6
	done
}

@test "the names of a corner and a size are known" {
	for header in bx,by,width,height bbox_x,bbox_y,bbox_w,bbox_h left,top,w,h left,bottom,w,h xmin,ymin,width,height x,y,w,h; do
		gives "rows $header 1,2,4,6 | rarea -H -m bbox" 1,2,5,8
	done
}

@test "the names of a centre and a size are known" {
	for header in cx,cy,w,h xc,yc,w,h x_center,y_center,width,height centerX,centerY,w,h; do
		gives "rows $header 1,2,4,6 | rarea -H -m bbox" -1,-1,3,5
	done
}

@test "the names of a point are known" {
	for header in y,x lat,lon lat,lng lat,long Latitude,Longitude; do
		gives "rows $header 1,2 3,4 | rmer -H" 2,1,4,3
	done
}

@test "corners beat width and height" {
	gives 'rows width,height,xmin,xmax,ymin,ymax 99,99,0,2,0,3 | rarea' 6
}

@test "the size with the corner's prefix beats the size of the image" {
	gives 'rows width,height,bbox_x,bbox_y,bbox_width,bbox_height 99,99,0,0,2,3 | rarea' 6
}

@test "rmer reads the point of a file that has a rectangle too" {
	gives 'rows x,y,w,h 1,1,9,9 | rmer -b 2,2 --count' 4
}

@test "unknown names ask for -c" {
	refuses 'a, b, c, d.*-c a,b,c,d' 'rows a,b,c,d 0,0,1,1 | rarea'
}

@test "a coordinate column that appears twice is refused" {
	refuses '"x1" stands twice' 'rows x1,y1,x2,y2,X1 0,0,1,1,2 | rarea'
}

@test "quadrilaterals are refused" {
	refuses quadrilaterals 'rows x1,y1,x2,y2,x3,y3,x4,y4 0,0,4,0,4,2,0,2 | rarea'
}

@test "five bare numbers ask for -c" {
	refuses ':1: .*5 numeric.*-c 2,3,4,5' "rows '0 0.5 0.5 0.1 0.1' | rarea"
}

@test "a mistyped column suggests the nearest" {
	refuses 'did you mean "name"' 'rarea -g nmae rooms.csv'
}

@test "rarea sends a file of points to rmer" {
	refuses 'rmer' 'rarea trees.csv'
}

@test "rmer sends a file of rectangles to rfree" {
	refuses 'rfree' 'rmer rooms.csv'
}

@test "-c takes names or numbers" {
	rows p,q,r,s 1,2,4,6 >f
	gives 'rarea -c p,q,r,s f; rarea -c 1,2,3,4 --form xywh f' 12 24
}

@test "known names in -c bring their own form" {
	gives 'rows xmin,xmax,ymin,ymax 1,2,4,6 | rarea -c xmin,xmax,ymin,ymax' 2
}

@test "--form overrules the names" {
	gives 'rows x,y,w,h 1,1,2,2 | rarea -H -m bbox --form cxcywh' 0,0,2,2
}

@test "--header yes makes a row of numbers the header" {
	gives 'rows 0,1,2,3 0,0,1,1 | rarea --header yes -c 1,2,3,4' 1
}

@test "--skip-lines and -d read a file that cannot be guessed" {
	gives "rows 'a b' 'c d' 0:0:2:2 | rarea --skip-lines 2 -d :" 4
}

@test "-c with unknown names beside sizes asks for --form" {
	refuses '--form' 'rows px,py,width,height 1,1,2,2 | rarea -c px,py,width,height'
}

@test "--header no makes a row of names a bad row" {
	refuses ':1: column c1' 'rows x1,y1,x2,y2 0,0,1,1 | rarea --header no'
}

@test "a first row with one bad coordinate is no header" {
	refuses ':1: column c3: "n/a"' 'rows 0,0,n/a,1 0,0,1,1 | rarea'
}

@test "a rectangle may be a list in one cell" {
	gives "rows bbox '\"[2, 2, 5, 5]\"' '(9 9 1 1)' | rarea -c bbox --form xywh" 26
}

@test "a rectangle may be a JSON object in one cell" {
	gives "rows n,s 'a,\"{\"\"n\"\":\"\"a,b\"\",\"\"x\"\":1,\"\"y\"\":1,\"\"w\"\":2,\"\"h\"\":3}\"' | rarea -c s" 6
}

@test "a list in one cell asks for --form" {
	refuses '--form' "rows bbox '\"[2, 2, 5, 5]\"' | rarea -c bbox --skip-bad"
}

@test "titles may hold numbers, and even names" {
	for title in 'Floor 2 of 3\nBuilding 7 wing 4' 'Image size,640,480\nOffset,10,20' 640,480 'Boxes, x, y' 'Extent: 0 0 800 600'; do
		gives "printf '$title\nx,y,w,h\n1,1,2,2\n' | rarea" 4
	done
}

@test "a row of data is no title" {
	refuses ':2: a header' 'rows 0,0 x,y 1,1 | rmer'
}

@test "a header in a comment is used" {
	for header in '# x y w h (pixels)' '# x,y,w,h,label' '# x,y,w,h\nmm mm mm mm' 'x (mm)  y (mm)  w (mm)  h (mm)'; do
		gives "printf '$header\n10 10 20 20\n' | rarea" 400
	done
	gives "printf '#\tx\ty\tw\th\tnote\n1\t10\t10\t20\t20\t\n' | rarea" 400
}

@test "a row longer than a header in a comment is bad" {
	refuses '5 cells' "rows '# x y w h' '10 10 20 20 9' | rarea"
}

@test "a different header in a later comment is an error" {
	refuses ':3: a header' "rows '# x1,y1,x2,y2' 1,1,2,2 '# x,y,w,h' 10,10,30,30 | rarea"
}

@test "the same header in a later comment is passed over" {
	gives "rows 'sep=;' '# x;y;w;h' '1;1;2;2' >f; cat f f | rarea -H -m count" 2
}

@test "a bad first row does not turn rectangles into points" {
	for row in '0,0,,' 0,0,-,- 0,0,x,y 0,0,1,oops; do
		refuses ':1: column c[34]' "rows $row 2,2,3,3 2,2,4,4 | rinter --count"
		gives "rows $row 2,2,3,3 2,2,4,4 | rinter --count --skip-bad -q" 1
	done
}

@test "w and h beat width and height" {
	gives 'rows width,height,x,y,w,h 640,480,1,1,2,2 | rarea' 4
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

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
	refuses '-c A,B,C,D.*1 a \(0\), 2 b \(0\), 3 c \(1\), 4 d \(1\)' 'rows a,b,c,d 0,0,1,1 | rarea'
}

@test "a coordinate column that appears twice is refused" {
	refuses '"x1" stands twice' 'rows x1,y1,x2,y2,X1 0,0,1,1,2 | rarea'
}

@test "quadrilaterals are refused" {
	refuses quadrilaterals 'rows x1,y1,x2,y2,x3,y3,x4,y4 0,0,4,0,4,2,0,2 | rarea'
}

@test "five bare numbers ask for -c" {
	refuses ':1: .*5 numeric.*-c A,B,C,D.*2 \(0.5\)' "rows '0 0.5 0.5 0.1 0.1' | rarea"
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
	for header in '# x y w h (pixels)'  '# x,y,w,h\nmm mm mm mm' 'x (mm)  y (mm)  w (mm)  h (mm)'; do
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

@test "an edge is an axis joined to an end, on either side" {
	for header in xlo,ylo,xhi,yhi low_x,low_y,high_x,high_y xStart,yStart,xEnd,yEnd tl_x,tl_y,br_x,br_y \
		'Minimum X,Minimum Y,Maximum X,Maximum Y' x_min,min_y,max_x,y_max lon_lo,lat_lo,lon_hi,lat_hi x,y,x2,y2; do
		gives "rows '$header' 1,2,4,6 | rarea -H -m bbox" 1,2,4,6
	done
}

@test "upper left and lower right may have y either way" {
	gives 'rows ulx,uly,lrx,lry 0,9,2,6 0,0,1,1 | rarea' 7
}

@test "the ranges of BEDPE and of a spectrogram are x, x, y, y" {
	gives 'rows chrom1,start1,end1,chrom2,start2,end2 a,1,4,a,20,26 | rarea -H -m bbox' 1,20,4,26
	gives "rows 'Begin Time (s),End Time (s),Low Freq (Hz),High Freq (Hz)' 1,4,20,26 | rarea -H -m bbox" 1,20,4,26
}

@test "the points of surveyors and biologists are known" {
	for header in Northing,Easting decimalLatitude,decimalLongitude pickup_lat,pickup_lon PosY,PosX; do
		gives "rows $header 1,2 3,4 | rmer -H" 2,1,4,3
	done
}

@test "a shared prefix does not hide a line" {
	for prefix in bbox. gt_ image/object/ AreaShape_BoundingBox; do
		gives "rows ${prefix}Xmin,${prefix}Xmax,${prefix}Ymin,${prefix}Ymax 1,4,2,6 | rarea -H -m bbox" 1,2,4,6
	done
}

@test "a prefix that is no place makes no point" {
	refuses 'no known names' 'rows speed_x,speed_y 1,2 | rmer'
}

@test "a prefix that says centre makes no corner" {
	refuses 'points' 'rows center_x,center_y,center_w,center_h 5,5,2,2 | rarea'
}

@test "a plain rectangle beats a prefixed one" {
	gives 'rows gt_x1,gt_y1,gt_x2,gt_y2,x1,y1,x2,y2 0,0,9,9,0,0,2,3 | rarea' 6
}

@test "a prefixed rectangle beats points, except in rmer" {
	rows bb_left,bb_top,bb_width,bb_height,x,y 10,10,2,3,0,0 10,10,2,3,1,1 >f
	gives 'rarea -H -m bbox f; rmer -H f' 10,10,12,13 0,0,1,1
}

@test "two prefixed rectangles are refused, with a -c for each" {
	refuses '-c a_x1,a_y1,a_x2,a_y2 or -c p_x,p_y,p_w,p_h --form xywh' 'rows a_x1,a_y1,a_x2,a_y2,p_x,p_y,p_w,p_h 0,0,1,1,0,0,2,2 | rarea'
}

@test "sizes named for the box beat the image's, whatever the corner is called" {
	for corner in x,y xmin,ymin left,top x1,y1 x0,y0 min_x,min_y; do
		gives "rows width,height,$corner,box_w,box_h 640,480,1,2,3,4 | rarea -H -m bbox" 1,2,4,6
	done
}

@test "any corners beat the image's size" {
	gives 'rows width,height,x,y,x2,y2 640,480,1,2,4,6 | rarea' 12
}

@test "two sides are read by the line that both have" {
	rows x0,x1,y0,y1,top,bottom 0,1,90,91,9,10 >letters
	rows x0,x1,top,bottom 0,5,9,10 >words
	gives 'rinter --count letters words; rinter --count words letters' 1 1
}

@test "the other side's line does not turn the image's size into the box's" {
	rows width,height,xmin,ymin,xmax,ymax 99,99,0,0,1,1 >a
	rows xmin,ymin,width,height 5,5,1,1 >b
	gives 'rinter --count a b' 0
}

@test "among several inputs, one without the names of -c is read by its own line" {
	rows e,n,e2,n2 0,0,2,2 >a
	rows x,y,w,h 1,1,2,2 >b
	gives 'rarea -c e,n,e2,n2 --form xyxy b a; rinter --count -c e,n,e2,n2 a b' 7 1
}

@test "names in -c that no input has are an error" {
	refuses 'no column "e"' 'rarea -c e,n,e2,n2 rooms.csv windows.csv'
	refuses 'no column "e"' 'rinter -c e,n,e2,n2 rooms.csv windows.csv'
	refuses 'no column "e"' 'rplot -c e,n rooms.csv trees.csv'
}

@test "the names of -c are found in a comment below other comments" {
	gives "rows '## Side : top' '# Ref A B' 'R1 10 20' 'R2 30 25' '## End' | rmer -H -c A,B" 10,20,30,25
}

@test "the marks of a header behind ## are no column" {
	gives "rows '## x y w h score' '1 1 2 3 9' | rarea" 6
}

#!/usr/bin/env bats
# A folder as an input.
load ../support/common

@test "a folder is its files in byte order, without dot files, sub-folders and pictures" {
	mkdir -p d/sub
	for name in b.txt B.txt a.b.txt .hidden sub/c.txt a.JPG classes.txt; do echo '0 .5 .5 1 1' >d/$name; done
	gives 'rarea -H -g image --from yolo d' B,1 a.b,1 b,1
}

@test "a folder without a file to read is refused" {
	mkdir -p d/sub
	refuses 'd: this folder has no file' 'rarea d'
}

@test "a folder of mixed formats is refused" {
	mkdir d e f
	cp voc/park.xml truth.json d
	cp voc/park.xml page.hocr e
	cp rooms.csv truth.json f
	for folder in d e f; do refuses 'must hold one format' "rarea $folder"; done
}

@test "an empty file is an image without objects, wherever it stands" {
	mkdir d
	touch d/a d/c
	for format in yolo mot box csv; do
		case $format in
		yolo) echo '0 .5 .5 1 1 .9' ;;
		mot) echo 1,1,0,0,1,1,1 ;;
		box) echo 'a 0 0 1 1 0' ;;
		csv) rows x,y,w,h 0,0,1,1 ;;
		esac >d/b
		gives "rarea -H -g image --from $format d" a,0 b,1 c,0
	done
}

@test "an empty file among XML is an image without objects too, but earns a warning" {
	mkdir d
	touch d/a d/c
	echo '<annotation><object><bndbox><xmin>0</xmin><ymin>0</ymin><xmax>1</xmax><ymax>1</ymax></bndbox></object></annotation>' >d/b
	warns 'd/a:1: 2 empty files .* XML is never empty' 'rarea -H -g image d' a,0 b,1 c,0
}

@test "tables in a folder get their image first, and keep their own dialects" {
	mkdir d
	rows n,x,y,w,h a,0,0,1,1 ,,,, n,x,y,w,h >'d/a,1.csv'
	rows 'n;x;y;w;h' 'b;0,5;0;1;1' | gzip >d/b.csv.gz
	rows n,x,y,w,h >d/c.csv
	gives 'rconv d' image,n,x,y,w,h '"a,1",a,0,0,1,1' b,b,0.5,0,1,1 c,,,,,
}

@test "a table that has an image gets no second" {
	mkdir d
	cp predictions.csv d
	cmp <(rconv d) predictions.csv
}

@test "an image's name is no coordinate, and numbers count the file's own columns" {
	mkdir d
	rows 'a 0 0 2 3' >d/0001.txt
	gives 'rarea -H -g image,1 d; rarea -c 2,3,4,5 d' 0001,a,6 6
}

@test "a bad row in a folder names its own file and line" {
	echo '0 .5 x 1 1' >>yolo/street.txt
	refuses 'yolo/street.txt:5: cy: "x"' 'rarea --from yolo yolo'
}

@test "several files of a line format are one data set" {
	gives 'rarea -H -g image -m count --from yolo yolo/street.txt yolo/park.txt' street,4 park,2
}

@test "GeoJSON files in a folder may have different properties" {
	mkdir d
	for name in a b; do echo "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]},\"properties\":{\"$name\":1}}" >d/$name.json; done
	gives 'rconv d' image,x1,y1,x2,y2,a,b a,1,2,1,2,1, b,1,2,1,2,,1
}

@test "a folder of tiles is refused" {
	refuses 'tile, which must be the only input' 'rarea tiles-v1'
}

@test "every table of a folder has its scores read from the same column" {
	mkdir d
	rows x1,y1,x2,y2,score,other 0,0,2,2,0.5,0 >d/a.csv
	rows x1,y1,x2,y2,score,other 5,5,7,7,0.1,0.9 >d/b.csv
	rows image,x1,y1,x2,y2 a,0,0,2,2 b,0,0,2,2 >t.csv
	gives 'reval --voc d t.csv' ap 0.5
}

@test "a column to aggregate must stand in one place in all tables of a folder" {
	mkdir d
	rows x1,y1,x2,y2 0,0,1,1 >a.csv
	rows x,y,w,h,v 0,0,1,1,5 >d/a.csv
	rows x,y,w,h,v,note 0,0,1,1,7,n >d/b.csv
	gives 'rinter -H --aggregate sum:v a.csv d' 0,0,1,1,12
	rows v,x,y,w,h 7,0,0,1,1 >d/b.csv
	refuses 'd/b.csv: column "v" does not stand where it does in d/a.csv' 'rinter --aggregate sum:v a.csv d'
}

@test "the cache that training leaves beside the labels is passed over" {
	echo binary >yolo/train.cache
	gives 'rarea -H -m count --from yolo yolo' 6
}

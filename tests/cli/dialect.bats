#!/usr/bin/env bats
# Separators, quotes, decimal marks and encodings, as people save them.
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
}

@test "bytes that are no UTF-8 pass through" {
	gives "printf 'caf\xe9,0,0,1,1\n' | rinter -v | od -An -tx1 -N4" ' 63 61 66 e9'
}

@test "rows that are no data are passed over" {
	for filter in "sed '1iPlan of x y and more'" "sed '1iLevel 2,2026,3'" "sed '1a-,[m],m,-,m'" "sed '3a# a \"note'" "sed '3a#note'" \
		"sed '1i\`\`\`csv' | sed '\$a\`\`\`'" "sed '4aname,x1,y1,x2,y2'" "sed '1s/^/# /'" "sed '\$aTotal,,,,'" \
		"sed '\$aSum:,30.6,15.4,50.8,37.5' | sed G"; do
		reads_the_same "$filter"
	done
}

@test "a row that begins with # or Total is data if it holds a rectangle" {
	gives "rows c,x1,y1,x2,y2 '#f00,0,0,1,1' Total,2,0,3,1 Total,4,0,5,1 | rarea" 3
	gives "rows '#f00,0,0,1,1' '#0f0,2,0,3,1' | rarea" 2
}

@test "a short row that begins with # is data" {
	warns 'fewer cells' "rows n,x1,y1,x2,y2,note '#1,0,0,10,10' | rarea" 100
}

@test "words of the first row that spell names do not make it the header" {
	printf 'file\tfont\tx1\ty1\tx2\ty2\ttext\neq.png\tserif\t0\t0\t2\t3\tx y\n' >words.tsv
	[ "$(rarea -H -g text words.tsv)" = "x y,6" ]
	printf 'a,b,c,d,x1,y1,x2,y2\nx,y,p,q,0,0,2,3\n' >letters.csv
	[ "$(rarea letters.csv)" = 6 ]
}

@test "a quote in mid-cell is text" {
	gives "rows '12\" pipe,0,0,1,1' '\"Hi\" all,2,0,3,1' '3\" bolt,4,0,5,1' | rarea" 3
}

@test "between tabs, a quote spans no line" {
	gives "printf '0\t0\t1\t1\t\"a\n2\t0\t3\t1\t\"b\"\n4\t0\t5\t1\tc\"\n' | rinter -v" '0,0,1,1,"""a"' 2,0,3,1,b '4,0,5,1,"c"""'
}

@test "an unclosed quote is an error at its own line" {
	rows n,x1,y1,x2,y2 '"a,0,0,1,1' b,2,0,3,1 '"c,4,0,5,1' d,6,0,7,1 >f
	refuses 'f:2: .*quote' 'rarea f'
}

@test "--skip-bad skips an unclosed quote, and no row after it" {
	rows n,x1,y1,x2,y2 '"a,0,0,1,1' b,2,0,3,1 '"c,4,0,5,1' d,6,0,7,1 >f
	warns '2 rows skipped' 'rarea --skip-bad f' 2
}

@test "a decimal comma in a later row makes the point a thousands mark" {
	gives "rows 'x1;y1;x2;y2' '0;0;1.000;1' '0;0;0,5;1' | rarea" 1000
}

@test "thousands marks are read" {
	gives "rows '0,0,\"1,234.5\",1' | rarea" 1234.5
	gives "rows \"0;0;1'234;1\" '0;0;2 000;1' | rarea" 2000
}

@test "decimal commas are passed on as points" {
	gives "rows 'a;0,50;0;1.000,5;2' | rinter -v" a,0.5,0,1000.5,2
}

@test "a comma that could be either mark asks for --decimal-mark" {
	refuses '--decimal-mark' "rows '0,0,\"1,234\",1' | rarea --skip-bad"
}

@test "--decimal-mark settles a comma that could be either" {
	gives "rows '0,0,\"1,234\",1' | rarea --decimal-mark ," 1.234
}

@test "a point that may mark thousands earns a warning" {
	warns 'may be thousands' "rows '0;0;987;1.354' | rarea" 1336.398
}

@test "a row that contradicts the decimal mark is an error" {
	refuses ':2: .*--decimal-mark' "rows '0;0;0,5;1' '0;0;1.5;1' | rarea"
	refuses ':2001: .*--decimal-mark' "{ seq -f '0;0;%g;1' 2000; rows '0;0;1,234;1'; } | rarea"
}

@test "of two separators that fit the first row, the one with consistent rows is taken" {
	rows 'a;0;0;2;2;b,1,1,9,9,c' >first
	gives "{ cat first; rows 'd;3;3;4;4;e,f'; } | rarea" 5
	gives "{ cat first; rows 'd;e,0,0,1,1,f'; } | rarea" 65
}

@test "of two separators with consistent rows, the semicolon beats the comma" {
	gives "rows 'a;0;0;2;2;b,1,1,9,9,c' 'd;3;3;4;4;e,0,0,1,1,f' | rarea" 5
}

@test "a row well below the first can rule out a separator" {
	gives "rows 'a;0;0;2;2;b,1,1,9,9,c'{,,} 'd,0,0,1,1,f' | rarea" 65
}

@test "where no separator gives consistent rows, the odd row is named" {
	refuses ':2: ' "rows 'a;0;0;2;2;b,1,1,9,9,c' 'd;3;3,4' | rarea"
}

@test "the word # between tabs is data, on the first line too" {
	gives "printf 'text\tx\ty\tw\th\n#\t0\t0\t1\t1\n#\ta note\n' | rarea" 1
	gives "printf '#\t0\t0\t1\t1\na\t2\t0\t3\t1\n' | rarea; printf '#\t0\t0\t1\t1\n' | rarea" 2 1
}

@test "a bad row behind a # is an error once such rows were data, however far above" {
	{ rows c,x1,y1,x2,y2 '#f00,0,0,1,1' && seq -f 'a,%g,0,9999,1' 2000 && rows '#note' '#0f0,2,2,3,3,extra'; } >f
	refuses 'f:2004: 6 cells' 'RECTKIT_FORCE=small rarea f'
}

@test "--comments yes makes a comment of every line behind a #" {
	gives "rows '#f00,0,0,1,1' a,2,0,3,1 '#0f0,4,0,5,1' | rarea --comments yes" 1
}

@test "another header in a comment is an error, whatever the first header looked like" {
	for first in x1,y1,x2,y2 0,0,1,1; do
		refuses ':3: a header' "rows $first 0,0,1,1 '# x y w h' 2,2,3,3 | rarea"
	done
}

@test "a comment that names the columns as they are read is passed over" {
	gives "rows 0,0,1,1 '# xmin,ymin,xmax,ymax' '# x and y differ' 2,0,3,1 | rarea" 2
}

@test "between blanks, a quote spans no line" {
	gives "rows '\" 0 0 1 1' 'a 2 0 3 1' '\" 4 0 5 1' | rarea" 3
}

@test "between tabs, a spreadsheet's doubled quotes are halved" {
	gives "printf '0\t0\t1\t1\t\"12\"\"\"\n' | rinter -v" '0,0,1,1,"12"""'
}

@test "text with quotes comes back from --tsv as it was" {
	rows x1,y1,x2,y2,t '0,0,1,1,""""""' '2,0,3,1,"""""a"""""' '4,0,5,1,"""a"""' '6,0,7,1,"a""""b"' >f
	rinter -v --tsv f | rinter -v | cmp - f
}

@test "an open quote between tabs names --quotes yes, which lets it span lines" {
	printf 't\tx\ty\tw\th\n"two\nlines\t"\t0\t0\t2\t2\n' >f
	refuses 'f:2: .*--quotes yes' 'rarea f'
	gives 'rarea --quotes yes f' 4
	refuses ':2: .*--quotes yes' "printf '0\t0\t2\t2\t\"two\nlines\"\n' | rarea"
}

@test "--quotes no leaves quotes in the text" {
	gives "rows '\"a\",0,0,1,1' '\"b\",2,0,3,1' | rinter -v --quotes no" '"""a""",0,0,1,1' '"""b""",2,0,3,1'
}

@test "a first row may hold a long cell with a line break" {
	gives "{ printf '0,0,1,1,\"'; head -c 2000000 /dev/zero | tr '\0' a; printf '\nb\"\n'; } | rarea" 1
}

@test "--ragged joins surplus cells to the text of the last column" {
	gives "rows '0 0 1 1 Shell' '2 0 3 1 Notes - Editor' '4 0 5 1' | rinter --degree --ragged" \
		0,0,1,1,Shell,0 '2,0,3,1,Notes - Editor,0' 4,0,5,1,,0
}

@test "--ragged passes on surplus cells behind a coordinate, unless a new column would follow" {
	rows x1,y1,x2,y2 0,0,1,1,note >f
	gives 'rinter -v -H --ragged f' 0,0,1,1,note
	refuses 'f:2: 5 cells' 'rinter --degree --ragged f'
}

@test "--encoding converts a code page" {
	gives "printf 'caf\xe9,0,0,2,2\n' | gzip | rarea -H -g 1 --encoding cp1252" café,4
	gives "iconv -t UTF-16LE rooms.csv | rarea --encoding UTF-16LE" 68.84
}

@test "--encoding gives up the last letter of a code page that waits for accents" {
	gives "printf '0,0,2,2,a' | rinter -v --encoding cp1258" 0,0,2,2,a
}

@test "a byte-order mark overrules --encoding" {
	for encoding in UTF-8 UTF-16LE UTF-32BE; do
		gives "printf '\xef\xbb\xbfcafé,0,0,2,2\n' | iconv -f UTF-8 -t $encoding | rarea -H -g 1 --encoding cp1252" café,4
	done
}

@test "a tile is not converted twice" {
	printf 'k,x1,y1,x2,y2\ncaf\xe9,0,0,2,2\n' | rtile -n 1 -o t -g k --encoding cp1252
	gives 'rarea -H -g k --encoding cp1252 t/*' café,4
}

@test "a byte that the code page lacks is an error at its line" {
	refuses ':2: .*not valid ascii' "printf 'a,0,0,1,1\n\xe9,0,0,1,1\n' | rarea --encoding ascii"
}

@test "an unknown encoding is a usage error" {
	refuses 'iconv -l' 'rarea --encoding klingon'
	refuses 'iconv -l' 'rarea --encoding ascii//IGNORE'
}

@test "a picture names --encoding for text that is not UTF-8" {
	warns --encoding "printf 'caf\xe9,0,0,2,2\n' | rplot --label 1 -o p.svg && echo drawn" drawn
}

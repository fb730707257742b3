#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives evaluates its command
load ../support/common

count_of() {
	xmllint --xpath "count(//*[local-name()='$1'])" "$2"
}

# These three read an SVG.
style_of() {
	awk '/^<image/ { heat = 1 } /fill-opacity="0"/ { bare = 1 } END { print heat ? "heat" : bare ? "outline" : "fill" }'
}

legend_of() {
	sed -n 's/.*font-size="13"[^>]*>\(.*\)<.text>/\1/p'
}

fills_of() {
	sed -n 's/^<g fill="#\([0-9a-f]*\)".*/\1/p'
}

# A row of squares, with these values in column v.
numbered() {
	local x=0 value
	echo x1,y1,x2,y2,v
	for value; do echo "$x,0,$((++x)),1,$value"; done
}

on_terminal() {
	script -qec "stty cols 60 rows 20; $1" /dev/null </dev/null
}

@test "a square is drawn square, on any canvas" {
	for canvas in 900,300 300,900; do
		rows 0,0,5,5 0,0,10,10 | rplot --canvas $canvas >p.svg
		gives "xmllint --xpath \"count(//*[local-name()='g'][1]/*[@width = @height])\" p.svg" 3 # with the legend
	done
}

@test "--y-down turns the picture over" {
	lower_is_first() { rows 0,0,1,1 0,5,1,6 | rplot "$@" | xmllint --xpath "//*[local-name()='g'][1]/*[1]/@y > //*[local-name()='g'][1]/*[2]/@y" -; }
	gives 'lower_is_first; lower_is_first --y-down' true false
}

@test "ticks are round numbers" {
	rows 0.07,1003,0.36,1003.2 | rplot >p.svg
	gives "grep -oE '>(0\.1|0\.3|1003\.1)<' p.svg" '>0.1<' '>0.3<' '>1003.1<'
}

@test "layers, colours and groups get a legend and panels" {
	rplot -g image --color-by class --title Both labels.csv predictions.csv >p.svg
	for text in Both car bench street.jpg park.jpg; do grep -q ">$text</text>" p.svg; done
}

@test "groups beyond the last panel earn a warning, in the picture too" {
	warns 'first 16 of 20' 'rgen -s 1 --groups 20 | rplot -g group | grep -c "first 16 of 20"' 1
}

@test "a mistyped --label suggests the nearest column" {
	refuses 'did you mean "class"' 'rplot --label clas labels.csv rooms.csv'
}

@test "users' text stays text in an SVG" {
	printf 'n,x1,y1,x2,y2\n"<script>&""]]>\033[2J\xff\xef\xbf\xbf",0,0,9,9\n' >f
	rplot --label n --color-by n -g n --title $'</svg>\001' f >p.svg
	xmllint --noout p.svg
	gives 'count_of script p.svg' 0
	grep -q '&lt;script&gt;&amp;' p.svg
}

@test "users' text stays text on a terminal" {
	printf 'n,x1,y1,x2,y2\n"<script>&""]]>\033[2J\xff\xef\xbf\xbf",0,0,9,9\n' >f
	on_terminal 'NO_COLOR=1 rplot --label n f' >screen
	grep -q '<script>' screen
	run ! grep -q $'\033' screen
}

@test "a large layer becomes a small heat map" {
	rgen -n 300k -s 1 -b 1e6,1e6 --size 1:3000 | rplot - rooms.csv -o p.svg
	gives 'count_of image p.svg' 2
	[ "$(stat -c %s p.svg)" -lt 1000000 ]
}

@test "a PNG is well formed, and shows the shape" {
	rows 0,0,1,1 | rplot --canvas 300,200 -o p.png
	gives "python '$ROOT/tests/support/png_pixel.py' p.png 0 0; python '$ROOT/tests/support/png_pixel.py' p.png 165 70" '300 200 ffffff' '300 200 b8d8ea'
}

@test "a terminal gets coloured blocks that fit it" {
	on_terminal 'TERM=xterm LC_ALL=C.UTF-8 NO_COLOR= rplot rooms.csv' >screen
	grep -q $'\033\\[0;38;5;[0-9]*m█' screen
	[ "$(wc -l <screen)" -le 20 ]
	[ "$(sed $'s/\033\\[[0-9;]*m//g' screen | LC_ALL=C.UTF-8 wc -L)" -le 60 ]
}

@test "nothing, a point and extreme numbers all make a picture" {
	for row in '' 5,5 0,0,1e-300,1e-300 9e15,9e15,9007199254740992,9e15 -9e15,0,9e15,1; do
		rows "$row" | rplot >p.svg
		xmllint --noout p.svg
		run ! grep -qiE '"-?(nan|inf)' p.svg
		rows "$row" | rplot --canvas 100,100 -o p.png
	done
}

@test "a terminal in the C locale gets only ASCII" {
	rows name,x1,y1,x2,y2 küche,0,0,9,9 >f
	for term in xterm dumb; do
		on_terminal "TERM=$term LANG=C.UTF-8 LC_ALL=C rplot --label name --title 東京$(seq -s - 60) f" >screen
		grep -q '###' screen
		grep -q 'k?che' screen
		grep -q '????1-2-.*~' screen
		gives "tr -d '\0-\177' <screen | wc -c" 0
	done
}

@test "a dumb terminal gets blocks without escape codes" {
	for term in TERM=dumb '-u TERM'; do
		on_terminal "env $term LC_ALL=xx_XX.utf8 rplot rooms.csv" >screen
		grep -q █ screen
		run ! grep -q $'\033' screen
	done
}

@test "by default, nested rectangles are fills, then outlines, then a heat map" {
	gives 'for n in 3 40 900; do rgen -n $n -s 1 --layout nested | rplot | style_of; done' fill outline heat
}

@test "each layer gets the style that suits it" {
	rgen -n 40 -s 1 --layout nested >nest
	gives 'rplot nest rooms.csv | grep -o "fill-opacity=\"[0-9.]*\"" | sed -n 1,2p' 'fill-opacity="0"' 'fill-opacity="0.28"'
}

@test "labels keep a crowded layer from becoming a heat map" {
	gives 'rgen -n 900 -s 1 --layout nested | rplot --label x1 | style_of' outline
}

@test "--style overrules the choice" {
	gives 'for style in fill outline heat; do rplot --style $style rooms.csv | style_of; done' fill outline heat
	gives 'rgen -n 25k -s 1 | rplot --style fill | style_of' fill
}

@test "--style heat says that it has no labels" {
	warns 'rooms.csv: drawn as a heat map' 'rplot --style heat --label name rooms.csv | style_of' heat
}

@test "an outline in a PNG is empty" {
	rows 0,0,1,1 | rplot --style outline --canvas 300,200 -o p.png
	gives "python '$ROOT/tests/support/png_pixel.py' p.png 170 70" '300 200 ffffff'
}

@test "an outline on a terminal is empty" {
	rows 0,0,9,9 >f
	on_terminal 'TERM=dumb rplot --style outline f' >screen
	grep -qE '# {9,}#' screen
}

@test "--stretch fills the canvas, whatever the units" {
	rows 0,0,2,9000 | rplot --stretch >p.svg
	gives "xmllint --xpath \"count(//*[local-name()='g'][1]/*[@width > 600 and @height > 500])\" p.svg" 1
}

@test "--stretch copes with axes of no length, and of extreme lengths" {
	for row in 5,5 0,5,9,5 0,0,1e-300,9e15 9e15,0,9e15,1e-300; do
		rows "$row" | rplot --stretch >p.svg
		run ! grep -qiE '"-?(nan|inf)' p.svg
		rows "$row" | rplot --stretch --style heat --canvas 100,100 -o p.png
	done
}

@test "--panels draws more groups, or fewer" {
	seq 30 | sed 's/.*/g&,0,0,1,1/' >f
	gives 'rplot -g 1 --panels 40 f | grep -c ">g[0-9]*<"' 30
	warns 'first 2 of 30' 'rplot -g 1 --panels 2 f | grep -o ">g[0-9]*<"' '>g1<' '>g2<'
}

@test "panels that do not fit are refused" {
	refuses '99 panels do not fit' 'rgen -n 2k -s 1 --groups 99 | rplot -g group --panels 99 --canvas 300,300'
}

@test "a long caption keeps its end, where names differ" {
	rows "$(seq -s _ 90)_a,0,0,1,1" "$(seq -s _ 90)_b,0,0,1,1" >f
	gives 'rplot -g 1 f | grep -o "90_[ab]<"' '90_a<' '90_b<'
}

@test "impossible requests are refused" {
	refuses '--panels: "0" is not' 'rplot -g image --panels 0 labels.csv'
	refuses '--panels needs --group-by' 'rplot --panels 3 labels.csv'
	refuses '2 names for 1 layer' 'rplot --legend a,b rooms.csv'
	refuses 'not one of: fill outline heat' 'rplot --style solid rooms.csv'
}

@test "the legend names a file without its folders" {
	gives 'rplot "$PWD/rooms.csv" "$PWD/voc/" | legend_of' rooms.csv voc
}

@test "files of one name keep the folders that tell them apart" {
	mkdir -p a/x b/x b/y
	tee a/x/f b/x/f b/y/f <rooms.csv >f
	gives 'rplot a/x/f b/x/f b/y/f f f | legend_of' a/x/f b/x/f y/f f 'f (5)'
}

@test "--legend names the first layers, and an empty name leaves the file's" {
	gives 'rplot --legend ",<b>&" rooms.csv rooms.csv trees.csv | legend_of' rooms.csv '&lt;b&gt;&amp;' trees.csv
}

@test "--legend heads the colours of a column" {
	gives 'numbered a b | rplot --color-by v --legend Kinds | legend_of' Kinds: a b
	gives 'numbered {1..9} | rplot --color-by v --legend "<Rain>" | legend_of' '&lt;Rain&gt;: v'
}

@test "more than eight numbers get a ramp, from light to dark" {
	numbered {90..10..10} | rplot --color-by v >p.svg
	gives 'fills_of <p.svg | sed -n "1p; 5p; 9p"' 2c1458 2c908c f4e070
	gives 'count_of image p.svg; grep -c ">50<" p.svg' 1 1
}

@test "sliding windows on a ramp are a map, and nested boxes keep their outlines" {
	rgen -n 300 -s 1 -b 100,100 --size 2:9 >houses
	for window in 20:10 40:10 40:20; do
		rgrid -b 100,100 --size "${window%:*}" --step "${window#*:}" | rinter --cover - houses >windows
		gives 'rplot --color-by cover windows | cmp - <(rplot --color-by cover --style heat windows)' ''
	done
	rgen -n 40 -s 1 --layout nested >nest
	gives 'rplot --color-by x1 nest | cmp - <(rplot --color-by x1 --style outline nest)' ''
}

@test "few numbers, or numbers among words, get no ramp" {
	gives 'numbered {1..8} 8 | rplot --color-by v | legend_of' {1..8}
	gives 'numbered {1..9} many | rplot --color-by v | legend_of' {1..8}
}

@test "a row without a number is grey, and the key says so" {
	numbered '' NaN {1..9} | rplot --color-by v >p.svg
	gives 'fills_of <p.svg | sed -n 1,2p; legend_of <p.svg' b4b4b4 f4e070 v 'no number'
}

@test "files share one ramp" {
	numbered {1..5} >low
	numbered {6..9} >high
	gives 'rplot --color-by v low high | fills_of | sed -n "1p; 5p; 9p"' f4e070 2c908c 2c1458
}

@test "the ramp reads decimal commas" {
	numbered 0.{1..9} | rplot --color-by v >p.svg
	numbered 0.{1..9} | tr ,. ';,' | rplot --color-by v | cmp - p.svg
}

@test "the ramp says when it takes commas for thousands" {
	warns 'separate thousands' 'numbered {1..9}.500 | tr ,. ";," | rplot --color-by v | grep -c ">4000<"' 1
}

@test "a PNG has the ramp's own colours, as fills and as a heat map" {
	for style in fill heat; do
		numbered {1..9} | rplot --color-by v --style $style --stretch --canvas 300,200 -o p.png
		gives "python '$ROOT/tests/support/png_pixel.py' p.png 255 60" '300 200 2c1458'
	done
}

@test "a terminal without colours shows the ramp in shades" {
	numbered {1..9} >f
	on_terminal 'TERM=dumb rplot --color-by v --stretch f' >screen
	grep -qE '[|+]\.+:+\*+@+' screen
	grep -qE 'v +\.+:+\*+@+' screen
}

@test "ticks of nine digits are shortened" {
	gives 'rows 1e8,0,3e8,1 | rplot --stretch | grep -oE ">(100|300)M<"' '>100M<' '>300M<'
}

@test "long ticks that lie close together count from the first" {
	gives 'rows 123456701,0,123456799,1 | rplot --stretch | grep -oE ">[+0-9]{3,}<" | sed -n 1,3p' '>123456700<' '>+20<' '>+40<'
}

@test "a picture is the same at any thread count" {
	rgen -n 60k -s 1 --groups 20 >f
	rplot -j 1 -g group --panels 20 --color-by x1 --stretch f >p.svg
	rplot -j 3 -g group --panels 20 --color-by x1 --stretch f | cmp - p.svg
}

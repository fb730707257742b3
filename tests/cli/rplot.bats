#!/usr/bin/env bats
load ../support/common

count_of() {
	xmllint --xpath "count(//*[local-name()='$1'])" "$2"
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

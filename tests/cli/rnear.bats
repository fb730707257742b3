#!/usr/bin/env bats
load ../support/common

around() {
	rows 0,0,1,1 >a
	rows 3,0,4,1 1,0,2,1 -3,0,-2,1 2,2,3,3 >b
}

@test "the distance is between the nearest places, and no row finds itself" {
	gives 'rows 0,0,0.1,1 0.4,0,1,1 4,5,6,6 | rnear' a,b,distance 1,2,0.3 2,1,0.3 3,2,5
}

@test "-k lists the nearest first, and a tie goes to the earlier row" {
	around
	gives 'rnear -H -k 3 a b' 1,2,0 1,4,1.4142135623731 1,1,2
}

@test "-k may be more than there are rows" {
	gives 'rows 0,0,1,1 3,0,4,1 | rnear -H -k 1e15' 1,2,2 2,1,2
}

@test "--ties adds all that are as near as the last" {
	around
	gives 'rnear -H -k 3 --ties a b | tail -n 2' 1,1,2 1,3,2
}

@test "--apart passes over those that touch" {
	around
	gives 'rnear -H --apart a b' 1,4,1.4142135623731
}

@test "--max-distance includes equality, in decimal" {
	gives 'rows 0,0,0.1,0.1 0.4,0.5,1,1 | rnear -H --max-distance 0.5' 1,2,0.5 2,1,0.5
}

@test "--max-distance is exact beyond the digits of a double" {
	rows 0,0,0,0 1,1,1,1 >f
	gives 'rnear --max-distance 1.41421356237309504 f' a,b,distance
	gives 'rnear -H --max-distance 1.41421356237309505 f | wc -l' 2
}

@test "a long number elsewhere leaves a short pair exact" {
	gives 'rows 0,0,0.1,1 0.4,0,1,1 9.0000000000000018,0,10,1 | rnear -H --max-distance 0.3' 1,2,0.3 2,1,0.3
}

@test "squares that pass 64 bits are told apart" {
	rows 0,0,0,0 >a
	rows 999999999999999,1,999999999999999,1 999999999999999,0,999999999999999,0 >b
	gives 'rnear -H --ties a b' 1,2,999999999999999
}

@test "gaps whose squares underflow are told apart" {
	rows 0,0,0,0 >a
	rows 3e-300,0,1,1 2e-300,0,1,1 >b
	gives 'rnear -H --ties a b' 1,2,2e-300
}

@test "a distance has 15 digits, and a half goes to the even one" {
	rows 0,0,0,0 >a
	rows 1000000000000005,0,1000000000000005,0 1000000000000015,0,1000000000000015,0 >b
	gives 'rnear -H -k 2 a b' 1,1,1000000000000000 1,2,1000000000000020
}

@test "--centers measures between centres" {
	gives 'rows 0,0,10,10 5,5,8,9 | rnear -H --centers' 1,2,2.5 2,1,2.5
}

@test "--inclusive counts the cells in between" {
	gives 'rows 0,0,1,1 5,0,6,1 | rnear -H --inclusive' 1,2,3 2,1,3
}

@test "--left and --rows leave the cells of a missing neighbour empty" {
	rows k,x,y p,0,0 q,0,0 >a
	rows id,key,x,y far,p,3,4 >b
	gives 'rnear -g k --b-group-by key --left --rows a b' \
		k,a,b,distance,a_k,a_x,a_y,b_id,b_key,b_x,b_y p,1,far,5,p,0,0,far,p,3,4 q,2,,,q,0,0,,,,
}

@test "an empty B is near to nothing" {
	: >b
	gives 'rows 0,0,1,1 | rnear -qH --left - b' 1,,
}

@test "two files without a key in common get a warning" {
	rows k,x,y p,0,0 >a
	rows k,x,y q,0,0 >b
	warns 'no group key in common' 'rnear -g k a b' k,a,b,distance
}

@test "other formats and gzip give the same answer" {
	rconv results.json | gzip >table.gz
	rnear -k 2 table.gz >want
	rnear -k 2 results.json | cmp - want
}

@test "rows from a pipe are answered before it ends" {
	rows x,y 3,4 >b
	mkfifo answers
	# shellcheck disable=SC2094 # the writer waits for the answer
	{
		rows x,y 0,0
		timeout 60 head -n 1 answers >first
	} | rnear -H - b >answers
	gives 'cat first' 1,1,5
}

@test "-k 0 is refused" {
	refuses '-k 0' 'rnear -k 0 rooms.csv'
}

@test "a negative --max-distance is refused" {
	refuses 'max-distance' 'rnear --max-distance -1 rooms.csv'
}

@test "a tile is refused" {
	rtile -n 2 -o tiles rooms.csv
	refuses 'tile' "rnear $(find tiles -type f | head -n 1)"
}

@test "a B beyond --memory is refused" {
	rgen -n 100k -s 1 >f
	refuses 'cannot spill' 'rnear -S 64K rooms.csv f'
}

@test "A may be beyond --memory" {
	rgen -n 100k -s 1 >f
	gives 'rnear -H -S 64K f rooms.csv | wc -l' 100000
}

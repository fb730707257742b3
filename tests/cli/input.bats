#!/usr/bin/env bats
# Where input comes from: other formats, several files, groups and pipes.
load ../support/common

@test "other compressions are refused by name" {
	refuses 'xz -dc' 'xz <rooms.csv | rarea'
	refuses zstd "printf '\x28\xb5\x2f\xfd' | rarea"
	refuses bzip2 "printf 'BZh91AY&SY' | rarea"
}

@test "other formats are refused by name" {
	refuses xlsx "printf 'PK\3\4' | rarea"
	refuses Parquet 'printf PAR1 | gzip | rarea'
	refuses JSON "rows '{\"x\": 1}' | rarea"
	refuses JSON "rows '[1,2,3,4]' | rinter"
}

@test "UTF-16 without a byte-order mark, or cut short, is refused" {
	refuses UTF-16 'iconv -t UTF-16LE rooms.csv | rarea'
	refuses UTF-16 'iconv -t UTF-16 rooms.csv | head -c -1 | rarea'
}

@test "several files are one data set, each read in its own way" {
	rows x1,y1,x2,y2 0,0,2,2 >a
	rows 'w;h;x;y' '2;2;0,5;1' | gzip >b
	gives 'rarea a /dev/null - b </dev/null' 6.5
}

@test "files whose rows are passed on must have the same columns" {
	rows x1,y1,x2,y2 0,0,2,2 >a
	rows 'w;h;x;y' '2;2;0,5;1' | gzip >b
	refuses 'columns differ' 'rarea --deepest a b'
}

@test "groups are text, in order of first appearance" {
	gives "rows ' b ,0,0,1,1' '\"a,\",0,0,2,2' b,1,0,2,1 01,0,0,1,1 1,0,0,1,1 | rarea -g 1" c1,area b,2 '"a,",4' 01,1 1,1
}

@test "empty input has no groups" {
	gives 'rarea -g image </dev/null' image,area
}

@test "--box-columns must agree within a group" {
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

@test "a pipe that never pauses for long is answered too" {
	for force in none sweep; do
		: >out
		# shellcheck disable=SC2094 # the writer watches what the command has answered
		for _ in $(seq 1000); do
			[ -s out ] && touch "answered-$force" && break
			rows 1,1,2,2 && sleep 0.02
		done | RECTKIT_FORCE=$force rinter -H - windows.csv >out
		[ -e "answered-$force" ]
	done
}

@test "empty lines count towards the line of an error, whatever ends them" {
	refuses ':61: ' "{ for end in '\n' '\r\n' '\r'; do printf \"\$end%.0s\" {1..19}; printf '0,0,1,1\n'; done; rows 0,0,x,1; } | rarea"
}

#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives and refuses expand their commands themselves
# rtile keeps its folder, and lets only a whole set of tiles pass for one.
load ../support/common

@test "rtile fills the working folder" {
	mkdir t
	cd t
	gives 'rtile -n 1 -o . ../rooms.csv; ls -A' tile-1-of-1.csv.gz
}

@test "rtile fills a mount point" {
	mkdir t
	needs 'the right to mount' unshare -m mount -t tmpfs none t
	gives "unshare -m sh -c 'mount -t tmpfs none t && mkdir t/lost+found && rtile -n 1 -o t rooms.csv && ls -A t'" \
		lost+found tile-1-of-1.csv.gz
}

@test "rtile keeps the folder's owner and mode, and its tiles take the folder's group" {
	mkdir t
	needs root chown 54321:54321 t
	chmod 2770 t
	umask 027
	gives 'rtile -n 1 -o t rooms.csv; stat -c "%u %g %a" t t/*' '54321 54321 2770' '0 54321 640'
}

@test "rtile replaces many tiles by many" {
	rtile -n 400 -o t rooms.csv
	gives 'rtile -n 300 -o t rooms.csv; ls -A t | wc -l' 300
}

@test "a second rtile in the same folder is refused, and does not harm the first" {
	mkfifo rows
	rtile -n 2 -o t rows 3>&- &
	exec 8>rows
	rgen -n 50k -s 1 >&8
	eventually '[ -d t/.rectkit-new ]'
	refuses 'another run' 'rtile -n 3 -o t rooms.csv'
	exec 8>&-
	wait $!
	gives 'ls -A t' tile-1-of-2.csv.gz tile-2-of-2.csv.gz
}

# Prints the area that a loop over the tiles finds, or "refused" if it can read none of them.
area_of_tiles() {
	for tile in t/*.csv.gz; do rarea "$tile" 2>/dev/null || echo refused; done |
		awk '/refused/ { refused++ } { sum += $1 } END { print refused == NR ? "refused" : refused ? "some" : sum }'
}

# strike_each_call FAULT: replaces tiles of area 30 by tiles of area 3, with the fault at each call in turn.
strike_each_call() {
	needs strace strace -o /dev/null true
	rows 0,0,1,10 2,0,3,10 4,0,5,10 >old
	rows 0,0,1,1 2,0,3,1 4,0,5,1 >new
	for call in mkdir unlinkat 'unlink$' rename rmdir fsync; do
		strace -o /dev/null -e "trace=/^$call" true || continue # not every architecture has each
		for nth in $(seq 20); do
			rtile -n 3 -o t old
			gives 'ls -A t' tile-{1,2,3}-of-3.csv.gz
			strace -o calls -e "inject=/^$call:$1:when=$nth" rtile -n 3 -o t new && break
			area=$(area_of_tiles)
			echo "$area" >>seen
			[ "$area" != refused ] || run ! gzip -t t/*.csv.gz
		done
	done
	gives 'sort -u seen' 3 30 refused
}

# bats test_tags=plain
@test "SIGKILL at any step leaves the old set, the new set or a refused one, and the next run clears up" {
	strike_each_call signal=KILL
}

# bats test_tags=plain
@test "an error at any step leaves the old set, the new set or a refused one" {
	strike_each_call error=EIO
}

@test "a failed run does not take the mark off an incomplete set" {
	rtile -n 2 -o t rooms.csv
	mkdir t/tile-0-incomplete.csv.gz
	refuses 'not a number' 'rows 0,0,1,1 0,0,x,1 | rtile -n 2 -o t'
	refuses 'incomplete' 'rarea t/tile-1-of-2.csv.gz'
}

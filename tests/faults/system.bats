#!/usr/bin/env bats
# Every command through one table of faults. Nobody may be watching, so failure is loud and leaves nothing half done.
# bats file_tags=plain
load ../support/common

READERS=(rarea rinter rfree 'rmer -c 2,3' rplot 'rtile -n 2 -o out')
WRITERS=('rgen -s 1' 'rarea rooms.csv' 'rinter rooms.csv' 'rfree -z rooms.csv' 'rmer trees.csv' 'rplot rooms.csv')

@test "a full disk, a closed output and a failed close are errors" {
	for command in "${WRITERS[@]}" 'rarea --help'; do
		refuses 'No space' "$command >/dev/full"
		refuses 'standard output' "$command >&-"
		refuses quota "FAIL_CLOSE=1 LD_PRELOAD=$BUILD/faults.so $command >f"
	done
	refuses 'too large' 'rgen -n 50k -s 1 >f; ulimit -f 20; rtile -n 2 -o out f'
	[ ! -e out ]
}

@test "a failed run leaves the old file and nothing else" {
	mkdir d
	echo old >d/file
	for command in "${WRITERS[@]}"; do
		refuses quota "FAIL_CLOSE=1 LD_PRELOAD=$BUILD/faults.so $command -o d/file"
		refuses 'nowhere/file' "$command -o nowhere/file"
	done
	refuses 'too large' 'ulimit -f 1; rgen -n 9k -o d/file'
	gives 'ls -A d; cat d/file' file old
}

@test "a closed pipe ends a command quietly, even where SIGPIPE was ignored" {
	for command in "${WRITERS[@]}"; do
		for action in SIG_DFL SIG_IGN; do
			# shellcheck disable=SC2086 # a list of words
			run -141 python -c "import os, signal, sys; r, w = os.pipe(); os.close(r); os.dup2(w, 1)
signal.signal(signal.SIGPIPE, signal.$action); os.execvp(sys.argv[1], sys.argv[1:])" $command
			[ -z "$output" ]
		done
	done
}

@test "short reads and writes and interruptions change nothing" {
	iconv -t UTF-16 rooms.csv | gzip >f
	for command in "${WRITERS[@]}" 'rinter --touch f'; do
		cmp <($command) <(TRICKLE=1 LD_PRELOAD=$BUILD/faults.so $command)
	done
}

@test "input that cannot be read is an error" {
	for command in "${READERS[@]}"; do
		refuses 'directory' "$command ."
		refuses 'nowhere: No such' "$command nowhere"
		refuses 'standard input' "$command <&-"
		refuses 'Input/output' "$command /proc/self/mem"
		refuses 'f: .*shrank' "rgen -n 50k -s 1 --with-id >f; SHRINK=f LD_PRELOAD=$BUILD/faults.so $command --skip-bad f"
	done
}

@test "damaged gzip is an error, whatever the options" {
	gzip -k rooms.csv
	for force in none zlib; do
		export RECTKIT_FORCE=$force
		for command in "${READERS[@]}"; do
			refuses truncated "head -c -1 rooms.csv.gz | $command --skip-bad"
			refuses checksum "{ head -c -8 rooms.csv.gz; printf 1234; tail -c 4 rooms.csv.gz; } | $command --skip-bad"
			refuses checksum "{ head -c -4 rooms.csv.gz; printf 1234; } | $command --skip-bad"
			refuses trailing "{ cat rooms.csv.gz; printf '\0'; } | $command --skip-bad"
		done
		for size in $(seq $(($(stat -c %s rooms.csv.gz) - 1))); do
			head -c "$size" rooms.csv.gz >cut.gz
			rarea --skip-bad cut.gz 2>/dev/null && status=0 || status=$?
			[ "$status" = 2 ]
		done
	done
}

@test "a signal during -o leaves the old file, and no temporary one if it can be caught" {
	mkfifo silent
	exec 8<>silent
	for command in 'rgen -n 1e12 -z' rarea rinter rfree rmer rplot; do
		for signal in INT TERM KILL; do
			mkdir d
			echo old >d/file
			# shellcheck disable=SC2086 # a list of words
			env --default-signal=INT $command -o d/file <silent 3>&- &
			eventually 'compgen -G "d/.rectkit*"'
			kill -"$signal" $!
			wait $! && false
			[ "$(cat d/file)" = old ]
			[ "$signal" = KILL ] || [ "$(ls -A d)" = file ]
			rm -r d
		done
	done
}

@test "a signal leaves no tiles" {
	mkdir d
	rgen -n 1e12 -s 1 3>&- | rtile -n 4 -o d/tiles 3>&- &
	eventually 'compgen -G "d/.rectkit*"'
	kill $!
	wait $! && false
	[ -z "$(ls -A d)" ]
}

each_fails() {
	printf '# a note\nimage;class;w;h;x;y\n"a""b";c;2;2;0,5;1\na;c;3;3;1;1\nb;d;1;1;0;0\n' | iconv -t UTF-16 | gzip >odd
	rgen -n 40 -s 1 -b 30,30 --size 1:9 --groups 2 >f
	for command in 'rgen -s 1 -z -n 9k' 'rarea -g image odd' 'rarea -m area,perimeter,depth,sum -S 2K f' 'rarea --outline f' \
		'rarea --histogram f' 'rarea --circles -c 2,3,4 f' 'rarea --deepest --excel f' 'rinter -g image --iou --rows odd odd' \
		'rinter -S 2K f' 'rinter --subtract f' 'rinter --neighbors --tsv f' 'rinter --merge -g group f' 'rinter --nms x1 f' \
		'rfree f' 'rfree --pieces -g group f' 'rmer --top 3 trees.csv' 'rplot --label class --color-by class -g image odd' \
		'rplot -o /dev/stdout -z f' 'rtile -n 2 -o out f'; do
		# shellcheck disable=SC2086 # a list of words
		python "$ROOT/tests/faults/each.py" "$BUILD/faults.so" "$1" $command -j "$2"
	done
}

@test "each allocation may fail" {
	each_fails FAIL_ALLOCATION 1
	RECTKIT_FORCE=small,fallback each_fails FAIL_ALLOCATION 2
}

@test "each thread may fail to start" {
	RECTKIT_FORCE=small each_fails FAIL_THREAD 3
}

@test "input past a limit is refused in little memory" {
	ulimit -v 500000
	for command in "${READERS[@]}"; do
		refuses ':1: .*16 MiB' "$command -j 2 < <(tr '\0' 1 </dev/zero 2>&-)"
		refuses ':9: .*16 MiB' "$command -j 2 < <(cat rooms.csv; tr '\0' 1 </dev/zero 2>&-)"
		refuses ':9: .*16 MiB' "$command -j 2 --skip-bad < <(cat rooms.csv; printf '\"'; yes 2>&-)"
		refuses '16,384 columns' "seq -s, 16385 | $command"
	done
}

@test "blank lines take no memory" {
	head -c 10000000 /dev/zero | tr '\0' '\n' | gzip >blanks
	for _ in $(seq 20); do cat blanks; done >many
	gzip -k rooms.csv
	ulimit -v 150000
	gives 'cat many rooms.csv.gz many | rarea -j 2' 68.84
}

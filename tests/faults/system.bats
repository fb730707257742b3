#!/usr/bin/env bats
# Every command through one table of faults. Nobody may be watching, so failure is loud and leaves nothing half done.
# bats file_tags=plain
load ../support/common

# What a command needs besides its input. One that is named in neither function reads rooms.csv as it is.
reader() {
	case $1 in
	rgen) ;;
	redit) echo 'redit --shift 1' ;;
	rgrid) echo 'rgrid --cells 2' ;;
	reval) echo against_rooms ;;
	rmer) echo 'rmer -c 2,3' ;;
	rtile) echo 'rtile -n 2 -o out' ;;
	*) echo "$1" ;;
	esac
}

# reval with one input, which is standard input unless the last word is a path.
against_rooms() {
	[[ $# != 0 && ${!#} != -* && ${!#} != [0-9] ]] || set -- "$@" -
	reval --counts "$@" rooms.csv
}

# A whole run that writes to standard output.
writer() {
	case $1 in
	rtile) ;;
	rgen) echo 'rgen -s 1' ;;
	rfree) echo 'rfree -z rooms.csv' ;;
	redit) echo 'redit --shift 1 rooms.csv' ;;
	rgrid) echo 'rgrid --cells 2 rooms.csv' ;;
	reval) echo 'reval results.json truth.json' ;;
	rmer) echo 'rmer trees.csv' ;;
	*) echo "$1 rooms.csv" ;;
	esac
}

mapfile -t READERS < <(for name in $COMMANDS; do reader "$name"; done)
mapfile -t WRITERS < <(for name in $COMMANDS; do writer "$name"; done)

@test "a full disk is an error" {
	for command in "${WRITERS[@]}" 'rarea --help'; do
		refuses 'No space' "$command >/dev/full"
	done
}

@test "a closed output is an error" {
	for command in "${WRITERS[@]}" 'rarea --help'; do
		refuses 'standard output' "$command >&-"
	done
}

@test "a failed close is an error" {
	for command in "${WRITERS[@]}" 'rarea --help'; do
		refuses quota "FAIL_CLOSE=1 LD_PRELOAD=$BUILD/faults.so $command >f"
	done
}

@test "a tile that cannot be written leaves no folder" {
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

@test "an empty folder as input is an error" {
	mkdir d
	for command in "${READERS[@]}"; do
		refuses 'no file to read' "$command d"
	done
}

@test "a missing input is an error" {
	for command in "${READERS[@]}"; do
		refuses 'nowhere: No such' "$command nowhere"
	done
}

@test "a closed input is an error" {
	for command in "${READERS[@]}"; do
		refuses 'standard input' "$command <&-"
	done
}

@test "a failed read is an error" {
	for command in "${READERS[@]}"; do
		refuses 'Input/output' "$command /proc/self/mem"
	done
}

@test "a file that shrinks while it is read is an error" {
	for command in "${READERS[@]}"; do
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
			refuses trailing "{ cat rooms.csv.gz; printf '\0x'; } | $command --skip-bad"
		done
	done
}

@test "gzip that is cut short at any byte is an error" {
	gzip -k rooms.csv
	python - <<-EOF
		import os, subprocess
		whole = open("rooms.csv.gz", "rb").read()
		for size in range(1, len(whole)):
		    with open("cut.gz", "wb") as file:
		        file.write(whole[:size])
		    for force in "none", "zlib":
		        done = subprocess.run(["rarea", "--skip-bad", "cut.gz"], env=dict(os.environ, RECTKIT_FORCE=force), capture_output=True)
		        assert done.returncode == 2, (size, force, done)
	EOF
}

@test "without O_TMPFILE, a signal during -o leaves the old file, and no temporary one if it can be caught" {
	mkfifo silent
	exec 8<>silent
	for command in $COMMANDS; do
		case $command in
		rtile) continue ;;
		redit) command='redit --shift 1' ;;
		rgrid) command='rgrid --cells 2' ;;
		reval) command='reval - labels.csv' ;;
		rgen) command='rgen -n 1e12 -z' ;;
		esac
		for signal in INT TERM KILL; do
			mkdir d
			echo old >d/file
			# shellcheck disable=SC2086 # a list of words
			RECTKIT_FORCE=fallback env --default-signal=INT $command -o d/file <silent 3>&- &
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
	eventually 'compgen -G "d/tiles/.rectkit*"'
	kill $!
	wait $! && false
	[ -z "$(ls -A d)" ]
}

@test "a row past 16 MiB is refused in little memory" {
	ulimit -v 500000
	for command in "${READERS[@]}"; do
		refuses ':1: .*16 MiB' "$command -j 2 < <(tr '\0' 1 </dev/zero 2>&-)"
		refuses ':9: .*16 MiB' "$command -j 2 < <(cat rooms.csv; tr '\0' 1 </dev/zero 2>&-)"
		refuses ':9: .*16 MiB' "$command -j 2 --skip-bad < <(cat rooms.csv; printf '\"'; yes 2>&-)"
	done
}

@test "too many columns are refused in little memory" {
	ulimit -v 500000
	for command in "${READERS[@]}"; do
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

#!/usr/bin/env bats
# A command among its surroundings: limits on memory, containers, pipes, long paths and plain terminals.
# bats file_tags=plain
load ../support/common

# The size of the pipe that a command has written to, or read from if its second argument is "in".
pipe_size() {
	python - "$@" <<-'EOF'
		import fcntl, os, subprocess, sys
		command, side, size = sys.argv[1].split(), sys.argv[2], int(sys.argv[3])
		r, w = os.pipe()
		fcntl.fcntl(r, fcntl.F_SETPIPE_SZ, size)
		if side == "in":
		    os.write(w, b"0,0,1,1\n" * int(sys.argv[4]))
		    os.close(w)
		    subprocess.run(command, stdin=r, stdout=subprocess.DEVNULL, check=True)
		else:
		    with subprocess.Popen(command, stdout=w):
		        os.close(w)
		        while os.read(r, 1 << 20):
		            pass
		print(fcntl.fcntl(r, fcntl.F_GETPIPE_SZ))
	EOF
}

@test "a small stream leaves its pipe as it is" {
	gives 'pipe_size "rgen -n 10" out 65536; pipe_size rarea in 65536 10' 65536 65536
}

@test "a stream that fills its pipe widens it" {
	gives 'pipe_size "rgen -n 100k" out 65536; pipe_size rarea in 65536 8192' 262144 262144
}

@test "a wide pipe is never narrowed" {
	gives 'pipe_size "rgen -n 100k" out 1048576' 1048576
}

make_long_folder() {
	long=$(printf 'a-long-folder-name-%s/' $(seq 60))
	mkdir -p "$long"
}

@test "a message about a row keeps the end of a long path" {
	make_long_folder
	rows 0,0,1,1 0,0,x,1 >"${long}bad.csv"
	refuses '\.\.\..*-60/bad\.csv:2: ' "rarea ${long}bad.csv"
}

@test "a message about a whole file keeps the end of a long path" {
	make_long_folder
	refuses '-60/none\.csv: No such' "rarea ${long}none.csv"
	refuses '-60/none/out: No such' "rarea -o ${long}none/out rooms.csv"
	refuses '-60/none: No such' "rgen -n 50k -s 1 >f; rarea -S 100K -T ${long}none f"
	refuses '-60/plan\.jpg" is not' "rplot -o ${long}plan.jpg rooms.csv"
	touch "${long}notes"
	refuses '-60/?: holds "notes"' "rtile -n 2 -o $long rooms.csv"
}

@test "a hint fits behind a long path" {
	make_long_folder
	rows p,q,r,s,last 0,0,1,1,2 >"${long}odd.csv"
	refuses '-60/odd\.csv.*--columns.*last' "rarea ${long}odd.csv"
}

@test "a long path is cut between characters, and its control codes are escaped" {
	refuses '\.\.\.(é)+/\\x1bx: No such' "rarea none/$(printf 'é%.0s' $(seq 120))/"$'\033'x
}

needs_pid_namespace() {
	unshare -pf true 2>/dev/null || skip 'making a PID namespace needs root'
}

@test "as process 1, a command ends on a fatal signal and leaves no output" {
	needs_pid_namespace
	mkfifo silent
	exec 8<>silent
	for command in $COMMANDS; do
		case $command in
		redit) command='redit --shift 1' ;;
		reval) command='reval - labels.csv' ;;
		rgen) command='rgen -n 1e12 -z' ;;
		rgrid) command='rgrid --cells 2' ;;
		rtile) command='rtile -n 2' ;;
		esac
		for signal in TERM INT HUP PWR RTMIN+3; do
			mkdir d
			number=$(kill -l "$signal")
			# shellcheck disable=SC2086 # a list of words
			unshare -pf --kill-child env --default-signal $command -o d/out <silent 3>&- 8>&- &
			eventually "child=\$(pgrep -P $! -x ${command%% *}) && catches \$child $number"
			# shellcheck disable=SC2154 # set just above
			kill -"$signal" "$child"
			eventually "! kill -0 $child 2>/dev/null"
			wait $! || status=$?
			[ "$status" = $((128 + number)) ]
			rmdir d
		done
	done
}

# catches PID SIGNAL: the process has a handler for it.
catches() {
	((0x$(sed -n 's/^SigCgt:\t//p' "/proc/$1/status") >> ($2 - 1) & 1))
}

@test "as process 1, a command ends quietly on a closed pipe" {
	needs_pid_namespace
	for action in default ignore; do
		gives "unshare -pf env --$action-signal=PIPE rgen -n 1e9 | true; echo \${PIPESTATUS[0]}" 141
	done
}

@test "many threads fit under ulimit -v and ulimit -d, and give the same answer" {
	rgen -n 300k -s 1 -b 1e7,1e7 --size 1:2000 >f
	head -n 20000 f >few
	for command in 'rarea f' 'rinter --pairs -z f' 'rinter -u f few' 'rfree --largest few' 'rmer -c 1,2 few' \
		'rgen -n 2m -s 1 -z' 'rplot f' 'rtile -n 4 -o tiles f'; do
		$command -j 1 >wanted
		for limit in -v -d; do
			(ulimit "$limit" 200000 && $command -j 64) | cmp - wanted
		done
	done
}

@test "ulimit -d sets the default of --memory" {
	rgen -n 3m -s 1 -b 1e7,1e7 --size 1:2000 >f
	warns 'temporary files' '(ulimit -d 65536; rarea --verbose f)' "$(rarea f)"
}

# Runs a command that sees a cgroup of version 2 with this memory.max and memory.high.
in_mock_cgroup() {
	# shellcheck disable=SC2016 # for the inner shell
	unshare -m sh -c 'mount -t tmpfs none /sys/fs/cgroup && echo "$1" >/sys/fs/cgroup/memory.max &&
		echo "$2" >/sys/fs/cgroup/memory.high && shift 2 && exec "$@"' sh "$@"
}

@test "the lower of a cgroup's memory.max and memory.high sets the default of --memory" {
	grep -q '^0::' /proc/self/cgroup || skip 'the kernel has no cgroups of version 2'
	in_mock_cgroup max max true 2>/dev/null || skip 'making a mount namespace needs root'
	rgen -n 200k -s 1 >f
	for limits in 'max 2097152' '2097152 max' '1073741824 2097152' '2097152 1073741824'; do
		warns 'temporary files' "in_mock_cgroup $limits rarea --verbose f" "$(rarea f)"
	done
}

@test "on a dumb terminal, blanks erase the progress bar before a message" {
	: >bar
	# shellcheck disable=SC2094 # the writer waits for what the reader draws
	{ rgen -s 1 && eventually 'grep -q reading bar' && echo 0,0,x,1; } | TERM=dumb rarea --progress 2>bar || true
	grep -qE $'reading.*\r {79}\rrarea: .*"x"' bar
	run ! grep -q $'\033' bar
}

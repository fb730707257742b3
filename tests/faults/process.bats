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

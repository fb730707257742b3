#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives and refuses expand their commands themselves
# The edges of gzip, with ISA-L and with zlib.
load ../support/common

@test "zeros after gzip are padding" {
	gzip <rooms.csv >plain
	rinter -v -z rooms.csv >blocked
	for force in none zlib small; do
		for zeros in 1 2 7 512 200000; do
			for file in plain blocked; do
				gives "head -c $zeros /dev/zero | cat $file - | RECTKIT_FORCE=$force rarea" 68.84
			done
		done
	done
}

@test "zeros between gzip members are an error" {
	refuses trailing '{ gzip <rooms.csv; head -c 100000 /dev/zero; gzip <rooms.csv; } | rarea'
}

@test "BGZF without its last block is refused, with a way to read it" {
	rinter -v -z rooms.csv | head -c -28 >f
	refuses 'truncated.*gzip -dc' 'rarea f'
	refuses 'truncated.*gzip -dc' 'head -c 512 /dev/zero | cat f - | rarea'
	gives 'gzip -dc f | rarea' 68.84
}

@test "BGZF ends with the block that its specification gives" {
	gives 'rgen -z | tail -c 28 | od -An -v -tx1 | tr -d " \n"' 1f8b08040000000000ff0600424302001b0003000000000000000000
}

@test "both compressors keep text that does not compress" {
	python - >f <<-'EOF'
		import random, sys
		random.seed(1)
		letters = bytes(range(48, 256))
		sys.stdout.buffer.write(b"x1,y1,x2,y2,n\n0,0,1,1," + bytes(random.choices(letters, k=200000)) + b"\n")
	EOF
	for force in none zlib; do
		RECTKIT_FORCE=$force rinter -v -z f | gzip -dc | cmp - f
	done
}

@test "the two compressors give about the same size" {
	[ "$(rgen -n 50k -s 1 -z | wc -c)" -lt $(($(RECTKIT_FORCE=zlib rgen -n 50k -s 1 -z | wc -c) * 11 / 10)) ]
}

@test "a compressed picture is one member, at any thread count" {
	rgen -n 20k -s 1 >f
	rplot -j 1 f -o p.svgz
	rplot -j 3 -z f | cmp - p.svgz
	python -c 'import sys, zlib; sys.stdout.buffer.write(zlib.decompressobj(31).decompress(sys.stdin.buffer.read()))' \
		<p.svgz | cmp - <(rplot f)
}

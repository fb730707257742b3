#!/usr/bin/env bats
# shellcheck disable=SC2016,SC2094 # gives and refuses expand their commands; some read and write one file on purpose
# What -o does to files, descriptors and rights. RECTKIT_FORCE=fallback does without O_TMPFILE.
load ../support/common

# Runs a command as user and group 54321, from a copy that this user can reach.
as_stranger() {
	cp "$BUILD/bin/$1" .
	setpriv --reuid 54321 --regid 54321 --clear-groups "./$1" "${@:2}"
}

needs_stranger() {
	chmod 755 .
	needs root setpriv --reuid 54321 --regid 54321 --clear-groups true
}

@test "-o writes to a descriptor at its position, by any name" {
	ln -s /dev/stdout link
	ln -s /dev/fd descriptors
	for name in link /dev/fd/1 /dev//fd/./7 descriptors/7 /proc/self/fd/7 /dev/stderr; do
		{ echo before && rarea rooms.csv -o "$name" 7>&1 2>&1 && echo after; } >log
		gives 'cat log' before 68.84 after
	done
}

@test "-o appends to the descriptor of another process" {
	echo before >log
	exec 7>>log
	rarea rooms.csv -o "/proc/$BASHPID/fd/7"
	echo after >&7
	gives 'cat log' before 68.84 after
}

@test "-o refuses a descriptor that is closed or only for reading" {
	refuses 'Bad file' 'rarea rooms.csv -o /dev/fd/77'
	refuses 'Bad file' 'rarea rooms.csv -o /dev/fd/7 7<labels.csv'
}

@test "-o keeps an ACL" {
	install -m 600 /dev/null file
	needs ACLs setfacl -m u:54321:rw file
	getfacl -n file >before
	for force in none fallback; do
		RECTKIT_FORCE=$force rarea rooms.csv -o file
		getfacl -n file | diff before -
	done
}

@test "-o makes a new file under the default ACL" {
	mkdir d
	needs ACLs setfacl -d -m u:54321:rw,o::- d
	touch d/usual
	for force in none fallback; do
		RECTKIT_FORCE=$force rarea rooms.csv -o "d/$force"
		diff <(getfacl -cn d/usual) <(getfacl -cn "d/$force")
	done
}

@test "-o does not give an old file the default ACL" {
	mkdir d
	install -m 640 /dev/null d/file
	needs ACLs setfacl -d -m u:54321:rw d
	rarea rooms.csv -o d/file
	gives 'getfacl -cn d/file' user::rw- group::r-- other::---
}

@test "-o leaves the old contents to other hard links" {
	echo old >file
	ln file other
	rarea rooms.csv -o file
	gives 'cat file other' 68.84 old
}

@test "-o copies into a bind mount" {
	mkdir d
	touch d/file
	needs 'the right to mount' unshare -m mount --bind rooms.csv d/file
	for force in none fallback; do
		seq 100000 >behind
		RECTKIT_FORCE=$force unshare -m sh -c 'mount --bind behind d/file && rgen -n 9k -s 1 -o d/file'
		rgen -n 9k -s 1 | cmp - behind
		gives 'ls -A d' file
	done
}

@test "-o leaves a bind mount whole if the result does not fit" {
	mkdir small
	touch file
	needs 'the right to mount' unshare -m mount -t tmpfs none small
	warns 'No space' "unshare -m sh -c 'mount -t tmpfs -o size=16k none small && echo old >small/file &&
		mount --bind small/file file && ! rgen -n 9k -o file && cat file'" old
}

# bats test_tags=plain
@test "-o copies into a file whose folder is closed, and only after success" {
	needs_stranger
	echo old >file
	chown 54321 file
	refuses 'not a number' 'rows 0,0,1,1 0,0,x,1 | TMPDIR=/tmp as_stranger rarea -o file'
	gives 'cat file; TMPDIR=/tmp as_stranger rarea -o file <rooms.csv; cat file' old 68.84
}

# bats test_tags=plain
@test "-o does not pass a group's rights to another group" {
	needs_stranger
	install -d -o 54321 d
	install -m 660 -o 54321 -g 54322 /dev/null d/file
	gives 'as_stranger rarea -o d/file <rooms.csv; stat -c "%u %g %a" d/file; cat d/file' '54321 54322 660' 68.84
}

# bats test_tags=plain
@test "-o syncs the file before the rename, and the folder after it" {
	needs strace strace -o /dev/null true
	touch file
	strace -y -o calls -e trace=fsync,/^rename rarea rooms.csv -o file
	gives "sed -nE 's/^fsync.*here>.*/folder/p; s/^fsync.*/file/p; s/^rename.*/rename/p' calls" file rename folder
}

@test "with O_TMPFILE, SIGKILL leaves nothing behind" {
	needs O_TMPFILE python -c 'import os; os.open(".", os.O_TMPFILE | os.O_RDWR)'
	mkdir d
	echo old >d/file
	rgen -n 1e12 -z -o d/file 3>&- &
	eventually "readlink /proc/$!/fd/* | grep /here/d/"
	kill -KILL $!
	wait $! && false
	gives 'ls -A d; cat d/file' file old
}

@test "an input that is also the output is refused" {
	cp rooms.csv f
	for command in rarea rinter rfree 'rmer -c 2,3' rplot; do
		refuses 'f: the input is also the output' "$command f >>f"
		refuses 'standard input.* also the output' "$command <f >>f"
		refuses 'also the output' "$command f -o /dev/fd/7 7>>f"
	done
	ln f other
	refuses 'also the output' 'rinter -u rooms.csv f >>other'
	cmp f rooms.csv
}

@test "a device may be both input and output" {
	rarea </dev/null >/dev/null
}

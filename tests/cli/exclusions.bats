#!/usr/bin/env bats
# Options that exclude each other. The pairs come from each command's own tables, through `make probes`.
load ../support/common

# word NAME VALUE: sets word to the option, with a good value of the kind that --help calls VALUE.
word() {
	case $2 in
	-) word=--$1 ;;
	BOX | W,H | X,Y) word=--$1=1,1 ;;
	FORM) word=--$1=xyxy ;;
	LIST) word=--$1=area ;;
	*) word=--$1=1 ;;
	esac
}

# refuses_together COMMAND MESSAGE WORD...
refuses_together() {
	local said status=0
	said=$("$1" "${@:3}" 2>&1 </dev/null) || status=$?
	[[ $status == 2 && $said == "$1: $2 cannot be used together (see $1 --help)" ]] && return
	echo "$1 ${*:3}: exit $status: $said"
	return 1
}

# Each pair, in either order on the command line. Call it through run, which spares it bats' slow tracing.
refuses_every_pair() {
	local one one_value other other_value word first
	"$BUILD/probes/$1" >pairs && [ -s pairs ] || return
	while read -r one one_value other other_value; do
		word "$one" "$one_value"
		first=$word
		word "$other" "$other_value"
		refuses_together "$1" "--$one and --$other" "$first" "$word" || return
		refuses_together "$1" "--$one and --$other" "$word" "$first" || return
	done <pairs
}

# excluded_by COMMAND OPTION: what the tables say cannot go with the option, in order of name.
excluded_by() {
	"$BUILD/probes/$1" | awk -v option="$2" '$1 == option { print $3 } $3 == option { print $1 }' | sort -u | xargs
}

@test "rinter refuses every pair that its tables exclude" {
	run -0 refuses_every_pair rinter
}

@test "every other command refuses every pair that its tables exclude" {
	for source in "$ROOT"/cmd/*.c; do
		name=$(basename "$source" .c)
		[ "$name" = rinter ] || run -0 refuses_every_pair "$name"
	done
}

@test "a mode that lacks a flag excludes the options that go with it" {
	[[ " $(excluded_by rinter touch) " == *" cover "*"subtract "* ]]
	[[ " $(excluded_by rinter output) " == *" check "* ]]
	[[ " $(excluded_by rarea min-depth) " == *" circles "*"deepest "*"histogram "* ]]
	[[ " $(excluded_by rfree pieces) " == *" largest "*" top "* ]]
}

@test "a mode that has the flag does not" {
	[[ " $(excluded_by rinter touch) " != *" degree "* ]]
	[[ " $(excluded_by rarea min-depth) " != *" outline "* ]]
	[[ " $(excluded_by rfree pieces) " != *" count "* ]]
}

@test "code that asks for an option which its command lacks aborts" {
	ulimit -c 0
	run -134 "$BUILD/probes/rmer" foreign
	[[ $output == *command_has* ]]
}

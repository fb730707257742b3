#!/usr/bin/env bats
# The command line, and the manual that describes it.
load ../support/common

COMMANDS='rarea rfree rgen rinter rmer rplot rtile'

options_in_help() {
	"$1" --help | sed -nE 's/^  (-.,|   ) (--[a-z-]+) .*/\2/p' | sort
}

@test "--help and --version answer on standard output" {
	for command in $COMMANDS; do
		gives "$command --version | cut -d' ' -f1,2; $command -h | grep -c ^Examples" "$command (rectkit)" 1
		[ "$($command --help | wc -L)" -le 80 ]
	done
}

@test "--help, the man pages and the completions have just the options that are accepted" {
	# shellcheck source=/dev/null
	source "$ROOT/man/completions/rectkit.bash"
	all=$(for command in $COMMANDS; do options_in_help "$command"; done | sort -u)
	for command in $COMMANDS; do
		diff <(options_in_help "$command") <(for option in $all; do
			[[ $("$command" "$option=" --no-such 2>&1) == *"unknown option $option"* ]] || echo "$option"
		done)
		_rectkit "$command" -- "$command"
		diff <(options_in_help "$command") <(rows "${COMPREPLY[@]}" | sort)
		diff <(options_in_help "$command") <(grep -v '^\.Nm ' "$ROOT/man/$command.1" | grep -oE 'Fl -[a-z-]+' | sed 's/Fl /-/' | sort -u |
			if [ "$command" = rtile ]; then grep -vxE -- '--(histogram|touch|inside|check)'; else cat; fi)
	done
}

@test "the completions are up to date" {
	# shellcheck disable=SC2086 # a list of words
	sh "$ROOT/man/completions/generate.sh" . $COMMANDS
	cmp rectkit.bash "$ROOT/man/completions/rectkit.bash"
	cmp _rectkit "$ROOT/man/completions/_rectkit"
	zsh -n _rectkit
}

@test "the examples in the manual and the README do what they say" {
	for page in "$ROOT"/man/*.[157] "$ROOT/README.md"; do
		python "$ROOT/tests/support/examples.py" "$page"
	done
	cmp plan.svg "$ROOT/man/plan.svg"
}

@test "the examples in --help run" {
	for command in $COMMANDS; do
		"$command" --help | sed '1,/^Examples/d' >examples
		bash -eo pipefail examples >/dev/null
	done
}

@test "the demonstration runs" {
	cd "$ROOT"
	run -0 sh tests/support/demo.sh
	for command in $COMMANDS; do [[ $output == *"$command "* ]]; done
}

@test "options take their values in all the usual ways" {
	cp rooms.csv ./-r
	gives 'rarea -Hmcount rooms.csv; rarea rooms.csv --measure=count -H; rarea -H -m count -- -r' 7 7 7
}

@test "a mistyped word suggests the nearest, and is never taken for it" {
	refuses 'did you mean --histogram' 'rarea --histogarm'
	refuses 'did you mean --histogram' 'rarea --hist'
	refuses 'did you mean perimeter' 'rarea -m perimiter'
	refuses 'needs a value' 'rarea -m'
	refuses 'takes no value' 'rarea --pieces=yes'
}

@test "a combination that means nothing names both options" {
	while read -r command one other value; do
		refuses "(${one%=*}.*${other%=*}|${other%=*}.*${one%=*})" "$command $one $other $value"
	done <<-EOF
		rarea --pieces --outline
		rarea --pieces --measure=area
		rarea --histogram --min-depth=2
		rarea --min-depth=2 --measure=count
		rarea --circles --inclusive
		rarea --circles --measure=depth
		rarea --box=1,1 --box-columns=w,h
		rinter --count --merge
		rinter --count --iou
		rinter --degree --id=name
		rinter --cover --touch
		rinter --check --output=f
		rinter --quiet --verbose
		rfree --count --largest
		rfree --count --area
		rfree --pieces --min-width=1
		rgen --points --size=1:2
		rgen --layout=grid --size=1:2
	EOF
	refuses 'two files' 'rinter --best iou rooms.csv'
	refuses 'single file' 'rinter --merge rooms.csv rooms.csv'
	refuses 'unknown option' 'rmer --inclusive'
}

@test "a bad value is misuse" {
	for words in 'rarea -j 0' 'rarea -b 1,2,3' 'rarea -b 5,5,1,1' 'rarea -S 1X' 'rarea -c a,b,c' 'rarea --min-depth 0' 'rarea -d ab' \
		'rinter --min-iou 1.5' 'rinter --within -1' 'rinter - -' 'rfree --shard 3/2' 'rfree --top 0' 'rfree --at 1' 'rplot --canvas 5,5' \
		'rtile -n 2' 'rgen -n 1.5' 'rgen --size 5:1' 'rgen --size 2000:3000' 'rgen -b 0,0' 'rgen -b 1e9,1 --digits 9' \
		'rgen -n 101 -b 10,10 --layout parcels' 'rgen --shard 1/2' 'rgen file'; do
		refuses 'see r[a-z]+ --help' "$words"
	done
}

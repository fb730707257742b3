#!/usr/bin/env bats
# The command line.
load ../support/common

@test "options take their values in all the usual ways" {
	cp rooms.csv ./-r
	gives 'rarea -Hmcount rooms.csv; rarea rooms.csv --measure=count -H; rarea -H -m count -- -r' 7 7 7
}

@test "a mistyped word suggests the nearest, and is never taken for it" {
	refuses 'did you mean --histogram' 'rarea --histogarm'
	refuses 'did you mean --histogram' 'rarea --hist'
	refuses 'did you mean perimeter' 'rarea -m perimiter'
}

@test "an option that lacks its value is misuse" {
	refuses 'needs a value' 'rarea -m'
}

@test "a value for an option that takes none is misuse" {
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
}

@test "a bad value is misuse" {
	for words in 'rarea -j 0' 'rarea -b 1,2,3' 'rarea -b 5,5,1,1' 'rarea -S 1X' 'rarea -c a,b,c' 'rarea --min-depth 0' 'rarea -d ab' \
		'rinter --min-iou 1.5' 'rinter --within -1' 'rinter - -' 'rfree --shard 3/2' 'rfree --top 0' 'rfree --at 1' 'rplot --canvas 5,5' \
		'rtile -n 2' 'rgen -n 1.5' 'rgen --size 5:1' 'rgen --size 2000:3000' 'rgen -b 0,0' 'rgen -b 1e9,1 --digits 9' \
		'rgen -n 101 -b 10,10 --layout parcels' 'rgen --shard 1/2' 'rgen file'; do
		refuses 'see r[a-z]+ --help' "$words"
	done
}

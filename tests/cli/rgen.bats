#!/usr/bin/env bats
# shellcheck disable=SC2016 # gives and refuses expand their commands themselves
load ../support/common

# These sums are a promise: a seed gives the same bytes in every release. Never change one.
@test "each layout's bytes are pinned" {
	while read -r layout sum; do
		gives "{ rgen -s 1 -n 999 --layout $layout; rgen -s 18446744073709551615 -n 999 -b -5,0.5,7e6,90 --digits 4 --layout $layout
			rgen -s 2 -n 999 --points --with-id --groups 7 --layout $layout; } | cksum" "$sum"
	done <<-EOF
		uniform 1648187199 70348
		corners 499392554 70058
		gaussian 2003500254 71373
		clusters 3593522030 70904
		diagonal 1568938332 71037
		sierpinski 399422191 69780
		mixed 1355548665 70196
		wires 3228070245 70336
		parcels 3245825294 69651
		grid 31865083 61507
		nested 284682635 69982
		cross 156387036 54163
		staircase 1030908828 66446
	EOF
}

@test "every layout stays in the box, with positive areas" {
	for layout in uniform corners gaussian clusters diagonal sierpinski mixed wires parcels grid nested cross staircase; do
		rgen -s 5 -n 14 -b -3,-3,11,12 -H --layout $layout >f
		gives "awk -F, '\$1 >= -3 && \$2 >= -3 && \$3 <= 11 && \$4 <= 12 && \$1 < \$3 && \$2 < \$4' f | wc -l" 14
	done
}

@test "sides keep to their range, both ends included" {
	for layout in uniform gaussian mixed wires; do
		rgen -s 1 -n 9000 -H --digits 1 --width 0.15:0.4 --height 2 --layout $layout >f
		gives "awk -F, '{ print \$3 - \$1, \$4 - \$2 }' f | sort -u" '0.2 2' '0.3 2' '0.4 2'
	done
}

@test "parcels never overlap" {
	gives 'for n in 1 7 500 900; do rgen -s 1 -n $n -b 30,30 --layout parcels | rinter --count; done' 0 0 0 0
}

@test "a grid covers the box once" {
	gives 'rgen -n 100 --layout grid | rarea -H -m area,sum' 1000000,1000000
}

@test "nested rectangles all cover one place" {
	gives 'rgen -n 100 --layout nested | rarea -H -m depth' 100
}

@test "in a cross, each of one half meets each of the other" {
	gives 'rgen -n 201 --layout cross | rinter --count' 10100
}

@test "a staircase leaves a quadratic number of free rectangles" {
	[ "$(rgen -n 200 --layout staircase | rfree --count)" -ge 10000 ]
}

@test "the shards together are the whole" {
	cmp <(rgen -s 1 -n 10001 -H --with-id) <(for k in 1 2 3; do rgen -s 1 -n 10001 -H --with-id --shard $k/3; done)
}

@test "a shard costs only its share" {
	gives 'rgen -s 1 -n 4e9 --with-id -H --shard 4e9/4e9 | cut -d, -f1' 4000000000
}

@test "--verbose gives the seed that was drawn" {
	rgen --verbose >a 2>said
	rgen -s "$(sed -n 's/.*seed //p' said)" | cmp - a
}

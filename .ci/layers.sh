#!/bin/sh
# Fails if a file of lib/ includes a header of a higher layer, or lies in a folder that is no layer.
set -eu

# From the lowest to the highest. lib/README.md says what each is for.
LAYERS='base number io geom table formats input spill draw modes cli'

find "${1:-lib}" -name '*.[ch]' -exec awk -v layers="$LAYERS" -v root="${1:-lib}/" '
	BEGIN { for (count = split(layers, names); count; count--) height[names[count]] = count }
	FNR == 1 {
		own = substr(FILENAME, length(root) + 1)
		sub(/\/.*/, "", own)
		if (!(own in height)) { print FILENAME ": " own " is not a layer"; failed = 1 }
	}
	/^#include "/ {
		split($2, parts, /["\/]/)
		if (!(parts[2] in height) || height[parts[2]] > height[own]) {
			print FILENAME ":" FNR ": " own " may not include " $2
			failed = 1
		}
	}
	END { exit failed }' {} +

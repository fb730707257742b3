#!/usr/bin/env bats
# The patches in this folder must leave the address sanitizer able to see every kind of mistake.
load ../support/common

setup_file() {
	[ -d "$BUILD/faulty" ] || return 0
	clang -fsanitize=address -no-pie "$BUILD/../sanitizer.o" \
		-Wl,--wrap=dl_iterate_phdr,--wrap=_ZN11__sanitizer13internal_mmapEPvmiiiy -x c - -o "$BATS_FILE_TMPDIR/mistake" <<-'END'
			#include <stdlib.h>
			char *blocks[500];
			int main(int argc, char **argv)
			{
				for (int i = 0; i < 500; i++)
					blocks[i] = malloc(20000);
				free(blocks[400]);
				switch (argv[1][0]) {
				case 'l': blocks[0] = NULL; break;
				case 'f': return blocks[400][0];
				case 'o': return blocks[499][150000];
				}
			}
		END
}

mistake() {
	needs 'the address sanitizer' test -d "$BUILD/faulty"
	run "$BATS_FILE_TMPDIR/mistake" "$1"
}

@test "a block that a global variable holds is no leak" {
	mistake none
	[[ $status == 0 && -z $output ]]
}

@test "a lost block is a leak" {
	mistake leak
	[[ $output == *'20000 byte(s) leaked'* ]]
}

@test "a use after free shows in a huge page" {
	mistake freed
	[[ $output == *heap-use-after-free* ]]
}

@test "an access far beyond the last block shows in a huge page" {
	mistake overrun
	[[ $output == *'ERROR: AddressSanitizer'* ]]
}

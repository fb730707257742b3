/* rinter --pairs: the table of pairs without their intersections. */
#include "modes/inter/pair_table.h"

const struct inter_mode inter_pairs_mode = {
	.option = {.name = "pairs", .help = "only the ids: a,b"},
	.flags = WRITES_OUTPUT | NEEDS_IDS | NEEDS_PARTNER_IDS | LISTS_PAIRS | CAN_JOIN_TWO | CAN_SPILL | TAKES_TILE |
		 TAKES_GAP,
	.columns = "a,b",
	.batch = put_pair_table,
};

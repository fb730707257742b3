/* rinter --none: the rows that have no partner. */
#include "modes/inter/partner_counts.h"
#include "modes/rows.h"

static bool has_no_partner(const void *degrees, size_t row)
{
	return ((const uint32_t *)degrees)[row] == 0;
}

static bool put_unpaired_rows(const struct join *join)
{
	const uint32_t *degrees = join_partner_counts(join);

	return degrees && put_rows(join->out, join->a, (struct row_report){.keep = has_no_partner, .context = degrees});
}

const struct inter_mode inter_none_mode = {
	.option = {.name = "none", .letter = 'v', .help = "the rows of A that have none"},
	.flags = WRITES_OUTPUT | NEEDS_ROWS | CAN_JOIN_TWO | TAKES_GAP,
	.batch = put_unpaired_rows,
};

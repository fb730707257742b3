#include "geom/rect_soa.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "base/sort.h"

/* These are round estimates. They change the speed, and never a result. */
enum {
	LEAST_TO_SAMPLE = 256, /* fewer rectangles are scanned quickly either way */
	RECTS_PER_TRIAL = 16,  /* one random pair is tried for so many rectangles */
	NOISE_MARGIN = 2,      /* y must win by more trials than this */
};

bool transpose_if_cheaper(struct irect *irects, size_t count)
{
	size_t in_x = 0, in_y = 0,
	       trials = count < tunable(LEAST_TO_SAMPLE, 2) ? 0 : count / tunable(RECTS_PER_TRIAL, 1);

	for (size_t i = 0; i < trials; i++) {
		uint64_t random = scramble(i + 1);
		/* Each half of the random word, scaled to an index below count without a division. */
		struct irect a = irects[item_key(random) * count >> 32], b = irects[item_payload(random) * count >> 32];

		in_x += (size_t)((a.x1 <= b.x2) & (b.x1 <= a.x2));
		in_y += (size_t)((a.y1 <= b.y2) & (b.y1 <= a.y2));
	}
	if (in_x <= in_y + tunable(NOISE_MARGIN, 0))
		return false;
	for (size_t i = 0; i < count; i++)
		irects[i] = irect_transposed(irects[i]);
	return true;
}

uint64_t *order_by_x1(const struct irect *irects, size_t count)
{
	uint64_t *order = scratch_new(count, sizeof *order);

	for (size_t i = 0; order && i < count; i++)
		order[i] = sort_item(key_from_signed(irects[i].x1), i);
	return order && sort_by_key(order, count) ? order : NULL;
}

bool rect_soa_init(struct rect_soa *soa, size_t count)
{
	size_t room = count + 2 * (size_t)LANES;
	int32_t *columns = scratch_new(5 * room, sizeof *columns);

	if (!columns)
		return false;
	*soa = (struct rect_soa){.count = count,
				 .x1 = columns,
				 .y1 = columns + room,
				 .x2 = columns + 2 * room,
				 .y2 = columns + 3 * room,
				 .tags = (uint32_t *)columns + 4 * room};
	for (size_t at = count; at < room; at++) {
		rect_soa_put(soa, at, (struct irect){INT32_MAX, INT32_MAX - 1, INT32_MIN, INT32_MIN + 1});
		soa->tags[at] = 0;
	}
	return true;
}

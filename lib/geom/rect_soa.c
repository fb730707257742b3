#include "geom/rect_soa.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "base/sort.h"

bool transpose_if_cheaper(struct irect *irects, size_t count)
{
	size_t in_x = 0, in_y = 0, trials = count < tunable(256, 2) ? 0 : count / tunable(16, 1);

	for (size_t i = 0; i < trials; i++) {
		uint64_t random = scramble(i + 1);
		struct irect a = irects[item_key(random) * count >> 32], b = irects[item_payload(random) * count >> 32];

		in_x += (size_t)((a.x1 <= b.x2) & (b.x1 <= a.x2));
		in_y += (size_t)((a.y1 <= b.y2) & (b.y1 <= a.y2));
	}
	if (in_x <= in_y + tunable(2, 0))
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
	*soa = (struct rect_soa){
		count, columns, columns + room, columns + 2 * room, columns + 3 * room, (uint32_t *)columns + 4 * room};
	for (size_t at = count; at < room; at++) {
		rect_soa_put(soa, at, (struct irect){INT32_MAX, INT32_MAX - 1, INT32_MIN, INT32_MIN + 1});
		soa->tags[at] = 0;
	}
	return true;
}

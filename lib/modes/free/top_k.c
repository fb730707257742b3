#include "modes/free/top_k.h"

struct ranked_box ranked_box(struct box box, struct amount area)
{
	uint64_t bits;

	memcpy(&bits, &area.real, sizeof bits); /* positive doubles are ordered as their bits are */
	return (struct ranked_box){area.exact ? area.units : bits, box};
}

static uint128 corners_in_order(struct box box)
{
	return (uint128)((uint64_t)box.x1 << 32 | (uint32_t)box.y1) << 64 | (uint64_t)box.x2 << 32 | (uint32_t)box.y2;
}

static bool is_worse(const struct ranked_box *a, const struct ranked_box *b)
{
	return a->area != b->area ? a->area < b->area : corners_in_order(a->box) > corners_in_order(b->box);
}

static void replace_worst(struct ranked_box *heap, size_t count, struct ranked_box candidate)
{
	size_t at = 0;

	for (size_t child; (child = 2 * at + 1) < count; at = child) {
		child += child + 1 < count && is_worse(&heap[child + 1], &heap[child]);
		if (!is_worse(&heap[child], &candidate))
			break;
		heap[at] = heap[child];
	}
	heap[at] = candidate;
}

bool best_offer(struct best *best, struct ranked_box candidate)
{
	size_t at = best->boxes.count;

	if (at == best->most) {
		if (is_worse(best->boxes.items, &candidate))
			replace_worst(best->boxes.items, at, candidate);
		return true;
	}
	if (!vector_push(&best->boxes, candidate))
		return false;
	struct ranked_box *heap = best->boxes.items;
	for (; at && is_worse(&candidate, &heap[(at - 1) / 2]); at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = candidate;
	return true;
}

void best_sort(struct best *best)
{
	for (size_t count = best->boxes.count; count-- > 1;) {
		struct ranked_box last = best->boxes.items[count];

		best->boxes.items[count] = best->boxes.items[0];
		replace_worst(best->boxes.items, count, last);
	}
}

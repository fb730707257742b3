/* Selects the K largest of a stream with a bounded binary heap, and orders them by heapsort.
 *
 * No entry is worse than its parent, so the root is the one that a better candidate replaces. Of equal sizes the one
 * with the lower x1 is better, then y1, x2 and y2. That order is total, so the choice does not depend on the order of
 * the offers, nor on the number of threads. An offer costs O(log K), and O(1) if it is turned down. */
#include "modes/free/top_k.h"

#include "base/invariant.h"

struct ranked_rect ranked_rect(struct irect irect, struct amount area)
{
	uint64_t bits;

	memcpy(&bits, &area.real, sizeof bits); /* positive doubles are ordered as their bits are */
	return (struct ranked_rect){.size = area.exact ? area.units : bits, .irect = irect};
}

static uint128 corners_in_order(struct irect irect)
{
	return (uint128)((uint64_t)irect.x1 << 32 | (uint32_t)irect.y1) << 64 | (uint64_t)irect.x2 << 32 |
	       (uint32_t)irect.y2;
}

static bool is_worse(const struct ranked_rect *a, const struct ranked_rect *b)
{
	return a->size != b->size ? a->size < b->size : corners_in_order(a->irect) > corners_in_order(b->irect);
}

static void replace_worst(struct ranked_rect *heap, size_t count, struct ranked_rect candidate)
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

bool top_k_offer(struct top_k *best, struct ranked_rect candidate)
{
	size_t at = best->entries.count;

	ASSERT(best->most > 0 && at <= best->most);
	if (at == best->most) {
		if (is_worse(best->entries.items, &candidate))
			replace_worst(best->entries.items, at, candidate);
		return true;
	}
	if (!vector_push(&best->entries, candidate))
		return false;
	struct ranked_rect *heap = best->entries.items;
	for (; at && is_worse(&candidate, &heap[(at - 1) / 2]); at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = candidate;
	return true;
}

void top_k_sort(struct top_k *best)
{
	for (size_t count = best->entries.count; count-- > 1;) {
		struct ranked_rect last = best->entries.items[count];

		ASSERT(!is_worse(&last, best->entries.items));
		best->entries.items[count] = best->entries.items[0];
		replace_worst(best->entries.items, count, last);
	}
}

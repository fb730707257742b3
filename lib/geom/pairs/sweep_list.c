#include "base/scratch.h"
#include "base/sort.h"
#include "geom/pairs/break_ties.h"
#include "geom/pairs/sweep.h"

/* A priority search tree of y intervals. An entry is a sort item (y2, y1) and lies on the path to leaf y1, below
 * every entry that reaches higher. 0 is an empty node, and has nothing below it. */
struct heap {
	uint64_t *nodes;
	unsigned height;
};

static size_t child_towards(size_t node, uint64_t entry, unsigned height)
{
	return 2 * node + (item_payload(entry) >> (height - 1) & 1);
}

static void heap_add(struct heap heap, uint64_t entry)
{
	size_t node = 1;

	for (unsigned height = heap.height; heap.nodes[node]; node = child_towards(node, entry, height--)) {
		uint64_t resident = heap.nodes[node];

		heap.nodes[node] = MAX(resident, entry);
		entry = MIN(resident, entry);
	}
	heap.nodes[node] = entry;
}

static void heap_remove(struct heap heap, uint64_t entry)
{
	size_t node = 1;
	unsigned height = heap.height;

	while (heap.nodes[node] != entry)
		node = child_towards(node, entry, height--);
	for (; height && heap.nodes[node]; height--) {
		size_t child = 2 * node + (heap.nodes[2 * node + 1] > heap.nodes[2 * node]);

		heap.nodes[node] = heap.nodes[child];
		node = child;
	}
	heap.nodes[node] = 0;
}

struct search {
	struct irect irect;
	uint32_t index;
	const uint32_t *at_y;
	pair_visitor *visit;
	void *context;
};

static bool heap_search(const uint64_t *nodes, size_t node, unsigned height, const struct search *search)
{
	uint32_t y1 = item_payload(nodes[node]);

	if (item_key(nodes[node]) <= (uint32_t)search->irect.y1 || y1 >> height << height >= (uint32_t)search->irect.y2)
		return true;
	if (y1 < (uint32_t)search->irect.y2 && !search->visit(search->context, search->index, search->at_y[y1]))
		return false;
	return !height || (heap_search(nodes, 2 * node, height - 1, search) &&
			   heap_search(nodes, 2 * node + 1, height - 1, search));
}

static uint64_t heap_entry(struct irect irect)
{
	return sort_item((uint32_t)irect.y2, (size_t)irect.y1);
}

static bool open_box(const struct pair_sweep *sweep, struct heap open[CLASSES], const struct search *search)
{
	struct heap *own = &open[sweep->classes[search->index]];

	for (unsigned other = 0; other < CLASSES; other++)
		if (open[other].nodes && classes_pair(sweep, sweep->classes[search->index], other) &&
		    !heap_search(open[other].nodes, 1, open[other].height, search))
			return false;
	own->height = bit_width(sweep->count - 1);
	if (!own->nodes && !(own->nodes = scratch_zeroed((size_t)2 << own->height, sizeof *own->nodes)))
		return false;
	heap_add(*own, heap_entry(search->irect));
	return true;
}

bool pair_sweep_list(const struct pair_sweep *sweep, pair_visitor *visit, void *context)
{
	const uint32_t *events = break_ties(sweep->irects, sweep->count, BY_OPENS);
	uint32_t *at_y = scratch_new(sweep->count, sizeof *at_y);
	struct heap open[CLASSES] = {{0}};

	if (!events || !at_y)
		return false;
	for (size_t i = 0; i < 2 * sweep->count; i++) {
		uint32_t index = events[i] & ~CLOSES;
		struct irect irect = sweep->irects[index];

		at_y[irect.y1] = index;
		if (events[i] & CLOSES)
			heap_remove(open[sweep->classes[index]], heap_entry(irect));
		else if (!open_box(sweep, open, &(struct search){irect, index, at_y, visit, context}))
			return false;
	}
	return true;
}

#include "geom/pair_sweep.h"

#include "base/scratch.h"
#include "base/sort.h"

/* Rids one axis of ties. Afterwards each low end is a different number below count, each high end is above its low
 * end, and the same boxes overlap as before. Among equal low ends those of flat boxes go first, each closing before
 * the next opens. *order gets the box of each low end, and *closing sort items of the high ends. */
static bool untie_axis(struct box *boxes, size_t count, enum axis axis, uint64_t **order, uint64_t **closing)
{
	int32_t *low = (int32_t *)boxes + axis, *high = low + 2;
	uint64_t *opens = *order = scratch_new(count, sizeof *opens),
		 *closes = *closing = scratch_new(count, sizeof *closes);
	size_t filled = 0, solid = 0;

	if (!opens || !closes)
		return false;
	for (size_t i = 0; i < count; i++)
		if (low[4 * i] == high[4 * i])
			opens[filled++] = sort_item(key_from_signed(low[4 * i]), i);
	for (size_t i = 0; i < count; i++) {
		if (low[4 * i] != high[4 * i]) {
			opens[filled++] = sort_item(key_from_signed(low[4 * i]), i);
			closes[solid++] = sort_item(key_from_signed(high[4 * i]), i);
		}
	}
	if (!sort_by_key(opens, count) || !sort_by_key(closes, solid))
		return false;
	for (size_t rank = 0; rank < count; rank++) {
		low[4 * (size_t)item_payload(opens[rank])] = (int32_t)rank;
		high[4 * (size_t)item_payload(opens[rank])] = (int32_t)rank + 1;
	}
	for (size_t i = 0, opened = 0; i < solid; i++) {
		while (opened < count && item_key(opens[opened]) < item_key(closes[i]))
			opened++;
		high[4 * (size_t)item_payload(closes[i])] = (int32_t)opened;
	}
	for (size_t i = 0; i < count; i++)
		closes[i] = sort_item((uint32_t)high[4 * i], i);
	return sort_by_key(closes, count);
}

/* Box i is the payload of opens[x1], and of at_y[y1]. */
struct events {
	uint64_t *opens, *closes, *at_y;
};

static bool untie(const struct pair_sweep *sweep, struct events *events)
{
	uint64_t *unused;

	return untie_axis(sweep->boxes, sweep->count, AXIS_Y, &events->at_y, &unused) &&
	       untie_axis(sweep->boxes, sweep->count, AXIS_X, &events->opens, &events->closes);
}

static bool classes_pair(const struct pair_sweep *sweep, unsigned a, unsigned b)
{
	return !(a & b & CLASS_FOREIGN) && (!sweep->two_sided || (a ^ b) & CLASS_SIDE);
}

/* Fenwick trees, a counter for each class in a node, of the low and the high y ends of the boxes added. */
struct tally {
	uint32_t (*lows)[CLASSES], (*highs)[CLASSES];
};

static void tally_add(const struct pair_sweep *sweep, struct tally tally, uint32_t index)
{
	for (size_t at = (size_t)sweep->boxes[index].y1 + 1; at <= sweep->count; at += at & -at)
		tally.lows[at][sweep->classes[index]]++;
	for (size_t at = (size_t)sweep->boxes[index].y2; at <= sweep->count; at += at & -at)
		tally.highs[at][sweep->classes[index]]++;
}

/* How many of those added could pair with the box and overlap it in y. */
static uint32_t tally_partners(const struct pair_sweep *sweep, struct tally tally, uint32_t index)
{
	uint32_t counts[CLASSES] = {0}, partners = 0;

	for (size_t at = (size_t)sweep->boxes[index].y2; at; at &= at - 1)
		for (unsigned other = 0; other < CLASSES; other++)
			counts[other] += tally.lows[at][other];
	for (size_t at = (size_t)sweep->boxes[index].y1; at; at &= at - 1)
		for (unsigned other = 0; other < CLASSES; other++)
			counts[other] -= tally.highs[at][other];
	for (unsigned other = 0; other < CLASSES; other++)
		partners += classes_pair(sweep, sweep->classes[index], other) ? counts[other] : 0;
	return partners;
}

static bool tally_init(struct tally *tally, size_t count)
{
	tally->lows = scratch_zeroed(count + 1, sizeof *tally->lows);
	tally->highs = scratch_zeroed(count + 1, sizeof *tally->highs);
	return tally->lows && tally->highs;
}

/* A box's partners are those opened before it closes, less those closed before it opens. */
bool pair_sweep_degrees(const struct pair_sweep *sweep, uint32_t *degrees)
{
	struct events events;
	struct tally opened, closed;

	if (!untie(sweep, &events) || !tally_init(&opened, sweep->count) || !tally_init(&closed, sweep->count))
		return false;
	for (size_t x = 0, next_close = 0; x < sweep->count; x++) {
		uint32_t index = item_payload(events.opens[x]);

		degrees[index] = 0 - tally_partners(sweep, closed, index) -
				 classes_pair(sweep, sweep->classes[index], sweep->classes[index]);
		tally_add(sweep, opened, index);
		for (; next_close < sweep->count && item_key(events.closes[next_close]) == x + 1; next_close++) {
			index = item_payload(events.closes[next_close]);
			degrees[index] += tally_partners(sweep, opened, index);
			tally_add(sweep, closed, index);
		}
	}
	return true;
}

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
	struct box box;
	uint32_t index;
	const uint64_t *at_y;
	pair_visitor *visit;
	void *context;
};

static bool heap_search(const uint64_t *nodes, size_t node, unsigned height, const struct search *search)
{
	uint32_t y1 = item_payload(nodes[node]);

	if (item_key(nodes[node]) <= (uint32_t)search->box.y1 || y1 >> height << height >= (uint32_t)search->box.y2)
		return true;
	if (y1 < (uint32_t)search->box.y2 &&
	    !search->visit(search->context, search->index, item_payload(search->at_y[y1])))
		return false;
	return !height || (heap_search(nodes, 2 * node, height - 1, search) &&
			   heap_search(nodes, 2 * node + 1, height - 1, search));
}

static uint64_t heap_entry(struct box box)
{
	return sort_item((uint32_t)box.y2, (size_t)box.y1);
}

bool pair_sweep_list(const struct pair_sweep *sweep, pair_visitor *visit, void *context)
{
	struct events events;
	struct heap open[CLASSES] = {{0}};

	if (!untie(sweep, &events))
		return false;
	for (size_t x = 0, next_close = 0; x < sweep->count; x++) {
		uint32_t index = item_payload(events.opens[x]);
		struct search search = {sweep->boxes[index], index, events.at_y, visit, context};
		struct heap *own = &open[sweep->classes[index]];

		for (unsigned other = 0; other < CLASSES; other++)
			if (open[other].nodes && classes_pair(sweep, sweep->classes[index], other) &&
			    !heap_search(open[other].nodes, 1, open[other].height, &search))
				return false;
		own->height = bit_width(sweep->count - 1);
		if (!own->nodes && !(own->nodes = scratch_zeroed((size_t)2 << own->height, sizeof *own->nodes)))
			return false;
		heap_add(*own, heap_entry(search.box));
		for (; next_close < sweep->count && item_key(events.closes[next_close]) == x + 1; next_close++) {
			index = item_payload(events.closes[next_close]);
			heap_remove(open[sweep->classes[index]], heap_entry(sweep->boxes[index]));
		}
	}
	return true;
}

/* A segment tree over y. The open boxes that span a node all overlap, so one stands for them. Once a box has been
 * linked to all that is open under a node, it stands for all of that, until a new box lands there. */
struct link_node {
	int32_t spanned_until, occupied_until;
	uint32_t spanning, standing_for_all; /* the second is an index + 1, or 0 */
};

static bool link_all_under(struct link_node *nodes, size_t node, unsigned height, const struct search *search)
{
	struct link_node *here = &nodes[node];
	uint32_t known = here->standing_for_all;

	here->standing_for_all = search->index + 1;
	if (here->occupied_until <= search->box.x1)
		return true;
	if (known)
		return search->visit(search->context, search->index, known - 1);
	if (here->spanned_until > search->box.x1 && !search->visit(search->context, search->index, here->spanning))
		return false;
	return !height || (link_all_under(nodes, 2 * node, height - 1, search) &&
			   link_all_under(nodes, 2 * node + 1, height - 1, search));
}

static bool link_box(struct link_node *nodes, size_t node, int64_t low, unsigned height, const struct search *search)
{
	struct link_node *here = &nodes[node];
	int64_t high = low + ((int64_t)1 << height);
	bool linked;

	if (high <= search->box.y1 || search->box.y2 <= low)
		return true;
	if (search->box.y1 <= low && high <= search->box.y2) {
		linked = link_all_under(nodes, node, height, search);
		here->spanning = search->index;
		here->spanned_until = MAX(here->spanned_until, search->box.x2);
	} else {
		here->standing_for_all = 0;
		linked = (here->spanned_until <= search->box.x1 ||
			  search->visit(search->context, search->index, here->spanning)) &&
			 link_box(nodes, 2 * node, low, height - 1, search) &&
			 link_box(nodes, 2 * node + 1, (low + high) / 2, height - 1, search);
	}
	here->occupied_until = MAX(here->occupied_until, search->box.x2);
	return linked;
}

bool pair_sweep_link(const struct pair_sweep *sweep, pair_visitor *visit, void *context)
{
	struct events events;
	unsigned height = bit_width(sweep->count);
	struct link_node *nodes = scratch_zeroed((size_t)2 << height, sizeof *nodes);

	if (!nodes || !untie(sweep, &events))
		return false;
	for (size_t x = 0; x < sweep->count; x++) {
		uint32_t index = item_payload(events.opens[x]);

		if (!link_box(nodes, 1, 0, height, &(struct search){sweep->boxes[index], index, NULL, visit, context}))
			return false;
	}
	return true;
}

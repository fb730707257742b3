/* From the corners of a region to its slabs, by a plane sweep upwards.
 *
 * Invariant: the open slabs are the longest covered intervals of the sweep line, so they neither overlap nor touch. The
 * corners of one y pair off into spans, on which inside and outside swap. The slabs that meet a span close, and the
 * symmetric difference of their ends and the corners gives the slabs that open.
 *
 * Ties: two corners at one point cancel, and a slab that only touches a span closes too, since it grows.
 *
 * There are O(c) slabs for c corners, and each takes a few searches in a rank_bitset: O(c log c). */
#include "geom/union/slab_events.h"

#include "base/invariant.h"
#include "base/sort.h"
#include "geom/rank_bitset.h"

/* The sweep goes by ranks of x. */
struct slab_sweep {
	struct slab_events *log;
	int32_t *coords; /* of the ranks */
	struct rank_bitset open_starts;
	struct slab *open; /* by x1 */
};

/* Makes the corners sort items (y, rank of x), in order, without those that cancel. */
static bool rank_corners(struct slab_sweep *sweep, size_t *ranks)
{
	uint64_t *corners = sweep->log->corners.items;
	size_t count = sweep->log->corners.count, kept = 0;

	if (!(sweep->coords = scratch_new(count, sizeof *sweep->coords)) || !sort_by_key(corners, count))
		return false;
	*ranks = 0;
	for (size_t i = 0; i < count; i++) {
		int32_t x = key_to_signed(item_key(corners[i]));

		*ranks += !i || x != sweep->coords[*ranks - 1];
		sweep->coords[*ranks - 1] = x;
		corners[i] = sort_item(item_payload(corners[i]), *ranks - 1);
	}
	if (!sort_by_key(corners, count))
		return false;
	for (size_t i = 0; i < count; i++) {
		if (kept && corners[kept - 1] == corners[i])
			kept--;
		else
			corners[kept++] = corners[i];
	}
	sweep->log->corners.count = kept;
	return true;
}

/* Closes each open slab that meets the span, if only at an end. */
static bool close_slabs(struct slab_sweep *sweep, int32_t x1, int32_t x2)
{
	int32_t start = rank_bitset_floor(&sweep->open_starts, x1);

	if (start == NO_RANK || sweep->open[start].x2 < x1)
		start = rank_bitset_above(&sweep->open_starts, x1);
	for (; start != NO_RANK && start <= x2; start = rank_bitset_above(&sweep->open_starts, start)) {
		rank_bitset_remove(&sweep->open_starts, start);
		if (!vector_push(&sweep->log->closed, sweep->open[start]))
			return false;
	}
	return true;
}

/* The ends of the new slabs are the ends of the closed ones and the corners, without those that are both. */
static bool open_slabs(struct slab_sweep *sweep, const uint64_t *corners, size_t count, size_t first_closed)
{
	struct slab_events *log = sweep->log;
	int32_t x1 = NO_RANK, y = key_to_signed(item_key(corners[0]));

	for (size_t corner = 0, end = 2 * first_closed; corner < count || end < 2 * log->closed.count;) {
		int32_t at_corner = corner < count ? (int32_t)item_payload(corners[corner]) : INT32_MAX,
			at_end = INT32_MAX;

		if (end < 2 * log->closed.count)
			at_end = end % 2 ? log->closed.items[end / 2].x2 : log->closed.items[end / 2].x1;
		corner += at_corner <= at_end;
		end += at_end <= at_corner;
		if (at_corner != at_end && x1 == NO_RANK) {
			x1 = MIN(at_corner, at_end);
		} else if (at_corner != at_end) {
			sweep->open[x1] = (struct slab){
				.x1 = x1, .x2 = MIN(at_corner, at_end), .y1 = y, .number = (uint32_t)log->opened.count};
			rank_bitset_add(&sweep->open_starts, x1);
			if (!vector_push(&log->opened, sweep->open[x1]))
				return false;
			x1 = NO_RANK;
		}
	}
	return true;
}

static bool sweep_level(struct slab_sweep *sweep, const uint64_t *corners, size_t count)
{
	struct slab_events *log = sweep->log;
	size_t closed = log->closed.count, opened = log->opened.count;

	ASSERT(count % 2 == 0);
	for (size_t i = 0; i < count; i += 2)
		if (!close_slabs(sweep, (int32_t)item_payload(corners[i]), (int32_t)item_payload(corners[i + 1])))
			return false;
	return open_slabs(sweep, corners, count, closed) &&
	       vector_push(&log->levels, (struct logged_level){.y = key_to_signed(item_key(corners[0])),
							       .closed_count = (uint32_t)(log->closed.count - closed),
							       .opened_count = (uint32_t)(log->opened.count - opened)});
}

static void ranks_to_coords(const slab_vector *slabs, const int32_t *coords)
{
	for (size_t i = 0; i < slabs->count; i++) {
		slabs->items[i].x1 = coords[slabs->items[i].x1];
		slabs->items[i].x2 = coords[slabs->items[i].x2];
	}
}

bool slab_events_write(struct slab_events *log)
{
	struct slab_sweep sweep = {.log = log};
	const uint64_t *corners = log->corners.items;
	size_t ranks;

	log->levels.count = log->closed.count = log->opened.count = 0;
	if (!rank_corners(&sweep, &ranks) || !rank_bitset_init(&sweep.open_starts, ranks) ||
	    !(sweep.open = scratch_new(ranks, sizeof *sweep.open)))
		return false;
	for (size_t start = 0, end = 0; start < log->corners.count; start = end) {
		while (end < log->corners.count && item_key(corners[end]) == item_key(corners[start]))
			end++;
		if (!sweep_level(&sweep, corners + start, end - start))
			return false;
	}
	ASSERT(log->closed.count == log->opened.count);
	ranks_to_coords(&log->closed, sweep.coords);
	ranks_to_coords(&log->opened, sweep.coords);
	return true;
}

void slab_events_free(struct slab_events *log)
{
	vector_free(&log->corners);
	vector_free(&log->levels);
	vector_free(&log->closed);
	vector_free(&log->opened);
}

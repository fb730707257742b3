/* A rectangle's partners are the rectangles that open before it closes, less those that close before it opens; in each
 * case only those that overlap it in y, which again are those that begin below its top, less those that end below its
 * bottom. */
#include "base/parallel.h"
#include "base/scratch.h"
#include "geom/pairs/break_ties.h"
#include "geom/pairs/sweep.h"

enum { WAYS = 16, MOST_LEVELS = 7, AHEAD = 16 };

/* A set of numbers that says how many are below a given one, small enough to stay in the cache: a bit for each, under
 * levels in which an entry counts the members under its earlier siblings. */
struct tally {
	uint64_t *bits;
	uint32_t *levels[MOST_LEVELS];
	size_t level_count;
};

static bool tally_init(struct tally *tally, size_t size)
{
	size_t entries = size / 64 + 1;

	*tally = (struct tally){.bits = scratch_zeroed(entries, sizeof *tally->bits)};
	for (; tally->bits && entries > 1; entries = divide_up(entries, WAYS))
		if (!(tally->levels[tally->level_count++] = scratch_zeroed(entries + WAYS, sizeof(uint32_t))))
			return false;
	return tally->bits;
}

static inline void tally_add(const struct tally *tally, uint32_t number)
{
	static const uint32_t from_middle[2 * WAYS] = {[WAYS] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

	tally->bits[number / 64] |= (uint64_t)1 << number % 64;
	for (size_t level = 0, at = number / 64; level < tally->level_count; level++, at /= WAYS) {
		uint32_t *restrict siblings = tally->levels[level] + at / WAYS * WAYS;
		const uint32_t *restrict is_later = from_middle + WAYS - 1 - at % WAYS;

		for (size_t i = 0; i < WAYS; i++)
			siblings[i] += is_later[i];
	}
}

static inline uint32_t tally_below(const struct tally *tally, uint32_t number)
{
	uint32_t count = (uint32_t)__builtin_popcountll(tally->bits[number / 64] & (((uint64_t)1 << number % 64) - 1));

	for (size_t level = 0, at = number / 64; level < tally->level_count; level++, at /= WAYS)
		count += tally->levels[level][at];
	return count;
}

struct counting {
	const struct pair_sweep *sweep;
	const uint32_t *events;
	uint32_t *degrees[2]; /* from the opens and from the closes */
};

/* Tallies the rectangles of one class at one kind of event, and credits the others at the other kind. */
static bool count_class(const struct counting *counting, unsigned class_counted, uint32_t kind)
{
	const struct pair_sweep sweep = *counting->sweep;
	uint32_t *degrees = counting->degrees[kind == CLOSES];
	struct tally lows, highs;

	if (!tally_init(&lows, 2 * sweep.count) || !tally_init(&highs, 2 * sweep.count))
		return false;
	for (size_t i = 0; i < 2 * sweep.count; i++) {
		uint32_t index = counting->events[i] & ~CLOSES,
			 soon = counting->events[MIN(i + AHEAD, 2 * sweep.count - 1)] & ~CLOSES;
		uint32_t low = (uint32_t)sweep.irects[index].y1, high = (uint32_t)sweep.irects[index].y2;

		__builtin_prefetch(&sweep.irects[soon]);
		__builtin_prefetch(&sweep.classes[soon]);
		__builtin_prefetch(&degrees[soon]);
		if ((counting->events[i] & CLOSES) != kind) {
			if (classes_pair(&sweep, sweep.classes[index], class_counted))
				degrees[index] += tally_below(&lows, high) - tally_below(&highs, low);
		} else if (sweep.classes[index] == class_counted) {
			tally_add(&lows, low);
			tally_add(&highs, high);
		}
	}
	return true;
}

static bool count_kind(void *context, size_t closes)
{
	const struct counting *counting = context;
	struct scratch_mark mark = scratch_mark();

	for (unsigned counted = 0; counted < CLASSES; counted++)
		if (memchr(counting->sweep->classes, (int)counted, counting->sweep->count) &&
		    !scratch_release(mark, count_class(counting, counted, closes ? CLOSES : 0)))
			return false;
	return true;
}

const uint32_t *pair_sweep_degrees(const struct pair_sweep *sweep)
{
	struct counting counting = {sweep, break_ties(sweep->irects, sweep->count, BY_ENDS), {NULL, NULL}};
	uint32_t *degrees = counting.degrees[0] = scratch_zeroed(sweep->count, sizeof *degrees);

	counting.degrees[1] = scratch_zeroed(sweep->count, sizeof *degrees);
	if (!counting.events || !degrees || !counting.degrees[1] || !parallel_for(2, count_kind, &counting))
		return NULL;
	for (size_t i = 0; i < sweep->count; i++)
		degrees[i] -= counting.degrees[1][i] + classes_pair(sweep, sweep->classes[i], sweep->classes[i]);
	return degrees;
}

/* Rectangles as keys, and the way back from a key to its number. The results live in scratch memory. */
#ifndef GEOM_INT_COORDS_H
#define GEOM_INT_COORDS_H
#include "geom/rect_set.h"

struct keys {
	const struct box *boxes;
	size_t count;
	struct scale scale;
	/* Where keys are ranks: how many each axis has, and what each stands for. NULL where keys are units. */
	size_t ranks[2];
	const double *numbers[2];
};

/* The number behind a key: in units if the scale is exact, else the coordinate itself. */
static inline double key_number(const struct keys *keys, enum axis axis, int32_t key)
{
	return keys->numbers[axis] ? keys->numbers[axis][key] : key;
}

static inline double key_coordinate(const struct keys *keys, enum axis axis, int32_t key)
{
	double number = key_number(keys, axis, key);

	return scale_is_exact(keys->scale) ? from_units((int64_t)number, keys->scale.decimals) : number;
}

static inline struct rect key_rect(const struct keys *keys, struct box box)
{
	return (struct rect){key_coordinate(keys, AXIS_X, box.x1), key_coordinate(keys, AXIS_Y, box.y1),
			     key_coordinate(keys, AXIS_X, box.x2), key_coordinate(keys, AXIS_Y, box.y2)};
}

enum key_kind {
	KEYS_ORDER,   /* for comparing only */
	KEYS_NUMBERS, /* for measuring too */
	KEYS_RANKS,   /* and numbered from 0 without gaps */
};
bool keys_make(struct keys *keys, const struct rect_set *set, enum key_kind kind);

/* Replaces the keys of one axis by their ranks, and lists the old key of each rank; there may be 2 * count. */
bool keys_rank_axis(struct box *boxes, size_t count, enum axis axis, double *old_keys, size_t *ranks);
#endif

/* Prints the slabs of a region as the sweep closes them, for --pieces in rarea and rfree. */
#include "modes/slab_rows.h"

struct slab_lines {
	const struct group *group;
	const struct int_coords *coords;
	struct slab_style style;
	struct output *out;
	uint64_t count;
};

static bool put_closed_slabs(void *context, const struct slab_level *level)
{
	struct slab_lines *lines = context;
	const struct int_coords *coords = lines->coords;
	bool inclusive = lines->group->job->inclusive;

	for (size_t i = 0; i < level->closed_count; i++) {
		struct irect irect = {level->closed[i].x1, level->closed[i].y1, level->closed[i].x2, level->y};
		bool in_shard = lines->style.shard.count == 1 ||
				level->closed[i].number % lines->style.shard.count == lines->style.shard.index;

		lines->count += in_shard;
		if (!in_shard || lines->style.count_only)
			continue;
		char *at = begin_line(lines->out, lines->group, 5);
		if (!at)
			return false;
		at = coords->numbers[AXIS_X] ? print_rect(at, coords_rect(coords, irect), coords->scale, inclusive)
					     : print_irect(at, irect, coords->scale.decimals, inclusive);
		if (!end_line(lines->out,
			      lines->style.with_area
				      ? comma(print_amount(at, rect_area(coords_rect(coords, irect), coords->scale)))
				      : at))
			return false;
	}
	return true;
}

bool put_slabs(const struct group *group, const struct int_coords *coords, struct slab_region region,
	       struct slab_style style, struct output *out)
{
	struct slab_lines lines = {.group = group, .coords = coords, .style = style, .out = out};

	return slabs_sweep(coords, region, put_closed_slabs, &lines) &&
	       (!style.count_only || put_count(group, lines.count, out));
}

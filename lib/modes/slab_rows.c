#include "modes/slab_rows.h"

struct slab_lines {
	const struct group *group;
	const struct keys *keys;
	struct slab_style style;
	struct output *out;
	uint64_t count;
};

static bool put_closed_slabs(void *context, const struct slab_level *level)
{
	struct slab_lines *lines = context;
	const struct keys *keys = lines->keys;
	bool inclusive = lines->group->job->inclusive;

	for (size_t i = 0; i < level->closed_count; i++) {
		struct box box = {level->closed[i].x1, level->closed[i].y1, level->closed[i].x2, level->y};
		bool in_shard = lines->style.shard.count == 1 ||
				level->closed[i].number % lines->style.shard.count == lines->style.shard.index;

		lines->count += in_shard;
		if (!in_shard || lines->style.count_only)
			continue;
		char *at = begin_line(lines->out, lines->group, 5);
		if (!at)
			return false;
		at = keys->numbers[AXIS_X] ? print_rect(at, key_rect(keys, box), keys->scale, inclusive)
					   : print_box(at, box, keys->scale.decimals, inclusive);
		if (!end_line(lines->out, lines->style.with_area
						  ? comma(print_amount(at, rect_area(key_rect(keys, box), keys->scale)))
						  : at))
			return false;
	}
	return true;
}

bool put_slabs(const struct group *group, const struct keys *keys, struct slab_region region, struct slab_style style,
	       struct output *out)
{
	struct slab_lines lines = {group, keys, style, out, 0};

	return slabs_sweep(keys, region, put_closed_slabs, &lines) &&
	       (!style.count_only || put_count(group, lines.count, out));
}

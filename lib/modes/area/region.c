/* rarea's modes that describe the covered region rather than measure it. */
#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "geom/union/depth_histogram.h"
#include "geom/union/max_depth.h"
#include "geom/union/outline.h"
#include "modes/area/totals.h"
#include "modes/slab_rows.h"

struct region {
	bool (*report)(struct region *region);
	int32_t min_depth;
	bool *deepest_rows;
	/* Of one group. */
	const struct group *group;
	struct output *out;
	struct int_coords coords;
	struct outline outline;
};

static bool report_region(const void *context, const struct group *group, struct output *out)
{
	struct region region = *(const struct region *)context;
	struct rect_set clipped = {0};
	const struct rect_set *rects = visible_rects(group, job_tile(group->job), &clipped);

	region.group = group;
	region.out = out;
	bool reported = rects && int_coords_make(&region.coords, rects, COORDS_NUMBERS) && region.report(&region);
	outline_free(&region.outline);
	rect_set_free(&clipped);
	return reported;
}

static bool put_histogram(struct region *region)
{
	struct amount *areas;
	size_t count;

	if (!depth_histogram(&region->coords, &areas, &count))
		return false;
	for (size_t depth = 1; depth < count; depth++) {
		if (amount_is_zero(areas[depth]))
			continue;
		char *at = begin_line(region->out, region->group, 2);
		if (!at || !end_line(region->out, comma(print_amount(comma(print_count(at, depth)), areas[depth]))))
			return false;
	}
	return true;
}

bool report_histogram(struct job *job, const struct area_options *options)
{
	(void)options;
	return job_read(job, "--histogram") && job_put_header(job, "depth,area") &&
	       job_each_group(job, report_region, &(struct region){.report = put_histogram});
}

static bool put_pieces(struct region *region)
{
	return put_slabs(region->group, &region->coords, (struct slab_region){region->min_depth, NULL},
			 (struct slab_style){.shard = {0, 1}}, region->out);
}

bool report_pieces(struct job *job, const struct area_options *options)
{
	return job_read(job, "--pieces") && job_put_header(job, "x1,y1,x2,y2") &&
	       job_each_group(job, report_region, &(struct region){put_pieces, .min_depth = options->min_depth});
}

static void add_point(struct text *text, const struct int_coords *coords, int32_t x, int32_t y, const char *after)
{
	char *at = text_room(text, 2 * (size_t)NUMBER_ROOM);

	if (!at)
		return;
	at = print_coord(at, coords, AXIS_X, x, false);
	*at++ = ' ';
	text_commit(text, print_coord(at, coords, AXIS_Y, y, false));
	text_add_string(text, after);
}

static bool put_polygon(const struct region *region, uint32_t shell, struct output *out)
{
	const struct outline *outline = &region->outline;
	char *at = begin_line(out, region->group, 1);

	if (!at)
		return false;
	text_commit(&out->text, print_amount(at, outline_area(outline, &region->coords, shell)));
	text_add_string(&out->text, ",\"POLYGON (");
	for (uint32_t ring = shell; ring != NO_RING; ring = outline->rings.items[ring].next) {
		const struct side *first = &outline->sides.items[outline->rings.items[ring].first_side], *side = first;

		text_add_string(&out->text, ring == shell ? "(" : ", (");
		do {
			add_point(&out->text, &region->coords, side->from, side->y, ", ");
			add_point(&out->text, &region->coords, side->to, side->y, ", ");
			side = &outline->sides.items[side->next];
		} while (side != first);
		add_point(&out->text, &region->coords, first->from, first->y, ")");
	}
	text_add_string(&out->text, ")\"\n");
	return output_drain(out);
}

static size_t polygons_in_task(void)
{
	return tunable(1024, 2);
}

static bool put_polygons(void *context, size_t task, struct output *out)
{
	const struct region *region = context;

	for (size_t i = task * polygons_in_task();
	     i < MIN((task + 1) * polygons_in_task(), region->outline.shells.count); i++)
		if (!put_polygon(region, region->outline.shells.items[i], out))
			return false;
	return true;
}

static bool put_outline(struct region *region)
{
	return outline_make(&region->outline, &region->coords, region->min_depth) &&
	       output_tasks(region->out, divide_up(region->outline.shells.count, polygons_in_task()), put_polygons,
			    region);
}

bool report_outline(struct job *job, const struct area_options *options)
{
	return job_read(job, "--outline") && job_put_header(job, "area,wkt") &&
	       job_each_group(job, report_region, &(struct region){put_outline, .min_depth = options->min_depth});
}

static bool mark_deepest(struct region *region)
{
	const struct group *group = region->group;
	struct irect cell;
	int32_t depth;

	if (!union_deepest(&region->coords, &depth, &cell))
		return false;
	struct rect place = depth ? coords_rect(&region->coords, cell) : (struct rect){0};
	for (size_t i = 0; depth && i < group->rects->count; i++) {
		struct rect rect = rect_at(group->rects, i);

		region->deepest_rows[group->rows ? group->rows[i] : i] = CONTAINS(rect, place);
	}
	return true;
}

bool report_deepest(struct job *job, const struct area_options *options)
{
	struct region region = {mark_deepest, .min_depth = options->min_depth};

	return job_read(job, "--deepest") &&
	       (region.deepest_rows = scratch_zeroed(job->table.rects.count, sizeof(bool))) &&
	       job_each_group(job, report_region, &region) && job_put_rows_header(job, NULL) &&
	       put_marked_rows(&job->out, &job->table, region.deepest_rows);
}

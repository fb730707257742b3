/* rinter's modes that weigh each row against all of its partners. */
#include "base/scratch.h"
#include "geom/free/sweep.h"
#include "geom/union/measure.h"
#include "io/csv_cell.h"
#include "modes/inter/join.h"

struct row_partners {
	const struct join *join;
	size_t row, count;
	const uint32_t *partners;
	struct rect rect;
	struct rect_set parts; /* spare memory, kept from row to row */
	struct text cell, id;
};

typedef bool row_writer(struct row_partners *row, struct output *out);

static bool put_each_row(const struct join *join, void *writer, const struct adjacency_lists *lists, struct output *out)
{
	struct scratch_mark mark = scratch_mark();
	struct row_partners row = {.join = join};
	bool written = true;

	for (size_t i = 0; written && i < lists->count; i++) {
		row.row = lists->first + i;
		row.count = lists->starts[i + 1] - lists->starts[i];
		row.partners = lists->partners + lists->starts[i];
		row.rect = rect_at(join->rects, join->a_start + row.row);
		written = scratch_release(mark, (*(row_writer **)writer)(&row, out)) && output_drain(out);
	}
	rect_set_free(&row.parts);
	text_free(&row.cell);
	text_free(&row.id);
	return written;
}

static bool for_each_row(const struct join *join, row_writer *writer)
{
	return join_each_list(join, true, put_each_row, &writer);
}

static void begin_row(const struct row_partners *row, struct output *out)
{
	text_add(&out->text, strings_at(&row->join->a->rows, row->row));
	text_add_char(&out->text, ',');
}

static bool put_row_with_neighbors(struct row_partners *row, struct output *out)
{
	row->cell.size = 0;
	for (size_t i = 0; i < row->count; i++) {
		row->id.size = 0;
		table_add_id(&row->id, row->join->b, row->partners[i]);
		if (row->id.failed)
			return false;
		struct span id = text_span(&row->id);
		if (i)
			text_add_char(&row->cell, '|');
		csv_take_cell(&row->cell, &id);
	}
	begin_row(row, out);
	csv_add_cell(&out->text, text_span(&row->cell));
	text_add_char(&out->text, '\n');
	return !row->cell.failed;
}

bool put_neighbors(const struct join *join)
{
	return for_each_row(join, put_row_with_neighbors);
}

/* Gives a segment or a point a thickness, so that what is left of it has area. */
static struct rect thickened(struct rect part, struct rect whole)
{
	bool flat_x = whole.x1 == whole.x2, flat_y = whole.y1 == whole.y2;

	return (struct rect){flat_x ? 0 : part.x1, flat_y ? 0 : part.y1, flat_x ? 1 : part.x2, flat_y ? 1 : part.y2};
}

/* What the partners cover of the row, at the scale of just these numbers where that of all is not exact. Sets *whole if
 * one of them covers it all, and then looks no further. */
static bool gather_parts(struct row_partners *row, bool *whole)
{
	struct scale scale = row->join->rects->scale;
	bool exact = scale_is_exact(scale);

	rect_set_reset(&row->parts, exact ? scale : rect_scale(row->rect));
	*whole = false;
	for (size_t i = 0; i < row->count && !*whole; i++) {
		struct rect part = rect_intersection(row->rect, rect_at(row->join->rects, row->partners[i]));

		*whole = CONTAINS(part, row->rect);
		part = thickened(part, row->rect);
		if (HAS_AREA(part) && !rect_set_add(&row->parts, &part, 1, exact ? 0 : rect_scale(part).decimals))
			return false;
	}
	return true;
}

static bool put_row_with_cover(struct row_partners *row, struct output *out)
{
	struct ratio cover = {0};
	bool whole;

	if (row->count && HAS_AREA(row->rect)) {
		struct sum area = {0};
		struct int_coords coords;

		if (!gather_parts(row, &whole) || (!whole && (!int_coords_make(&coords, &row->parts, COORDS_NUMBERS) ||
							      !union_measure(&coords, 1, &area, NULL))))
			return false;
		cover.whole = rect_area(row->rect, row->parts.scale);
		cover.part = whole ? cover.whole : sum_amount(&area, row->parts.scale, 2);
	}
	begin_row(row, out);
	char *at = text_room(&out->text, NUMBER_ROOM);
	return at && end_line(out, comma(print_ratio(at, cover)));
}

bool put_covers(const struct join *join)
{
	return for_each_row(join, put_row_with_cover);
}

static bool put_piece(const struct row_partners *row, struct rect piece, struct output *out)
{
	struct group group = join_group(row->join, row->row);
	char *at = begin_line(out, &group, 4);

	if (!at)
		return false;
	/* This takes back any thickness. */
	piece = (struct rect){row->rect.x1 < row->rect.x2 ? piece.x1 : row->rect.x1,
			      row->rect.y1 < row->rect.y2 ? piece.y1 : row->rect.y1,
			      row->rect.x1 < row->rect.x2 ? piece.x2 : row->rect.x2,
			      row->rect.y1 < row->rect.y2 ? piece.y2 : row->rect.y2};
	text_commit(&out->text, print_rect(at, piece, row->join->rects->scale, group.job->inclusive));
	table_add_id(&out->text, row->join->a, row->row);
	text_add_char(&out->text, '\n');
	return output_drain(out);
}

static bool put_difference(struct row_partners *row, struct output *out)
{
	struct obstacles obstacles = {0};
	struct free_plan plan;
	struct free_sweep sweep;
	bool whole;

	if (!gather_parts(row, &whole))
		return false;
	if (whole || !row->parts.count)
		return whole || put_piece(row, row->rect, out);
	bool planned = obstacles_gather(&obstacles, &row->parts, thickened(row->rect, row->rect)) &&
		       free_plan_make(&plan, &obstacles);
	obstacles_free(&obstacles);
	if (!planned || !free_sweep_init(&sweep, &plan, true))
		return false;
	struct irect *pieces = scratch_new(1 + free_sweep_overshoot(&plan), sizeof *pieces);
	while (pieces && !sweep.finished)
		for (size_t i = 0, count = free_sweep_advance(&sweep, pieces, 1); i < count; i++)
			if (!put_piece(row, coords_rect(&plan.coords, pieces[i]), out))
				return false;
	return pieces;
}

bool put_differences(const struct join *join)
{
	return for_each_row(join, put_difference);
}

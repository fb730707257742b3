#include "spill/partition.h"

#include "base/cpu_dispatch.h"
#include "base/error.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "base/scratch.h"

enum { SAMPLES_FOR_TILE = 1024, MOST_TILES_AT_ONCE = 256, RIM_SHAPES = 256 };

/* How much to move at a time: a small share of the memory, and no more than pays. */
static size_t batch_bytes(const struct spill *spill)
{
	return MIN(spill->bytes / 4, 64 * MIB);
}

void partition_init(struct partition *partition, struct temp_file *temp)
{
	*partition = (struct partition){{{.temp = temp}, {.temp = temp}}, WHOLE_PLANE, .groups = 1, .owns_store = true};
}

void partition_free(struct partition *partition)
{
	spill_file_free(&partition->sides[0]);
	spill_file_free(&partition->sides[1]);
}

/* In slices, so that no extent is larger than a batch. */
static bool add_in_slices(struct spill_file *file, const struct table *table, const struct spill *spill)
{
	size_t count = table->rects.count, slices = divide_up(table_working_bytes(table), 2 * batch_bytes(spill));
	struct table slice = {0};
	bool added = true;

	if (slices <= 1)
		return spill_file_add(file, table);
	struct scratch_mark mark = scratch_mark();
	size_t size = divide_up(count, 2 * slices);
	uint32_t *members = scratch_new(size, sizeof *members);
	for (size_t first = 0; members && added && first < count; first += size) {
		for (size_t i = 0; i < size; i++)
			members[i] = (uint32_t)(first + i);
		added = table_select(&slice, table, members, MIN(size, count - first), spill->keep_numbers) &&
			spill_file_add(file, &slice);
	}
	table_free(&slice);
	return scratch_release(mark, members && added);
}

struct intake {
	struct spill_file *file;
	const struct reader *reader;
	const struct spill *spill;
};

static bool take_batch(void *context, struct table *batch)
{
	const struct intake *intake = context;

	if (!add_in_slices(intake->file, batch, intake->spill))
		return false;
	return reader_finished(intake->reader) ||
	       group_keys_bytes(reader_groups(intake->reader)) <= MAX(intake->spill->bytes / 2, MIB) ||
	       fail("the group keys alone need more than half of --memory");
}

bool partition_take_input(struct spill_file *file, struct table *table, struct reader *reader,
			  const struct spill *spill)
{
	struct intake intake = {.file = file, .reader = reader, .spill = spill};
	struct batch_loop loop = {.limit.bytes = batch_bytes(spill), .visit = take_batch, .context = &intake};
	bool taken = take_batch(&intake, table);

	table_free(table);
	taken = taken && reader_each_batch(reader, table, &loop);
	table_free(table);
	return taken;
}

typedef VECTOR(uint32_t) member_list;

/* Deals the rows of one side to parts, a batch at a time. */
struct dealer {
	const struct spill *spill;
	struct partition *parts;
	size_t count, threads;
	const struct kd_tiling *tiling;    /* either by place, */
	const uint32_t *part_of, *renamed; /* or by group; NO_GROUP drops it */
	uint32_t (*on_rim)[RIM_SHAPES];
	struct table batch, selected;
	struct rect_set grown;
	member_list *members; /* count lists for each thread */
};

struct hand {
	member_list *members;
	uint32_t row;
};

static bool add_member(void *context, size_t part)
{
	const struct hand *hand = context;

	return vector_push(&hand->members[part], hand->row);
}

static bool sort_rows(void *context, size_t thread)
{
	const struct dealer *dealer = context;
	const struct rect_set *rects = dealer->spill->margin && dealer->tiling ? &dealer->grown : &dealer->batch.rects;
	struct hand hand = {dealer->members + thread * dealer->count,
			    (uint32_t)(rects->count * thread / dealer->threads)};

	for (size_t end = rects->count * (thread + 1) / dealer->threads; hand.row < end; hand.row++) {
		if (dealer->tiling) {
			if (!kd_tiling_each(dealer->tiling, rect_at(rects, hand.row), add_member, &hand))
				return false;
			continue;
		}
		uint32_t *group = &dealer->batch.group_of.items[hand.row],
			 part = dealer->part_of ? dealer->part_of[*group] : 0;
		*group = dealer->renamed[*group];
		if (*group != NO_GROUP && !add_member(&hand, part))
			return false;
	}
	return true;
}

/* 0 or 1 below or on the low side, 2 or 3 on or above the high one, and RIM_SHAPES between them. */
static unsigned place_on_rim(double at, double low, double high)
{
	return at < low ? 0 : at == low ? 1 : at == high ? 2 : at > high ? 3 : RIM_SHAPES;
}

/* Rectangles with no edge inside a tile come in a few shapes, and no cut can part them. Of each shape, as many as the
 * depth asked for say all that more could. */
static void drop_surplus(struct dealer *dealer, size_t part, member_list *members)
{
	struct partition *partition = &dealer->parts[part];
	struct rect bounds = partition->bounds;
	size_t kept = 0;

	for (size_t i = 0; i < members->count; i++) {
		struct rect rect = rect_at(&dealer->batch.rects, members->items[i]);
		unsigned shape = place_on_rim(rect.x1, bounds.x1, bounds.x2) |
				 place_on_rim(rect.x2, bounds.x1, bounds.x2) << 2 |
				 place_on_rim(rect.y1, bounds.y1, bounds.y2) << 4 |
				 place_on_rim(rect.y2, bounds.y1, bounds.y2) << 6;

		if (!HAS_AREA(rect))
			continue;
		if (shape < RIM_SHAPES && dealer->on_rim[part][shape] == (uint32_t)dealer->spill->depth) {
			partition->surplus_depth += CONTAINS(rect, bounds);
			continue;
		}
		if (shape < RIM_SHAPES)
			dealer->on_rim[part][shape]++;
		members->items[kept++] = members->items[i];
	}
	members->count = kept;
}

static bool deal_batch(struct dealer *dealer, size_t side)
{
	if ((dealer->spill->margin && dealer->tiling &&
	     !rect_set_grow(&dealer->grown, &dealer->batch.rects, dealer->spill->margin, false)) ||
	    !parallel_for(dealer->threads, sort_rows, dealer))
		return false;
	for (size_t part = 0; part < dealer->count; part++) {
		member_list *members = &dealer->members[part];

		for (size_t thread = 1; thread < dealer->threads; thread++) {
			if (!vector_append(members, &dealer->members[thread * dealer->count + part]))
				return false;
			vector_free(&dealer->members[thread * dealer->count + part]);
		}
		if (dealer->on_rim)
			drop_surplus(dealer, part, members);
		if (!table_select(&dealer->selected, &dealer->batch, members->items, members->count,
				  dealer->spill->keep_numbers) ||
		    !spill_file_add(&dealer->parts[part].sides[side], &dealer->selected))
			return false;
		vector_free(members);
	}
	progress_add(dealer->batch.rects.count);
	return true;
}

static bool deal(struct dealer *dealer, const struct spill_file *file, size_t side)
{
	dealer->threads = parallel_threads();
	dealer->members = scratch_zeroed(dealer->threads * dealer->count, sizeof *dealer->members);
	bool dealt = dealer->members;

	progress_begin("tiling", "rows", file->count);
	for (size_t next = 0; dealt && next < file->extents.count;)
		dealt = spill_file_load(file, &next, batch_bytes(dealer->spill), &dealer->batch) &&
			deal_batch(dealer, side);
	for (size_t i = 0; dealer->members && i < dealer->threads * dealer->count; i++)
		vector_free(&dealer->members[i]);
	table_free(&dealer->batch);
	table_free(&dealer->selected);
	rect_set_free(&dealer->grown);
	return dealt;
}

bool partition_renumber(struct spill_file *file, const uint32_t *map, const struct spill *spill)
{
	struct partition renumbered;

	partition_init(&renumbered, file->temp);
	bool dealt = deal(&(struct dealer){spill, &renumbered, 1, .renamed = map}, file, 0);
	spill_file_free(file);
	*file = renumbered.sides[0];
	return dealt;
}

static bool deal_and_visit(struct partition *partition, struct dealer *dealer, partition_visitor *visit, void *context)
{
	struct temp_file temp = {.folder = dealer->spill->folder};

	for (size_t part = 0; part < dealer->count; part++)
		dealer->parts[part].sides[0] = dealer->parts[part].sides[1] = (struct spill_file){.temp = &temp};
	bool done = deal(dealer, &partition->sides[0], 0) && deal(dealer, &partition->sides[1], 1);
	if (partition->owns_store)
		temp_file_close(partition->sides[0].temp);
	partition_free(partition);
	for (size_t part = 0; part < dealer->count; part++) {
		struct scratch_mark mark = scratch_mark();

		done = done && scratch_release(mark, visit(context, &dealer->parts[part], part));
		partition_free(&dealer->parts[part]);
	}
	temp_file_close(&temp);
	return done;
}

static bool weigh_groups(const struct partition *partition, const struct spill *spill, uint64_t *weights)
{
	struct table batch = {0};
	bool loaded = true;

	for (const struct spill_file *file = partition->sides; file < partition->sides + 2; file++) {
		for (size_t next = 0; loaded && next < file->extents.count;) {
			loaded = spill_file_load(file, &next, batch_bytes(spill), &batch);
			for (size_t i = 0; loaded && i < batch.group_of.count; i++)
				weights[batch.group_of.items[i]] +=
					file->working_bytes / file->count + sizeof(uint64_t);
		}
	}
	table_free(&batch);
	return loaded;
}

bool partition_by_groups(struct partition *partition, const struct spill *spill, partition_visitor *visit,
			 void *context)
{
	if (partition->groups <= 1)
		return visit(context, partition, 0);
	struct scratch_mark mark = scratch_mark();
	uint64_t *weights = scratch_zeroed(partition->groups, sizeof *weights);
	uint32_t *part_of = scratch_new(partition->groups, sizeof *part_of),
		 *renamed = scratch_new(partition->groups, sizeof *renamed);
	VECTOR(struct partition) parts = {0};
	bool planned = weights && part_of && renamed && weigh_groups(partition, spill, weights);

	for (uint64_t group = 0, load = 0; planned && group < partition->groups; load += weights[group++]) {
		if (!group || load + weights[group] > spill->bytes / 2) {
			load = 0;
			planned = vector_push(&parts, (struct partition){.bounds = partition->bounds,
									 .first_group = (uint32_t)group});
		}
		if (planned) {
			part_of[group] = (uint32_t)parts.count - 1;
			renamed[group] = parts.items[parts.count - 1].groups++;
		}
	}
	bool done = planned && deal_and_visit(partition,
					      &(struct dealer){spill, parts.items, parts.count, .part_of = part_of,
							       .renamed = renamed},
					      visit, context);
	vector_free(&parts);
	return scratch_release(mark, done);
}

bool partition_by_place(struct partition *partition, const struct kd_tiling *tiling, const struct spill *spill,
			partition_visitor *visit, void *context)
{
	struct dealer dealer = {spill, scratch_new(tiling->count, sizeof *dealer.parts), tiling->count,
				.tiling = tiling};

	if (!dealer.parts || (spill->depth && !(dealer.on_rim = scratch_zeroed(tiling->count, sizeof *dealer.on_rim))))
		return false;
	for (size_t i = 0; i < tiling->count; i++) {
		dealer.parts[i] = *partition;
		dealer.parts[i].bounds = tiling->bounds[i];
		dealer.parts[i].owns_store = false;
	}
	return deal_and_visit(partition, &dealer, visit, context);
}

bool partition_plan(const struct partition *partition, const struct spill *spill, size_t tiles,
		    struct kd_tiling *tiling, size_t *samples)
{
	uint64_t count = partition->sides[0].count + partition->sides[1].count;
	rect_vector sample = {0};

	if (!tiles)
		tiles = MIN(partition_bytes(partition) / (spill->bytes * 3 / 4) + 1, MOST_TILES_AT_ONCE);
	uint64_t stretch = count / tunable(MIN(tiles * SAMPLES_FOR_TILE, 128 * KIB), 4 * tiles) + 1;
	bool planned = spill_file_sample(&partition->sides[0], stretch, &sample) &&
		       spill_file_sample(&partition->sides[1], stretch, &sample);
	for (size_t i = 0; planned && spill->margin && i < sample.count; i++) {
		sample.items[i].x2 = coordinate_moved(sample.items[i].x2, spill->margin, 1).value;
		sample.items[i].y2 = coordinate_moved(sample.items[i].y2, spill->margin, 1).value;
	}
	planned = planned && kd_tiling_make(tiling, partition->bounds, &sample, tiles);
	*samples = sample.count;
	vector_free(&sample);
	return planned;
}

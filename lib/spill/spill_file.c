#include "spill/spill_file.h"

#include "base/file.h"

#include <unistd.h>

bool store_open(struct store *store)
{
	if (store->name.size)
		return true;
	text_add_format(&store->name, "a temporary file in %s", store->folder);
	store->fd = store->name.failed ? -1 : file_nameless(store->folder);
	if (store->fd < 0)
		text_free(&store->name);
	return store->fd >= 0;
}

void store_close(struct store *store)
{
	if (store->name.size)
		(void)close(store->fd); /* nothing in it is needed any more */
	text_free(&store->name);
	store->size = 0;
}

static bool put(struct store *store, const void *items, size_t count, size_t size)
{
	store->size += count * size;
	return file_write(store->fd, store->name.data, (struct span){items, count * size});
}

static bool put_strings(struct store *store, const struct strings *strings)
{
	return put(store, strings->ends.items, strings->ends.count, sizeof *strings->ends.items) &&
	       put(store, strings->bytes.data, strings->bytes.size, 1);
}

bool spool_add(struct spool *spool, const struct table *table)
{
	struct store *store = spool->store;
	struct extent extent = {store->size,
				table->rows_before,
				table->rects.scale,
				table_working_bytes(table),
				(uint32_t)table->rects.count,
				table->group_of.count,
				table->numbers.count,
				table->ids.ends.count,
				table->rows.ends.count};

	if (!extent.count)
		return true;
	spool->count += extent.count;
	spool->working_bytes += extent.working_bytes;
	spool->scale = scale_join(spool->scale, extent.scale);
	return store_open(store) && vector_push(&spool->extents, extent) &&
	       put(store, table->rects.items, extent.count, rect_set_item_size(&table->rects)) &&
	       put(store, table->group_of.items, table->group_of.count, sizeof *table->group_of.items) &&
	       put(store, table->numbers.items, table->numbers.count, sizeof *table->numbers.items) &&
	       put_strings(store, &table->ids) && put_strings(store, &table->rows);
}

struct cursor {
	const struct store *store;
	uint64_t offset;
};

static bool get(struct cursor *cursor, void *items, size_t count, size_t size)
{
	cursor->offset += count * size;
	return file_read_at(cursor->store->fd, cursor->store->name.data, items, count * size,
			    cursor->offset - count * size);
}

#define GET_VECTOR(cursor, vector, length) \
	(vector_reserve(vector, length) && \
	 get(cursor, (vector)->items, (vector)->count = (length), sizeof *(vector)->items))

static bool get_strings(struct cursor *cursor, struct strings *strings, size_t count)
{
	if (!GET_VECTOR(cursor, &strings->ends, count) || !text_room(&strings->bytes, strings->ends.items[count - 1]))
		return false;
	strings->bytes.size = strings->ends.items[count - 1];
	return get(cursor, strings->bytes.data, strings->bytes.size, 1);
}

static bool get_table(const struct store *store, const struct extent *extent, struct table *table)
{
	struct cursor cursor = {store, extent->offset};
	size_t count = extent->count;

	table_clear(table);
	rect_set_reset(&table->rects, extent->scale);
	if (!rect_set_reserve(&table->rects, count))
		return false;
	table->rects.count = count;
	table->rows_before = extent->rows_before;
	return get(&cursor, table->rects.items, count, rect_set_item_size(&table->rects)) &&
	       (!extent->has_groups || GET_VECTOR(&cursor, &table->group_of, count)) &&
	       (!extent->has_numbers || GET_VECTOR(&cursor, &table->numbers, count)) &&
	       (!extent->has_ids || get_strings(&cursor, &table->ids, count)) &&
	       (!extent->has_rows || get_strings(&cursor, &table->rows, count));
}

bool spool_load(const struct spool *spool, size_t *next, size_t bytes, struct table *table)
{
	struct table part = {0};
	bool loaded = true;

	table_clear(table);
	for (size_t used = 0; loaded && *next < spool->extents.count; ++*next) {
		const struct extent *extent = &spool->extents.items[*next];

		if (used && used + extent->working_bytes > bytes)
			break;
		loaded = used ? get_table(spool->store, extent, &part) && table_append(table, &part, 0)
			      : get_table(spool->store, extent, table);
		used += extent->working_bytes;
	}
	table_free(&part);
	return loaded;
}

bool spool_sample(const struct spool *spool, uint64_t stretch, rect_vector *sample)
{
	const struct extent *extent = spool->extents.items;
	uint64_t passed = 0;

	for (uint64_t start = 0; start < spool->count; start += stretch) {
		uint64_t index = start + scramble(start) % MIN(stretch, spool->count - start);
		struct rect item;
		struct rect_set one = {.items = &item};

		while (index >= passed + extent->count)
			passed += extent++->count;
		rect_set_reset(&one, extent->scale);
		struct cursor cursor = {spool->store, extent->offset + (index - passed) * rect_set_item_size(&one)};
		if (!get(&cursor, &item, 1, rect_set_item_size(&one)) || !vector_push(sample, rect_at(&one, 0)))
			return false;
	}
	return true;
}

void spool_free(struct spool *spool)
{
	vector_free(&spool->extents);
	*spool = (struct spool){.store = spool->store};
}

/* Group keys, numbered in order of first appearance. A key is its cells as CSV. */
#ifndef TABLE_GROUP_KEYS_H
#define TABLE_GROUP_KEYS_H
#include "base/text.h"
#include "geom/rect.h"

#define NO_GROUP UINT32_MAX

/* All zeros is empty. */
struct group_keys {
	struct strings keys;
	rect_vector boxes; /* where columns give each group one */
	uint64_t *slots;   /* sort items (hash, number + 1), by open addressing */
	size_t slot_count;
};

static inline size_t group_keys_count(const struct group_keys *groups)
{
	return groups->keys.ends.count;
}

/* NO_GROUP if the key is not there. */
uint32_t group_keys_find(const struct group_keys *groups, struct span key);
/* Adds the key if it is new. */
bool group_keys_number(struct group_keys *groups, struct span key, uint32_t *number);

/* Many keys to look up at once, which hides the wait for memory. All zeros is empty. */
struct key_list {
	struct strings keys;
	VECTOR(uint32_t) hashes;
};
/* Once all keys have been added. Any thread may do this ahead of the look-up. */
bool key_list_hash(struct key_list *list);
void key_list_free(struct key_list *list);
/* The same as the two above, for each key of the list in turn. */
void group_keys_find_all(const struct group_keys *groups, const struct key_list *list, uint32_t *numbers);
bool group_keys_number_all(struct group_keys *groups, const struct key_list *list, uint32_t *numbers);

size_t group_keys_bytes(const struct group_keys *groups);
void group_keys_free(struct group_keys *groups);
#endif

/* Group keys, numbered in order of first appearance. A key is its cells as CSV. */
#ifndef TABLE_GROUP_KEYS_H
#define TABLE_GROUP_KEYS_H
#include "base/text.h"
#include "geom/rect.h"

#define NO_GROUP UINT32_MAX

/* All zeros is empty. */
struct groups {
	struct strings keys;
	rect_vector boxes; /* where columns give each group one */
	uint64_t *slots;   /* sort items (hash, number + 1), by open addressing */
	size_t slot_count;
};

static inline size_t groups_count(const struct groups *groups)
{
	return groups->keys.ends.count;
}

uint32_t groups_find(const struct groups *groups, struct span key);
/* Adds the key if it is new. */
bool groups_number(struct groups *groups, struct span key, uint32_t *number);
size_t groups_bytes(const struct groups *groups);
void groups_free(struct groups *groups);
#endif

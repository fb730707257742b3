/* Numbers the group keys (string interning), in a hash table with open addressing and linear probing.
 *
 * The number of slots is a power of two, and at most half are used, so every probe ends and a look-up takes expected
 * O(1) probes. A slot holds the key's hash beside its number: texts are compared only where hashes agree, and growing
 * reads no text. Keys are equal if their bytes are. Numbers follow first appearance, so no output depends on the hash.
 */
#include "table/group_keys.h"

#include "base/error.h"
#include "base/invariant.h"
#include "base/sort.h"

enum { LEAST_SLOTS = 64 };

static uint32_t hash_of(struct span key)
{
	uint64_t hash = key.size, word;

	for (; key.size >= sizeof word; key = span_after(key, sizeof word)) {
		memcpy(&word, key.data, sizeof word);
		hash = scramble(hash ^ word);
	}
	for (word = 0; key.size; key.size--)
		word = word << 8 | (unsigned char)key.data[key.size - 1];
	return (uint32_t)scramble(hash ^ word);
}

/* The key's slot, or the empty one where it would go. */
static uint64_t *slot_of(const struct group_keys *groups, struct span key, uint32_t hash)
{
	ASSERT(2 * group_keys_count(groups) <= groups->slot_count);
	for (size_t at = hash;; at++) {
		uint64_t *slot = &groups->slots[at & (groups->slot_count - 1)];

		if (!*slot ||
		    (item_key(*slot) == hash && span_equal(key, strings_at(&groups->keys, item_payload(*slot) - 1))))
			return slot;
	}
}

uint32_t group_keys_find(const struct group_keys *groups, struct span key)
{
	return groups->slots ? item_payload(*slot_of(groups, key, hash_of(key))) - 1 : NO_GROUP;
}

static bool grow(struct group_keys *groups)
{
	size_t count = MAX(2 * groups->slot_count, LEAST_SLOTS);
	uint64_t *slots = memory_zeroed(count, sizeof *slots);

	if (!slots)
		return false;
	for (size_t i = 0; i < groups->slot_count; i++) {
		size_t at = item_key(groups->slots[i]);

		while (groups->slots[i] && slots[at & (count - 1)])
			at++;
		slots[at & (count - 1)] |= groups->slots[i];
	}
	memory_free(groups->slots);
	groups->slots = slots;
	groups->slot_count = count;
	return true;
}

bool group_keys_number(struct group_keys *groups, struct span key, uint32_t *number)
{
	if (2 * group_keys_count(groups) >= groups->slot_count && !grow(groups))
		return false;
	uint32_t hash = hash_of(key);
	uint64_t *slot = slot_of(groups, key, hash);
	if (!*slot) {
		if (group_keys_count(groups) == MOST_RECTS)
			return fail("more than 2^31 - 1 groups");
		if (!strings_add(&groups->keys, key))
			return false;
		*slot = sort_item(hash, group_keys_count(groups));
	}
	*number = item_payload(*slot) - 1;
	return true;
}

size_t group_keys_bytes(const struct group_keys *groups)
{
	return groups->keys.bytes.size + (group_keys_count(groups) + groups->slot_count) * sizeof(uint64_t) +
	       groups->boxes.count * sizeof(struct rect);
}

void group_keys_free(struct group_keys *groups)
{
	strings_free(&groups->keys);
	vector_free(&groups->boxes);
	memory_free(groups->slots);
	*groups = (struct group_keys){0};
}

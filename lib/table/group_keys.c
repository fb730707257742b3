/* Numbers the group keys (string interning), in a hash table with open addressing and linear probing.
 *
 * The number of slots is a power of two, and at most 3/4 are used, so every probe ends and a look-up takes expected
 * O(1) probes. A slot holds the key's hash beside its number: texts are compared only where hashes agree, and growing
 * reads no text. Keys are equal if their bytes are. Numbers follow first appearance, so no output depends on the hash.
 */
#include "table/group_keys.h"

#include "base/error.h"
#include "base/invariant.h"
#include "base/sort.h"

enum {
	LEAST_SLOTS = 64,
	KEYS_AHEAD = 16, /* between the fetch of a slot and its use */
};

static inline uint64_t word_at(const char *bytes)
{
	uint64_t word;

	memcpy(&word, bytes, sizeof word);
	return word;
}

/* The two halves of a product depend on every bit of both factors. */
static inline uint64_t mix(uint64_t hash, uint64_t word)
{
	uint128 product = (uint128)(hash ^ word) * 0x9e3779b97f4a7c15;

	return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* The last word overlaps the one before it, so that no byte is read on its own unless the key is shorter than that. */
static inline uint32_t hash_of(struct span key)
{
	uint64_t hash = mix(key.size, 0), last = 0;

	for (size_t at = 0; at + sizeof last < key.size; at += sizeof last)
		hash = mix(hash, word_at(key.data + at));
	if (key.size >= sizeof last)
		last = word_at(key.data + key.size - sizeof last);
	for (size_t at = 0; key.size < sizeof last && at < key.size; at++)
		last = last << 8 | (unsigned char)key.data[at];
	return (uint32_t)mix(mix(hash, last), 0);
}

/* The key's slot, or the empty one where it would go. */
static inline uint64_t *slot_of(const struct group_keys *groups, struct span key, uint32_t hash)
{
	ASSERT(group_keys_count(groups) < groups->slot_count);
	for (size_t at = hash;; at++) {
		uint64_t *slot = &groups->slots[at & (groups->slot_count - 1)];

		if (!*slot || (item_key(*slot) == hash &&
			       short_spans_equal(key, strings_at(&groups->keys, item_payload(*slot) - 1))))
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

static bool make_room(struct group_keys *groups, size_t more)
{
	while (4 * (group_keys_count(groups) + more) > 3 * groups->slot_count)
		if (!grow(groups))
			return false;
	return true;
}

static inline bool number_hashed(struct group_keys *groups, struct span key, uint32_t hash, uint32_t *number)
{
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

bool group_keys_number(struct group_keys *groups, struct span key, uint32_t *number)
{
	return make_room(groups, 1) && number_hashed(groups, key, hash_of(key), number);
}

bool key_list_hash(struct key_list *list)
{
	size_t count = list->keys.ends.count;

	list->hashes.count = 0;
	if (!vector_reserve(&list->hashes, count))
		return false;
	for (size_t i = 0; i < count; i++)
		list->hashes.items[i] = hash_of(strings_at(&list->keys, i));
	list->hashes.count = count;
	return true;
}

void key_list_free(struct key_list *list)
{
	strings_free(&list->keys);
	vector_free(&list->hashes);
}

/* The number of the first key with this hash, or NO_GROUP. It is all but surely the one that is looked for. */
static inline uint32_t likely_number(const struct group_keys *groups, uint32_t hash)
{
	for (size_t at = hash;; at++) {
		uint64_t slot = groups->slots[at & (groups->slot_count - 1)];

		if (!slot || item_key(slot) == hash)
			return item_payload(slot) - 1;
	}
}

/* A look-up reads a slot, then where its key ends, and then that key: three misses of the cache, one after another.
 * Each pass here takes one of those steps for all keys, so that the misses of different keys overlap. */
static void guess_numbers(const struct group_keys *groups, const struct key_list *list, uint32_t *numbers)
{
	const uint32_t *hashes = list->hashes.items;
	size_t count = list->hashes.count;

	for (size_t i = 0; i < MIN(count, KEYS_AHEAD); i++)
		__builtin_prefetch(&groups->slots[hashes[i] & (groups->slot_count - 1)]);
	for (size_t i = 0; i < count; i++) {
		__builtin_prefetch(&groups->slots[hashes[MIN(i + KEYS_AHEAD, count - 1)] & (groups->slot_count - 1)]);
		numbers[i] = likely_number(groups, hashes[i]);
		if (numbers[i] != NO_GROUP)
			__builtin_prefetch(&groups->keys.ends.items[numbers[i]]);
	}
	for (size_t i = 0; i < count; i++)
		if (numbers[i] != NO_GROUP)
			__builtin_prefetch(strings_at(&groups->keys, numbers[i]).data);
}

static inline bool is_right_guess(const struct group_keys *groups, struct span key, uint32_t number)
{
	return number != NO_GROUP && short_spans_equal(key, strings_at(&groups->keys, number));
}

void group_keys_find_all(const struct group_keys *groups, const struct key_list *list, uint32_t *numbers)
{
	if (groups->slots)
		guess_numbers(groups, list, numbers);
	for (size_t i = 0; i < list->hashes.count; i++) {
		struct span key = strings_at(&list->keys, i);

		if (!groups->slots || (numbers[i] != NO_GROUP && !is_right_guess(groups, key, numbers[i])))
			numbers[i] = group_keys_find(groups, key);
	}
}

bool group_keys_number_all(struct group_keys *groups, const struct key_list *list, uint32_t *numbers)
{
	if (!list->hashes.count)
		return true;
	if (!make_room(groups, list->hashes.count))
		return false;
	guess_numbers(groups, list, numbers);
	for (size_t i = 0; i < list->hashes.count; i++) {
		struct span key = strings_at(&list->keys, i);

		if (!is_right_guess(groups, key, numbers[i]) &&
		    !number_hashed(groups, key, list->hashes.items[i], &numbers[i]))
			return false;
	}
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

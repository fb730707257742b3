/* A text for each of a set of keys. */
#ifndef TABLE_DICTIONARY_H
#define TABLE_DICTIONARY_H

#include "table/group_keys.h"

/* All zeros is empty. */
struct dictionary {
	struct group_keys keys;
	struct strings values;
};

/* A key keeps its first value. False means out of memory. */
static inline bool dictionary_add(struct dictionary *dictionary, struct span key, struct span value)
{
	uint32_t number;

	return group_keys_number(&dictionary->keys, key, &number) &&
	       (number < dictionary->values.ends.count || strings_add(&dictionary->values, value));
}

/* Empty if the key is not there. */
static inline struct span dictionary_find(const struct dictionary *dictionary, struct span key)
{
	uint32_t number = group_keys_find(&dictionary->keys, key);

	return number == NO_GROUP ? span_of("") : strings_at(&dictionary->values, number);
}

static inline bool dictionary_is_empty(const struct dictionary *dictionary)
{
	return !dictionary->values.ends.count;
}

static inline void dictionary_free(struct dictionary *dictionary)
{
	group_keys_free(&dictionary->keys);
	strings_free(&dictionary->values);
}

#endif

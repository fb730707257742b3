/* A text for each of a set of keys. */
#ifndef TABLE_DICTIONARY_H
#define TABLE_DICTIONARY_H

#include "table/group_keys.h"

/* All zeros is empty. */
struct dictionary {
	struct group_keys keys;
	struct strings values;
};

/* A key keeps its first value, which *first is set to until the next addition. False means out of memory. */
static inline bool dictionary_keep_first(struct dictionary *dictionary, struct span key, struct span value,
					 struct span *first)
{
	uint32_t number;

	if (!group_keys_number(&dictionary->keys, key, &number) ||
	    (number == dictionary->values.ends.count && !strings_add(&dictionary->values, value)))
		return false;
	*first = strings_at(&dictionary->values, number);
	return true;
}

static inline bool dictionary_add(struct dictionary *dictionary, struct span key, struct span value)
{
	return dictionary_keep_first(dictionary, key, value, &(struct span){0});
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

/* A data set that lies in temporary files, and its division into parts: by groups, or by place. */
#ifndef SPILL_PARTITION_H
#define SPILL_PARTITION_H
#include "geom/kd_tiling.h"
#include "input/reader.h"
#include "spill/spill_file.h"

/* What a job may use, and what its parts must keep. */
struct spill {
	size_t bytes;
	const char *folder;
	const struct decimal *margin; /* rectangles reach this much further in x2 and y2; may be NULL */
	/* Only what is covered matters, to this depth; 0 where each rectangle does. See surplus_depth. */
	int32_t depth;
	bool keep_numbers;
};

struct pile {
	struct spool sides[2]; /* A, and B if there is one */
	struct rect bounds;
	uint32_t first_group, groups; /* its rows number the groups from first_group */
	uint64_t surplus_depth;       /* how many rectangles that cover it whole were left out */
	bool owns_store;
};

void pile_init(struct pile *pile, struct store *store);
void pile_free(struct pile *pile);

static inline size_t pile_bytes(const struct pile *pile)
{
	return pile->sides[0].working_bytes + pile->sides[1].working_bytes;
}

/* Moves the table, and then all that the reader has left, to the spool. Frees the table. */
bool pile_take_input(struct spool *spool, struct table *table, struct reader *reader, const struct spill *spill);
/* Gives the spool's groups the numbers in map, and drops those that have NO_GROUP there. */
bool pile_renumber(struct spool *spool, const uint32_t *map, const struct spill *spill);

typedef bool pile_visitor(void *context, struct pile *part, size_t index);

/* Each of these uses the pile up, and visits its parts in order. */
/* A part is some whole groups that fit the memory, or one that does not. */
bool pile_by_groups(struct pile *pile, const struct spill *spill, pile_visitor *visit, void *context);
bool pile_by_place(struct pile *pile, const struct tiling *tiling, const struct spill *spill, pile_visitor *visit,
		   void *context);

/* Plans so many tiles, or with 0 enough for each to fit the memory. Says how large its sample was. */
bool pile_plan(const struct pile *pile, const struct spill *spill, size_t tiles, struct tiling *tiling,
	       size_t *samples);
#endif

/* Reads files, one after another, into a table, parsing on all threads. The result, and the first error, are the same
 * for any number of threads and wherever the chunks were cut. */
#ifndef INPUT_READER_H
#define INPUT_READER_H
#include "input/csv/chunker.h"
#include "table/group_keys.h"

struct reader {
	struct read_options options;
	char *const *paths;
	size_t path_count, next_path;
	bool finished;

	/* Of the first file that is not empty. */
	bool has_header, any_schema;
	struct strings names, group_names;
	struct shown first_file;

	struct group_keys groups;
	uint64_t rows; /* data rows so far, in all files */

	/* Of the file that is being read, or was last. */
	struct schema schema;
	struct source source;
	struct chunker chunker;
	struct findings found;
	char first_bad_row[MESSAGE_SIZE];
	struct text unfinished; /* a record that the last chunk ended inside */
	struct slot_chunk *slots;
	size_t slot_count;
};

/* Where a read stops early, at the end of a chunk. All zeros is no limit. */
struct read_limit {
	size_t bytes;     /* by table_working_bytes, */
	bool with_groups; /* and the group keys too */
	bool when_idle;   /* when a pipe falls silent */
};

/* No paths means standard input. Reads as far as the first schema. The reader must not move, and must be closed. */
bool reader_open(struct reader *reader, char *const *paths, size_t count, const struct read_options *options);
/* Appends to the table until the input ends, which sets finished, or the limit is reached. */
bool reader_read(struct reader *reader, struct table *table, struct read_limit limit);
void reader_close(struct reader *reader);
#endif

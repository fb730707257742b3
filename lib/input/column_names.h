/* Which columns of a header hold the rectangle. */
#ifndef INPUT_COLUMN_NAMES_H
#define INPUT_COLUMN_NAMES_H
#include "base/text.h"
#include "input/read_options.h"

struct shape {
	enum form form;
	size_t count, columns[4];
	bool geographic;   /* x1 > x2 means that it crosses the antimeridian */
	bool y_either_way; /* top and bottom: their order depends on the y axis */
};

/* A name without case, blanks, _ - . a leading # and a unit in brackets; empty if that is too long to be one of ours.
 */
struct plain_name {
	char string[48];
};
struct plain_name plain_name(struct span name);
/* Whether two names differ in no more than that. */
bool names_agree(struct span a, struct span b);

enum match { MATCH_NONE, MATCH_FOUND, MATCH_TWICE, MATCH_QUADRILATERAL, MATCH_NO_MEMORY };

/* Finds the first complete line of the table of names. For MATCH_TWICE, columns[0] is the name that stands twice. */
enum match names_match(const struct span *names, size_t count, enum wanted wanted, struct shape *shape);
#endif

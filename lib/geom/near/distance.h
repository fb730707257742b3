/* Exact Euclidean distances from one rectangle to others: comparing them, and printing them. */
#ifndef GEOM_NEAR_DISTANCE_H
#define GEOM_NEAR_DISTANCE_H
#include "geom/rect.h"
#include "number/exact.h"

/* What number a coordinate stands for. Each reading keeps the order of the doubles, so no rectangle is nearer than a
 * box around it. */
enum reading {
	READ_UNITS,  /* all are decimals of one exact scale */
	READ_MIXED,  /* a decimal if it fits in 15 digits, as the origin's do; otherwise its double */
	READ_DOUBLES /* its double, as the origin does not fit in 15 digits */
};

/* The rectangle that distances are measured from. */
struct origin {
	struct rect rect;
	enum reading reading;
	int decimals; /* under READ_UNITS */
	bool centers; /* measure between centres, not between the nearest places */
};

/* own is the scale of any set that holds rect. It changes the speed, and never a result. */
struct origin origin_of(struct rect rect, struct scale own, struct scale others, bool centers);
/* -1, 0 or 1, as b is nearer than c, as near, or further. */
int distance_compare(const struct origin *from, struct rect b, struct rect c);
bool distance_exceeds(const struct origin *from, struct rect b, struct exact limit);
/* Rounded to 15 significant digits, a half to the even one. Writes as the functions of number/print.h do. */
char *print_distance(char *out, const struct origin *from, struct rect b);
#endif

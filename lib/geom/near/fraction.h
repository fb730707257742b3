/* Fractions whose denominator has no factors but 2 and 5, so that doubles and decimals are both among them. Nothing is
 * ever rounded. They are not negative. */
#ifndef GEOM_NEAR_FRACTION_H
#define GEOM_NEAR_FRACTION_H
#include "base/basics.h"

/* The longest numerator comes of 2^56 squared, over 2^2152 (the square of the least double's half) and 5^800 (that of a
 * struct exact with the most decimals): under 4,200 bits. */
enum { FRACTION_LIMBS = 72 };

/* limb / (2^twos * 5^fives). The lowest limb comes first, and the highest is not 0. */
struct fraction {
	int size, twos, fives;
	uint64_t limb[FRACTION_LIMBS];
};

void fraction_set(struct fraction *a, uint128 numerator, int twos, int fives);
/* These three bring both to one denominator, which keeps the value of b. The first two leave their result in a. */
void fraction_add(struct fraction *a, struct fraction *b);
void fraction_distance(struct fraction *a, struct fraction *b);
int fraction_compare(struct fraction *a, struct fraction *b);
void fraction_square(struct fraction *square, const struct fraction *a);
/* The square root, to within a few units in the last place. */
long double fraction_root(const struct fraction *a);
#endif

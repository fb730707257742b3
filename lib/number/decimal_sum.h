/* A sum of decimals with no rounding at all, so that its value cannot depend on the order of its terms. */
#ifndef NUMBER_DECIMAL_SUM_H
#define NUMBER_DECIMAL_SUM_H
#include "number/exact.h"

/* The units, and then nine decimals each: 400 for a term, and 18 more for a share of it. */
enum { DECIMAL_SUM_LIMBS = 48 };

/* Limb i is worth 10^(-9 * i), and carries wait until it is printed. It takes up to 2^31 terms, each at most
 * LARGEST_NUMBER in magnitude; or a single one that is their sum. */
struct decimal_sum {
	int used;           /* the limbs beyond are not set */
	uint32_t cut_terms; /* shares that lost their last digits */
	int128 limb[DECIMAL_SUM_LIMBS];
};

static inline void decimal_sum_start(struct decimal_sum *sum)
{
	sum->used = 2;
	sum->cut_terms = 0;
	sum->limb[0] = sum->limb[1] = 0;
}

void decimal_sum_add(struct decimal_sum *sum, struct exact term);
/* Adds term * part / whole to 18 more decimals than the term has. part <= whole, and 0 < whole < 2^126. */
void decimal_sum_add_share(struct decimal_sum *sum, struct exact term, uint128 part, uint128 whole);

/* These two spoil the sum. The first appends every digit of it. */
void text_add_decimal_sum(struct text *text, struct decimal_sum *sum);
/* Appends sum / divisor, rounded to 6 decimals with halves away from 0. What may be a half, for all that the cut
 * shares tell, counts as one. The divisor is not 0. */
void text_add_rounded_quotient(struct text *text, struct decimal_sum *sum, uint32_t divisor);
#endif

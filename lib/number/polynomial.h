/* Products of polynomials whose coefficients are lengths. */
#ifndef NUMBER_POLYNOMIAL_H
#define NUMBER_POLYNOMIAL_H
#include "base/basics.h"

struct polynomial {
	const double *terms;
	size_t count; /* at least 1 */
};

/* Each adds a * b to the a.count + b.count - 1 terms of total. The first wants integer terms that add up to less than
 * 2^63 in each factor, is exact, and takes about n^1.6 steps; false means out of memory. */
bool add_integer_product(uint128 *total, struct polynomial a, struct polynomial b);
void add_real_product(long double *total, struct polynomial a, struct polynomial b);
#endif

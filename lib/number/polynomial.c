/* Products of polynomials. Integer ones use Karatsuba's method, three products of half the size in place of four, in
 * O(n^1.59). Its differences may wrap around in 128 bits, but the final terms are exact. Real ones are multiplied
 * term by term in O(n^2), as those differences would cancel their digits. */
#include "number/polynomial.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"

/* These are round estimates, and only speed depends on them. */
enum {
	MOST_SCHOOLBOOK_TERMS = 32, /* a factor this short is multiplied term by term */
	MOST_DIRECT_PRODUCTS = 16,  /* so few products do not repay converting the terms first */
};

/* Adds a * b to total. False means out of memory. */
static bool multiply_add(uint128 *total, const uint64_t *a, size_t a_count, const uint64_t *b, size_t b_count)
{
	size_t half = (a_count + 1) / 2;

	if (a_count < b_count)
		return multiply_add(total, b, b_count, a, a_count);
	if (b_count <= tunable(MOST_SCHOOLBOOK_TERMS, 1)) {
		for (size_t power = 0; power + 1 < a_count + b_count; power++) {
			uint128 term = 0;

			for (size_t j = power < a_count ? 0 : power - a_count + 1; j < MIN(b_count, power + 1); j++)
				term += (uint128)a[power - j] * b[j];
			total[power] += term;
		}
		return true;
	}
	if (b_count <= half)
		return multiply_add(total, a, half, b, b_count) &&
		       multiply_add(total + half, a + half, a_count - half, b, b_count);

	struct scratch_mark mark = scratch_mark();
	uint64_t *sums = scratch_new(2 * half, sizeof *sums);
	uint128 *low = scratch_zeroed(4 * half, sizeof *low), *high = low ? low + 2 * half : NULL;
	for (size_t i = 0; sums && i < half; i++) {
		sums[i] = a[i] + (half + i < a_count ? a[half + i] : 0);
		sums[half + i] = b[i] + (half + i < b_count ? b[half + i] : 0);
	}
	if (!sums || !low || !multiply_add(low, a, half, b, half) ||
	    !multiply_add(high, a + half, a_count - half, b + half, b_count - half) ||
	    !multiply_add(total + half, sums, half, sums + half, half))
		return scratch_release(mark, false);
	for (size_t i = 0; i + 1 < 2 * half; i++) {
		total[i] += low[i];
		total[half + i] -= low[i] + high[i];
		if (2 * half + i + 1 < a_count + b_count)
			total[2 * half + i] += high[i];
	}
	return scratch_release(mark, true);
}

bool add_integer_product(uint128 *total, struct polynomial a, struct polynomial b)
{
	if (a.count * b.count <= tunable(MOST_DIRECT_PRODUCTS, 1)) {
		for (size_t i = 0; i < a.count; i++)
			for (size_t j = 0; j < b.count; j++)
				total[i + j] += (uint128)(uint64_t)(int64_t)a.terms[i] * (uint64_t)(int64_t)b.terms[j];
		return true;
	}
	struct scratch_mark mark = scratch_mark();
	uint64_t *terms = scratch_new(a.count + b.count, sizeof *terms);

	for (size_t i = 0; terms && i < a.count + b.count; i++)
		terms[i] = (uint64_t)(int64_t)(i < a.count ? a.terms[i] : b.terms[i - a.count]);
	return scratch_release(mark, terms && multiply_add(total, terms, a.count, terms + a.count, b.count));
}

void add_real_product(long double *total, struct polynomial a, struct polynomial b)
{
	for (size_t power = 0; power + 1 < a.count + b.count; power++) {
		double term = 0;

		for (size_t j = power < a.count ? 0 : power - a.count + 1; j < MIN(b.count, power + 1); j++)
			term += a.terms[power - j] * b.terms[j];
		total[power] += term;
	}
}

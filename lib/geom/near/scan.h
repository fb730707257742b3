/* Rough squares of the distances from a rectangle to the children of a node, or to the items of a leaf. Each scan
 * returns a bit for every square that is at most high. squares has room for a whole node or leaf. */
#ifndef GEOM_NEAR_SCAN_H
#define GEOM_NEAR_SCAN_H
#include "base/avx2.h"
#include "geom/near/tree.h"

#include <math.h>

/* search.c derives the error bound. */
#define ROUGH_ERROR 0x1p-50      /* 8u */
#define UNDERFLOW_SLACK 0x1p-500 /* its square is still a normal double */

/* A rough square above this is of a greater distance than the one with that rough root. */
static inline double square_surely_above(double root, double slack)
{
	double far = root * (1 + 4 * ROUGH_ERROR) + 2 * slack;

	return far * far;
}

static inline double rough_square(const struct rect *a, struct rect b)
{
	double x = MAX(b.x1 - a->x2, a->x1 - b.x2), y = MAX(b.y1 - a->y2, a->y1 - b.y2);

	x = (x + fabs(x)) / 2; /* MAX(x, 0), without a branch */
	y = (y + fabs(y)) / 2;
	return x * x + y * y;
}

static inline struct rect child_box(const struct tree_node *node, size_t lane)
{
	return (struct rect){node->x1[lane], node->y1[lane], node->x2[lane], node->y2[lane]};
}

static inline unsigned scan_node_portable(const struct tree_node *node, const struct rect *a, double high,
					  double *squares)
{
	unsigned mask = 0;

	for (unsigned i = 0; i < node->children; i++) {
		squares[i] = rough_square(a, child_box(node, i));
		mask |= (unsigned)(squares[i] <= high) << i;
	}
	return mask;
}

static inline unsigned scan_leaf_portable(const struct tree_item *items, unsigned count, const struct rect *a,
					  double high, double *squares)
{
	unsigned mask = 0;

	for (unsigned i = 0; i < count; i++) {
		squares[i] = rough_square(a, items[i].shape);
		mask |= (unsigned)(squares[i] <= high) << i;
	}
	return mask;
}

#ifdef HAVE_AVX2
TARGET_AVX2 static inline unsigned keep_four(double *squares, __m256d four, double high)
{
	_mm256_storeu_pd(squares, four);
	return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(four, _mm256_set1_pd(high), _CMP_LE_OQ));
}

TARGET_AVX2 static inline unsigned scan_node_avx2(const struct tree_node *node, const struct rect *a, double high,
						  double *squares)
{
	unsigned mask = 0;

#pragma GCC unroll 2
	for (unsigned i = 0; i < FANOUT; i += 4) {
		__m256d x = _mm256_max_pd(_mm256_loadu_pd(node->x1 + i) - a->x2, a->x1 - _mm256_loadu_pd(node->x2 + i));
		__m256d y = _mm256_max_pd(_mm256_loadu_pd(node->y1 + i) - a->y2, a->y1 - _mm256_loadu_pd(node->y2 + i));

		x = _mm256_max_pd(x, _mm256_setzero_pd());
		y = _mm256_max_pd(y, _mm256_setzero_pd());
		mask |= keep_four(squares + i, x * x + y * y, high) << i;
	}
	return mask & ((1U << node->children) - 1);
}

/* A shape fills a register, which gives the gaps on its four sides. At most one is positive on each axis. */
TARGET_AVX2 static inline unsigned scan_leaf_avx2(const struct tree_item *items, unsigned count, const struct rect *a,
						  double high, double *squares)
{
	const __m256d facing = {a->x2, a->y2, -a->x1, -a->y1}, signs = {1, 1, -1, -1};
	unsigned mask = 0;

	for (unsigned i = 0; i < count; i += 4) {
		__m256d sides[4];

#pragma GCC unroll 4
		for (unsigned j = 0; j < 4; j++) {
			__m256d gaps = _mm256_fmsub_pd(_mm256_loadu_pd(&items[i + j].shape.x1), signs, facing);

			gaps = _mm256_max_pd(gaps, _mm256_setzero_pd());
			sides[j] = gaps * gaps;
		}
		__m256d first = _mm256_hadd_pd(sides[0], sides[1]), second = _mm256_hadd_pd(sides[2], sides[3]);
		__m256d four = _mm256_permute2f128_pd(first, second, 0x21) + _mm256_blend_pd(first, second, 0xc);
		mask |= keep_four(squares + i, four, high) << i;
	}
	return mask & ((1U << count) - 1);
}
#endif
#endif

/* The forward scan: a plane sweep that keeps no structure but the sorted input (Brinkhoff, Kriegel and Seeger,
 * "Efficient processing of spatial joins using R-trees", 1993). The SIMD variant tests eight targets in a step.
 *
 * Invariant: the targets are in order of x1, so a probe can stop at the first that begins at or after its x2. The
 * sentinels of struct rect_soa end every scan, and no loop checks a bound.
 *
 * Ties: a probe starts at the target after its own place in the order, so of two rectangles with one x1 only the
 * earlier finds the pair.
 *
 * The cost is the number of pairs that overlap in x, whether or not they do in y: quadratic at worst. The caller
 * watches the steps. Hits are unpredictable, so both variants store every candidate and advance only past the hits. */
#include "geom/pairs/forward_scan.h"

#include "base/avx2.h"
#include "base/invariant.h"

/* How many scalar tests are charged as one SIMD step: a round estimate. */
enum { TARGETS_PER_PORTABLE_STEP = 2 };

static size_t scan_portable(struct forward_scan *scan, size_t probe, size_t end)
{
	const struct rect_soa targets = *scan->targets;
	size_t found = scan->found;

	for (; probe < end && (!scan->probe_tags || found < scan->enough); probe++) {
		struct irect irect = rect_soa_at(scan->probes, probe);
		uint32_t tag = scan->probes->tags[probe];
		size_t first = scan->first_target ? scan->first_target[probe] : probe + 1, at = first;

		for (; targets.x1[at] < irect.x2; at++) {
			struct irect target = rect_soa_at(&targets, at);

			if (scan->probe_tags) {
				scan->probe_tags[found] = tag;
				scan->target_tags[found] = targets.tags[at];
			}
			found += (size_t)(OVERLAP(irect, target) & !(tag & targets.tags[at] & TAG_FOREIGN));
		}
		scan->steps += (at - first) / TARGETS_PER_PORTABLE_STEP + 1;
	}
	scan->found = found;
	return probe;
}

#ifdef HAVE_AVX2
/* Inlined twice, so that listing is a constant. It works on copies, which the stores cannot alias and so stay in
 * registers. */
TARGET_AVX2 ALWAYS_INLINE size_t scan_lanes(struct forward_scan *shared, size_t probe, size_t end, bool listing)
{
	struct forward_scan scan = *shared;
	const struct rect_soa probes = *scan.probes, targets = *scan.targets;
	const uint64_t *orders = listing ? packing_orders() : NULL;

	for (; probe < end && (!listing || scan.found < scan.enough); probe++) {
		lanes x1 = lanes_all(probes.x1[probe]), y1 = lanes_all(probes.y1[probe]);
		lanes x2 = lanes_all(probes.x2[probe]), y2 = lanes_all(probes.y2[probe]);
		lanes tag = lanes_all((int32_t)probes.tags[probe]);
		size_t at = scan.first_target ? scan.first_target[probe] : probe + 1;

		do {
			lanes tags = lanes_load(targets.tags + at);
			/* OVERLAP, and not both foreign: TAG_FOREIGN is the sign bit, which the mask reads. */
			unsigned hits =
				lanes_mask((lanes_load(targets.x1 + at) < x2) & (x1 < lanes_load(targets.x2 + at)) &
					   (lanes_load(targets.y1 + at) < y2) & (y1 < lanes_load(targets.y2 + at)) &
					   ~(tag & tags));
			if (listing) {
				lanes_store(scan.probe_tags + scan.found, tag);
				lanes_store(scan.target_tags + scan.found, lanes_pack(tags, hits, orders));
			}
			scan.found += (size_t)__builtin_popcount(hits);
			scan.steps++;
			at += LANES;
		} while (targets.x1[at] < probes.x2[probe]);
	}
	*shared = scan;
	return probe;
}

TARGET_AVX2 static size_t scan_avx2(struct forward_scan *scan, size_t probe, size_t end)
{
	return scan->probe_tags ? scan_lanes(scan, probe, end, true) : scan_lanes(scan, probe, end, false);
}
#endif

size_t forward_scan_probes(struct forward_scan *scan, size_t first, size_t end)
{
	ASSERT(first <= end && end <= scan->probes->count);
	return FOR_THIS_CPU(scan)(scan, first, end);
}

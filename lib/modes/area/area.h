/* rarea's modes. Each reads the job's input and writes its whole answer. */
#ifndef MODES_AREA_AREA_H
#define MODES_AREA_AREA_H
#include "modes/job.h"

#define MEASURE_NAMES "count area perimeter depth sum cover bbox"
enum measure {
	MEASURE_COUNT,
	MEASURE_AREA,
	MEASURE_PERIMETER,
	MEASURE_DEPTH,
	MEASURE_SUM,
	MEASURE_COVER,
	MEASURE_BBOX,
	MEASURES
};

struct area_options {
	enum measure measures[MEASURES];
	size_t measure_count;
	bool bare; /* one number, no header */
	int32_t min_depth;
};

static inline bool wants_measure(const struct area_options *options, enum measure measure)
{
	for (size_t i = 0; i < options->measure_count; i++)
		if (options->measures[i] == measure)
			return true;
	return false;
}

/* Beyond the job's memory, this one works through temporary files. */
bool report_measures(struct job *job, const struct area_options *options);
bool report_circles(struct job *job, const struct area_options *options);
bool report_histogram(struct job *job, const struct area_options *options);
bool report_pieces(struct job *job, const struct area_options *options);
bool report_outline(struct job *job, const struct area_options *options);
bool report_deepest(struct job *job, const struct area_options *options);
#endif

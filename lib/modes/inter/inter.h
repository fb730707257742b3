/* rinter's modes. */
#ifndef MODES_INTER_INTER_H
#define MODES_INTER_INTER_H
#include "modes/job.h"

#define INTER_MODE_NAMES "pairs count check any none degree neighbors cover subtract clusters merge nms"
enum inter_mode {
	MODE_PAIRS,
	MODE_COUNT,
	MODE_CHECK,
	MODE_ANY,
	MODE_NONE,
	MODE_DEGREE,
	MODE_NEIGHBORS,
	MODE_COVER,
	MODE_SUBTRACT,
	MODE_CLUSTERS,
	MODE_MERGE,
	MODE_NMS,
	MODE_TABLE,
};

enum best_by { BEST_NONE, BEST_IOU, BEST_AREA };

/* A pointer is NULL where its option is not given. */
struct inter_options {
	enum inter_mode mode;
	const char *mode_name; /* for messages */
	bool touch, inside;
	const struct decimal *within, *min_area, *min_iou, *min_cover;
	enum best_by best;
	bool with_iou, with_rows, left;
};

/* The job's input is A. b is NULL for one file. For --check, names the first pair in *found, which stays empty if there
 * is none. */
bool report_intersections(struct job *job, struct reader *b, const struct inter_options *options, struct text *found);
#endif

/* What rconv writes. */
#ifndef MODES_CONV_CONV_H
#define MODES_CONV_CONV_H

#include "io/staged_dir.h"
#include "modes/conv/class_list.h"
#include "modes/conv/size_list.h"
#include "modes/row_stream.h"

#define TARGET_NAMES "csv xyxy xywh cxcywh wkt geojson coco yolo"
enum target { TO_CSV, TO_XYXY, TO_XYWH, TO_CXCYWH, TO_WKT, TO_GEOJSON, TO_COCO, TO_YOLO };

struct conv_options {
	enum target target;
	const struct class_list *classes; /* or NULL */
	const struct size_list *sizes;    /* or NULL */
	struct staged_dir *folder;        /* for YOLO, which uses no output of the job's */
	bool skips_bad;
};

/* Before any input is opened. It fails if the folder holds anything but text files. */
bool yolo_folder_open(struct staged_dir *folder, const char *path);
enum id_use use_of_ids(const struct reader *input, enum target target);
/* The input must have been opened with KEEP_EVERY_ROW. */
bool report_converted(struct job *job, const struct conv_options *options);

#endif

/* The formats that are read beside delimited text. rectkit-formats(5) describes them. */
#ifndef FORMATS_FORMAT_H
#define FORMATS_FORMAT_H

#include "base/basics.h"

/* In the order of the enum, from FORMAT_CSV on. */
#define FORMAT_NAMES "csv coco voc cvat yolo geojson hocr mot kitti bedpe box"

enum format {
	FORMAT_UNKNOWN,
	FORMAT_CSV,
	FORMAT_COCO,
	FORMAT_VOC,
	FORMAT_CVAT,
	FORMAT_YOLO,
	FORMAT_GEOJSON,
	FORMAT_HOCR,
	FORMAT_MOT,
	FORMAT_KITTI,
	FORMAT_BEDPE,
	FORMAT_BOX,
};

enum syntax { SYNTAX_TABLE, SYNTAX_LINES, SYNTAX_JSON, SYNTAX_XML };

struct format_row {
	const char *title; /* for messages */
	enum syntax syntax;
	const char *coordinates; /* their columns, as -c would name them */
	const char *frame;       /* the column that tells the pictures of one file apart, or NULL */
};

extern const struct format_row format_rows[];

#endif

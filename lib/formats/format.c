/* The table of formats. */
#include "formats/format.h"

#define CORNERS "x1,y1,x2,y2"

const struct format_row format_rows[] = {
	[FORMAT_UNKNOWN] = {.title = "a table", .syntax = SYNTAX_TABLE},
	[FORMAT_CSV] = {.title = "a table", .syntax = SYNTAX_TABLE},
	[FORMAT_COCO] = {.title = "COCO", .syntax = SYNTAX_JSON, .coordinates = CORNERS},
	[FORMAT_VOC] = {.title = "VOC", .syntax = SYNTAX_XML, .coordinates = CORNERS},
	[FORMAT_CVAT] = {.title = "CVAT", .syntax = SYNTAX_XML, .coordinates = CORNERS},
	[FORMAT_YOLO] = {.title = "YOLO", .syntax = SYNTAX_LINES, .coordinates = "cx,cy,w,h"},
	[FORMAT_GEOJSON] = {.title = "GeoJSON", .syntax = SYNTAX_JSON, .coordinates = CORNERS},
	[FORMAT_HOCR] = {.title = "hOCR", .syntax = SYNTAX_XML, .coordinates = CORNERS, .frame = "page"},
	[FORMAT_MOT] = {.title = "MOT", .syntax = SYNTAX_LINES, .coordinates = "x,y,w,h", .frame = "frame"},
	[FORMAT_KITTI] = {.title = "KITTI", .syntax = SYNTAX_LINES, .coordinates = CORNERS},
	[FORMAT_BEDPE] = {.title = "BEDPE", .syntax = SYNTAX_LINES, .coordinates = "start1,start2,end1,end2"},
	[FORMAT_BOX] = {.title = "a Tesseract box file",
			.syntax = SYNTAX_LINES,
			.coordinates = "left,bottom,right,top",
			.frame = "page"},
};

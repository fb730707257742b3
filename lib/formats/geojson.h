/* GeoJSON (RFC 7946). Private to this layer. */
#ifndef FORMATS_GEOJSON_H
#define FORMATS_GEOJSON_H

#include "formats/geojson_shape.h"
#include "table/group_keys.h"

/* A feature's id or one of its properties, as a cell of CSV. */
struct feature_cell {
	uint32_t column, size;
};

struct feature {
	struct source_line origin;
	uint32_t cells; /* the last of which is its corners */
};

/* All zeros has no features. It holds those of all files, as any may bring a new property. */
struct geojson {
	struct group_keys properties; /* their names */
	VECTOR(struct feature) features;
	VECTOR(struct feature_cell) cells;
	struct text cell_text, value;
	struct geojson_shape shape;

	size_t next_feature, next_cell, next_byte; /* to put */
	struct span *row;                          /* the cell of each column, or no data for one that no feature has */
};

/* Before a member: takes it, or leaves it and says so. */
typedef bool member_taker(void *context, struct json *json, bool *is_taken);

/* Takes an outermost value, which may turn out to be something else: other gets the first try at each member. */
bool geojson_take_object(struct geojson *geojson, struct json *json, member_taker *other, void *context,
			 bool *is_geojson);
/* After all files. */
enum progress_made geojson_put_row(struct geojson *geojson, struct decoding *decoding);
void geojson_free(struct geojson *geojson);

#endif

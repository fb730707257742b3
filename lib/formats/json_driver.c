/* Finds out what kind a JSON text is, and hands its parts on:
 *
 *	an array                                           COCO results, which stream
 *	an object with images, annotations or categories   a COCO data set
 *	objects with a type of GeoJSON, or features        GeoJSON
 *
 * Members come in any order, so the kind of an object is known only at its end. */
#include "formats/coco.h"
#include "formats/geojson.h"

enum json_stage { BEFORE_FILE, IN_RESULTS, PUTTING_DATA_SET };

struct json_reader {
	enum json_stage stage;
	struct json json;
	struct coco coco;
	struct geojson geojson;
};

static enum progress_made end_file(struct json_reader *reader)
{
	json_close(&reader->json);
	coco_free(&reader->coco);
	reader->stage = BEFORE_FILE;
	return DECODE_ENDED;
}

static bool expect_end(struct json *json)
{
	uint64_t line = json_line(json);

	if (json_peek(json)->type == JSON_END)
		return !json->has_failed;
	return fail_at(json->decoding, line, "more follows the end of the JSON text; give each as a file of its own");
}

static bool read_objects(struct json_reader *reader)
{
	struct json *json = &reader->json;
	struct decoding *decoding = json->decoding;

	do {
		uint64_t line = json_line(json);
		bool is_geojson;

		if (!geojson_take_object(&reader->geojson, json, coco_take_member, &reader->coco, &is_geojson))
			return false;
		if (!is_geojson && !reader->coco.is_data_set)
			return fail_at(decoding, line, UNKNOWN_JSON);
		if (!decoding_set_format(decoding, is_geojson ? FORMAT_GEOJSON : FORMAT_COCO))
			return false;
	} while (decoding->format == FORMAT_GEOJSON && json_peek(json)->type == JSON_OBJECT);
	return expect_end(json);
}

static enum progress_made begin_file(struct json_reader *reader, struct decoding *decoding)
{
	if (!json_open(&reader->json, decoding))
		return DECODE_FAILED;
	if (json_enter(&reader->json, JSON_ARRAY)) {
		reader->stage = IN_RESULTS;
		return DECODE_MAY_WAIT;
	}
	if (!read_objects(reader))
		return DECODE_FAILED;
	if (decoding->format == FORMAT_GEOJSON)
		return end_file(reader);
	reader->stage = PUTTING_DATA_SET;
	return more_if(coco_begin_rows(&reader->coco, decoding));
}

static enum progress_made step_in_results(struct json_reader *reader)
{
	struct json *json = &reader->json;

	if (!json_has_more(json))
		return expect_end(json) && coco_end_results(&reader->coco, json->decoding) ? end_file(reader)
											   : DECODE_FAILED;
	if (!coco_put_result(&reader->coco, json))
		return DECODE_FAILED;
	return json->next < json->whole_values_end ? DECODE_MORE : DECODE_MAY_WAIT;
}

static enum progress_made step(void *state, struct decoding *decoding)
{
	struct json_reader *reader = state;

	if (reader->stage == BEFORE_FILE)
		return begin_file(reader, decoding);
	if (reader->stage == IN_RESULTS)
		return step_in_results(reader);
	enum progress_made made = coco_put_row(&reader->coco, decoding);
	return made == DECODE_ENDED ? end_file(reader) : made;
}

static enum progress_made drain(void *state, struct decoding *decoding)
{
	return decoding->format == FORMAT_GEOJSON ? geojson_put_row(&((struct json_reader *)state)->geojson, decoding)
						  : DECODE_ENDED;
}

static void release(void *state)
{
	(void)end_file(state);
	geojson_free(&((struct json_reader *)state)->geojson);
}

const struct syntax_driver json_driver = {
	.state_size = sizeof(struct json_reader), .step = step, .drain = drain, .release = release};

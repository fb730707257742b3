/* The table of known names for coordinates, and matching a header against it. */
#include "input/column_names.h"

#include "base/scratch.h"

#include <ctype.h>

enum { GEOGRAPHIC = 1, Y_EITHER_WAY = 2, AS_WORDS = 4 };

/* In order of preference. Each role lists the names that can play it, the better first. */
static const struct name_line {
	enum form form;
	unsigned traits;
	const char *roles[4];
} lines[] = {
	{FORM_CORNERS, 0, {"x0", "y0", "x1", "y1"}},
	{FORM_CORNERS, 0, {"x1", "y1", "x2", "y2"}},
	{FORM_CORNERS, 0, {"xmin", "ymin", "xmax", "ymax"}},
	{FORM_CORNERS, 0, {"minx", "miny", "maxx", "maxy"}},
	{FORM_CORNERS, 0, {"llx", "lly", "urx", "ury"}},
	{FORM_CORNERS, Y_EITHER_WAY, {"left", "top", "right", "bottom"}},
	{FORM_CORNERS, Y_EITHER_WAY, {"x0", "top", "x1", "bottom"}},
	{FORM_CORNERS, GEOGRAPHIC, {"west", "south", "east", "north"}},
	{FORM_CORNERS, GEOGRAPHIC | AS_WORDS, {"west", "south", "east", "north"}},
	{FORM_CORNERS,
	 GEOGRAPHIC,
	 {"minlon lonmin minlng lngmin minlong longmin minlongitude longitudemin",
	  "minlat latmin minlatitude latitudemin",
	  "maxlon lonmax maxlng lngmax maxlong longmax maxlongitude longitudemax",
	  "maxlat latmax maxlatitude latitudemax"}},
	{FORM_SIZE, 0, {"bx", "by", "bwidth bw w width", "bheight bh h height"}},
	{FORM_SIZE, 0, {"bboxx", "bboxy", "bboxwidth bboxw w width", "bboxheight bboxh h height"}},
	{FORM_SIZE, 0, {"bboxleft", "bboxtop", "bboxwidth bboxw", "bboxheight bboxh"}},
	{FORM_SIZE, 0, {"left", "top", "w width", "h height"}},
	{FORM_SIZE, 0, {"left", "bottom", "w width", "h height"}},
	{FORM_SIZE, 0, {"xmin", "ymin", "w width", "h height"}},
	{FORM_SIZE, 0, {"x", "y", "w width", "h height"}},
	{FORM_CENTRE, 0, {"cx", "cy", "w width", "h height"}},
	{FORM_CENTRE, 0, {"xc", "yc", "w width", "h height"}},
	{FORM_CENTRE, 0, {"xcenter", "ycenter", "w width", "h height"}},
	{FORM_CENTRE, 0, {"centerx", "centery", "w width", "h height"}},
	{FORM_POINT, 0, {"x", "y"}},
	{FORM_POINT, 0, {"lon", "lat"}},
	{FORM_POINT, 0, {"lng", "lat"}},
	{FORM_POINT, 0, {"long", "lat"}},
	{FORM_POINT, 0, {"longitude", "latitude"}},
	{FORM_DISC, 0, {"x", "y", "r radius"}},
	{FORM_DISC, 0, {"cx", "cy", "r radius"}},
};

static struct span without_unit(struct span name)
{
	name = span_trim(name);
	int last = name.size ? (unsigned char)name.data[name.size - 1] : 0;

	for (size_t at = name.size; (last == ')' || last == ']') && at-- > 1;)
		if (name.data[at] == (last == ')' ? '(' : '['))
			return (struct span){name.data, at};
	return name;
}

struct plain_name plain_name(struct span name)
{
	static const char no_break_space[] = "\xc2\xa0";
	struct plain_name plain = {{0}};
	size_t size = 0;

	name = without_unit(name);
	for (size_t i = span_starts(name, "#"); i < name.size; i++) {
		char c = name.data[i];

		if (!c || size + 1 == sizeof plain.string)
			return (struct plain_name){{0}};
		if (span_starts(span_after(name, i), no_break_space))
			i++;
		else if (!strchr(" \t_-.", c))
			plain.string[size++] = (char)tolower((unsigned char)c);
	}
	return plain;
}

bool names_agree(struct span a, struct span b)
{
	struct plain_name plain = plain_name(a);

	return plain.string[0] && !strcmp(plain.string, plain_name(b).string);
}

/* Words end at anything but a letter, and where a capital follows a small letter. */
static bool has_word(struct span name, const char *word)
{
	for (size_t start = 0, end; start < name.size; start = MAX(end, start + 1)) {
		for (end = start; end < name.size && isalpha((unsigned char)name.data[end]); end++)
			if (end > start && isupper((unsigned char)name.data[end]) &&
			    islower((unsigned char)name.data[end - 1]))
				break;
		if (span_among((struct span){name.data + start, end - start}, word))
			return true;
	}
	return false;
}

struct header_names {
	const struct span *names;
	struct plain_name *plain;
	size_t count;
};

/* How many columns bear the role's best name that any bears, and the first of them. */
static size_t find_role(const struct header_names *header, const char *role, bool as_word, size_t *column)
{
	size_t found = 0;

	for (struct span rest = span_of(role); rest.data && !found;) {
		struct span name = span_cut(&rest, ' ');

		for (size_t i = header->count; i--;) {
			if (as_word ? has_word(header->names[i], role)
				    : span_equal(name, span_of(header->plain[i].string))) {
				*column = i;
				found++;
			}
		}
	}
	return found;
}

static enum match match_line(const struct header_names *header, const struct name_line *line, struct shape *shape)
{
	size_t twice = SIZE_MAX, unused;

	*shape = (struct shape){line->form, .geographic = line->traits & GEOGRAPHIC,
				.y_either_way = line->traits & Y_EITHER_WAY};
	for (; shape->count < 4 && line->roles[shape->count]; shape->count++) {
		size_t *column = &shape->columns[shape->count];
		size_t found = find_role(header, line->roles[shape->count], line->traits & AS_WORDS, column);

		for (size_t i = 0; i < shape->count; i++)
			found *= shape->columns[i] != *column;
		if (!found)
			return MATCH_NONE;
		twice = found > 1 ? *column : twice;
	}
	if (twice != SIZE_MAX) {
		shape->columns[0] = twice;
		return MATCH_TWICE;
	}
	bool more_corners = find_role(header, "x3", false, &unused) && find_role(header, "y3", false, &unused);
	return line->form == FORM_CORNERS && more_corners ? MATCH_QUADRILATERAL : MATCH_FOUND;
}

static bool is_wanted(enum form form, enum wanted wanted)
{
	return wanted == WANT_POINTS ? form == FORM_POINT : (wanted == WANT_DISCS) == (form == FORM_DISC);
}

enum match names_match(const struct span *names, size_t count, enum wanted wanted, struct shape *shape)
{
	struct scratch_mark mark = scratch_mark();
	struct header_names header = {names, scratch_new(count, sizeof *header.plain), count};
	enum match match = header.plain ? MATCH_NONE : MATCH_NO_MEMORY;

	for (size_t i = 0; header.plain && i < count; i++)
		header.plain[i] = plain_name(names[i]);
	/* The second round finds what the file does hold, so that the refusal can say so. */
	for (size_t i = 0; match == MATCH_NONE && count > 1 && i < 2 * COUNT_OF(lines); i++)
		if (is_wanted(lines[i % COUNT_OF(lines)].form, wanted) == (i < COUNT_OF(lines)))
			match = match_line(&header, &lines[i % COUNT_OF(lines)], shape);
	scratch_release(mark, true);
	return match;
}

/* What a format in XML is told of its file. Private to this layer. */
#ifndef FORMATS_XML_H
#define FORMATS_XML_H

#include "formats/decoding.h"

#define UNKNOWN_XML "this XML is none of VOC, CVAT and hOCR"

struct xml_element {
	struct decoding *decoding;
	const char *name; /* without a prefix */
	size_t depth;     /* 0 for the root */
	uint64_t line;
	const char **attributes; /* names and values in turn; only at its start */
	struct span text;        /* that stands between the last tag and this one */
};

/* Empty if there is none. */
struct span xml_attribute(const struct xml_element *element, const char *name);

static inline bool xml_is(const struct xml_element *element, const char *name)
{
	return !strcmp(element->name, name);
}

/* The state is all zeros at the start of each file. */
struct xml_format {
	const char *root;
	enum format format;
	size_t state_size;
	bool (*start)(void *state, const struct xml_element *element);
	bool (*end)(void *state, const struct xml_element *element);
	void (*release)(void *state);
};

extern const struct xml_format voc_xml, cvat_xml, hocr_xml;

#endif

/* The sizes of images, from the file of --sizes. */
#ifndef MODES_CONV_SIZE_LIST_H
#define MODES_CONV_SIZE_LIST_H

#include "table/group_keys.h"

/* Names of columns, as reader_find_known takes them. */
#define IMAGE_COLUMNS "image imagepath filename file imagename imageid frame page"
#define FILE_COLUMNS "file filename imagepath"
#define WIDTH_COLUMNS "width imagewidth imgwidth"
#define HEIGHT_COLUMNS "height imageheight imgheight"

struct image_size {
	uint32_t first_cell; /* its width, and then its height and its file */
	bool is_whole_name;  /* else the key is what follows the folders of one */
	bool is_ambiguous;
};

/* All zeros is empty. */
struct size_list {
	const char *path;
	struct group_keys images;
	VECTOR(struct image_size) sizes;
	struct strings cells;
};

/* With by_id, images go by their image_id if the file has that. The encoding may be NULL. The list must be freed even
 * if this fails. */
bool size_list_read(struct size_list *list, const char *path, const char *encoding, bool by_id);
/* Gives an image's width and height as plain numbers and its file's name, or records a cause. Names match without a
 * picture's extension, and failing that without their folders. */
bool size_list_find(const struct size_list *list, struct span image, struct span cells[3]);
void size_list_free(struct size_list *list);

/* An image's name, from a cell of CSV: without quotes around it, and without the extension of a picture. */
struct span image_name_of(struct span cell);

#endif

/* A folder of tiles that appears whole or not at all: it is filled under another name, and then takes the place of the
 * old one, which must hold nothing but tiles. */
#ifndef IO_TILE_DIR_H
#define IO_TILE_DIR_H
#include "base/file.h"

struct tile_dir {
	const char *name;
	size_t count;
	struct text target, temporary;
	struct strings paths;         /* in the temporary folder, each with its NUL */
	struct cleanup_path *cleanup; /* the folder's, then each tile's */
};

/* Makes the temporary folder, and lists it and its count tiles for cleanup_remove_all. Borrows name. Fails if the
 * old folder holds anything else than tiles. */
bool tile_dir_open(struct tile_dir *folder, const char *name, size_t count);

/* Where to write a tile, counted from 0. Valid until the close. */
static inline const char *tile_dir_path(const struct tile_dir *folder, size_t tile)
{
	return strings_at(&folder->paths, tile).data;
}

/* Puts the folder in its place, deletes the old tiles, and frees the struct. After a failure it keeps its memory,
 * which the cleanup list points into. */
bool tile_dir_close(struct tile_dir *folder);
#endif

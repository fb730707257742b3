/* The marker is named like a tile, and like the first, so that a loop over the tiles stumbles on it even where they are
 * read by another program or on another machine. */
#include "io/tile_dir.h"

#include "base/error.h"
#include "io/path.h"

#include <fnmatch.h>
#include <stdio.h>
#include <unistd.h>

#define MARKER "tile-0-incomplete.csv.gz"

static bool is_tile_name(const char *name)
{
	return fnmatch("tile-[0-9]*-of-[0-9]*.csv.gz", name, 0) == 0;
}

const struct file_set_kind tile_set = {.noun = "a tile", .is_member = is_tile_name, .marker = MARKER};

const char *tile_dir_add(struct staged_dir *dir, size_t number, size_t count)
{
	char name[64];

	(void)snprintf(name, sizeof name, "tile-%0*zu-of-%zu.csv.gz", snprintf(NULL, 0, "%zu", count), number, count);
	return staged_dir_add(dir, name);
}

bool tile_dir_check_whole(const char *path)
{
	size_t folder_size = path_folder_size(path);
	struct text marker = {0};

	if (!is_tile_name(path + folder_size) && strcmp(path + folder_size, MARKER) != 0)
		return true;
	text_add_format(&marker, "%.*s" MARKER, (int)folder_size, path);
	bool is_whole = !marker.failed &&
			(access(marker.data, F_OK) != 0 ||
			 fail("%s: the tiles in this folder are incomplete, as rtile has not finished; run it again",
			      path_show(path).string));
	text_free(&marker);
	return is_whole;
}

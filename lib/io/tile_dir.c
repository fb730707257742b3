/* Makes and replaces a folder of tiles. rename cannot replace a folder that holds files, so the old one is first
 * moved aside, and is moved back if the new one cannot take its place. Nothing but tiles is ever deleted. */
#include "io/tile_dir.h"

#include "base/error.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Checks that the folder holds only tiles, and with remove deletes them. Fails at the first other entry. A missing
 * folder passes. */
static bool each_tile(const char *path, const char *name, bool remove)
{
	DIR *folder = opendir(path);
	bool only_tiles = true;

	if (!folder)
		return errno == ENOENT || fail_on_file(name);
	for (const struct dirent *entry; only_tiles && (errno = 0, entry = readdir(folder));) {
		if (fnmatch("tile-[0-9]*-of-[0-9]*.csv.gz", entry->d_name, 0) == 0)
			only_tiles = !remove || unlinkat(dirfd(folder), entry->d_name, 0) == 0 || fail_on_file(path);
		else if (!span_among(span_of(entry->d_name), ". .."))
			only_tiles = fail("%s: holds \"%s\", which is not a tile; name a new or empty folder",
					  span_show(span_of(name)).string, span_show(span_of(entry->d_name)).string);
	}
	only_tiles = only_tiles && (!errno || fail_on_file(name));
	return (closedir(folder) == 0 || fail_on_file(name)) && only_tiles;
}

static bool make_beside(const struct tile_dir *folder, struct text *path)
{
	const char *slash = strrchr(folder->target.data, '/');

	text_add_format(path, "%.*s.rectkit-XXXXXX", slash ? (int)(slash - folder->target.data) + 1 : 0,
			folder->target.data);
	return !path->failed && (mkdtemp(path->data) || fail_on_file(folder->name));
}

static bool list_tiles(struct tile_dir *folder)
{
	int digits = snprintf(NULL, 0, "%zu", folder->count);

	for (size_t tile = 1; tile <= folder->count; tile++) {
		text_add_format(&folder->paths.bytes, "%s/tile-%0*zu-of-%zu.csv.gz%c", folder->temporary.data, digits,
				tile, folder->count, 0);
		if (!strings_close(&folder->paths))
			return false;
	}
	for (size_t tile = 0; tile < folder->count; tile++)
		cleanup_add(&folder->cleanup[tile + 1], tile_dir_path(folder, tile));
	return true;
}

bool tile_dir_open(struct tile_dir *folder, const char *name, size_t count)
{
	char *real = realpath(name, NULL);
	int size = (int)strlen(real ? real : name);

	*folder = (struct tile_dir){.name = name, .count = count};
	if (!real && (errno != ENOENT || !size))
		return fail_on_file(name);
	while (!real && size > 1 && name[size - 1] == '/')
		size--;
	text_add_format(&folder->target, "%.*s", size, real ? real : name);
	free(real);
	if (folder->target.failed || !each_tile(folder->target.data, name, false) ||
	    !(folder->cleanup = memory_new(count + 1, sizeof *folder->cleanup)))
		return false;
	signals_hold();
	bool made = make_beside(folder, &folder->temporary);
	if (made)
		cleanup_add(folder->cleanup, folder->temporary.data);
	signals_release();
	return made && list_tiles(folder);
}

static bool replace_old(struct tile_dir *folder)
{
	struct text old = {0};
	const char *target = folder->target.data;

	if (rename(folder->temporary.data, target) == 0)
		return true;
	if (errno != ENOTEMPTY && errno != EEXIST)
		return fail_on_file(folder->name);
	bool made = each_tile(target, folder->name, false) && make_beside(folder, &old);
	bool moved = made && (rename(target, old.data) == 0 || fail_on_file(folder->name));
	bool replaced = moved && (rename(folder->temporary.data, target) == 0 || fail_on_file(folder->name));
	if (replaced)
		replaced = each_tile(old.data, old.data, true) && (rmdir(old.data) == 0 || fail_on_file(old.data));
	else if (made)
		(void)(moved ? rename(old.data, target) : rmdir(old.data));
	text_free(&old);
	return replaced;
}

bool tile_dir_close(struct tile_dir *folder)
{
	struct stat old;

	if (chmod(folder->temporary.data,
		  stat(folder->target.data, &old) == 0 ? old.st_mode & 07777 : file_mode_for_new(0777)) != 0 &&
	    errno != EPERM)
		return fail_on_file(folder->name);
	signals_hold();
	bool replaced = replace_old(folder);
	signals_release();
	if (!replaced)
		return false;
	for (size_t i = folder->count + 1; i--;)
		cleanup_withdraw(&folder->cleanup[i]);
	memory_free(folder->cleanup);
	strings_free(&folder->paths);
	text_free(&folder->target);
	text_free(&folder->temporary);
	return true;
}

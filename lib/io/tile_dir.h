/* The names in a folder of tiles. */
#ifndef IO_TILE_DIR_H
#define IO_TILE_DIR_H
#include "io/staged_dir.h"

extern const struct file_set_kind tile_set;

/* staged_dir_add for a tile, numbered from 1. */
const char *tile_dir_add(struct staged_dir *dir, size_t number, size_t count);
/* Fails if path has the name of a tile, and its folder is marked as incomplete. */
bool tile_dir_check_whole(const char *path);
#endif

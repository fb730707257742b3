/* What the name of an output leads to, and the folder that it stands in. */
#ifndef IO_PATH_H
#define IO_PATH_H
#include "base/text.h"

/* The size of the part up to and with the last slash. */
size_t path_folder_size(const char *path);
/* Appends that part and a dot, which names the folder even where the part is empty. */
void path_add_folder(struct text *text, const char *path);

enum { NO_DESCRIPTOR = -1, FOREIGN_DESCRIPTOR = -2 };
/* Follows symbolic links, the last of which may dangle, and leaves the last path in target. It stops at a name for an
 * open descriptor, and sets *descriptor to its number, or to FOREIGN_DESCRIPTOR if it is another process's. */
bool path_follow(const char *path, struct text *target, int *descriptor);

/* Makes a file, or the entries of a folder, survive a crash. It passes if the file system has no way to do that, or
 * the path may not be read. Messages call it name. */
bool path_sync(const char *path, const char *name);
#endif

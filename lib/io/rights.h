/* Who may use a file: its owner, group, mode and, on Linux, its access control list (ACL). */
#ifndef IO_RIGHTS_H
#define IO_RIGHTS_H
#include "base/basics.h"

#include <sys/stat.h>

/* Gives the new file fd the rights of the old one at path. *kept says whether it can stand in for the old one: it has
 * its group and ACL, and, if there is an ACL, its owner too. Messages call it name. */
bool rights_copy(int fd, const char *path, const struct stat *old, const char *name, bool *kept);
/* The mode to create a file in folder with: all that the umask allows, unless a default ACL takes the umask's place. */
mode_t rights_for_new(const char *folder);
#endif

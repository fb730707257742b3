/* Linux shows an ACL as an extended attribute, which is copied here without being understood. In a file that has one,
 * the group bits of the mode are the ACL's mask, so the mode alone would give the group the rights of the most
 * favoured entry. Other systems need a library for their ACLs, and there only owner, group and mode are copied. */
#include "io/rights.h"

#include "base/error.h"
#include "base/file.h"

#include <errno.h>
#include <unistd.h>

#define POSIX_ACL "system.posix_acl_access"
#define NFS4_ACL "system.nfs4_acl"

#ifdef __linux__
#include <sys/xattr.h>

enum { LARGEST_ATTRIBUTE = 65536 }; /* XATTR_SIZE_MAX */

static bool has_acl(const char *path, const char *kind)
{
	return getxattr(path, kind, NULL, 0) > 0;
}

/* If the old file has none, the new one loses what it inherited from the folder. */
static bool copy_acl(int fd, const char *path, const char *kind)
{
	char acl[LARGEST_ATTRIBUTE];
	ssize_t size = getxattr(path, kind, acl, sizeof acl);

	if (size > 0)
		return fsetxattr(fd, kind, acl, (size_t)size, 0) == 0;
	if (size < 0 && errno != ENODATA && errno != ENOTSUP)
		return false;
	return fgetxattr(fd, kind, NULL, 0) <= 0 || fremovexattr(fd, kind) == 0;
}
#else
static bool has_acl(const char *path, const char *kind)
{
	(void)path, (void)kind;
	return false;
}

static bool copy_acl(int fd, const char *path, const char *kind)
{
	(void)fd, (void)path, (void)kind;
	return true;
}
#endif

bool rights_copy(int fd, const char *path, const struct stat *old, const char *name, bool *kept)
{
	struct stat now;

	if (fchown(fd, old->st_uid, old->st_gid) != 0)
		(void)!fchown(fd, (uid_t)-1, old->st_gid); /* fstat tells what came of both */
	if (fstat(fd, &now) != 0)
		return fail_on_file(name);
	bool same_owner = now.st_uid == old->st_uid;
	*kept = now.st_gid == old->st_gid && (same_owner || !has_acl(path, POSIX_ACL)) && copy_acl(fd, path, POSIX_ACL);
	if (!*kept)
		return true;
	if (!same_owner)
		note("%s: cannot keep its owner", path_show(name).string);
	/* Some file systems have no modes, and refuse. */
	if (fchmod(fd, old->st_mode & 07777) != 0 && errno != EPERM)
		return fail_on_file(name);
	*kept = copy_acl(fd, path, NFS4_ACL); /* last, as a change of mode rewrites it */
	return true;
}

mode_t rights_for_new(const char *folder)
{
	return has_acl(folder, "system.posix_acl_default") ? 0666 : (mode_t)file_mode_for_new(0666);
}

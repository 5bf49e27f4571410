#include "cli/permissions.h"

#include <fcntl.h>
#include <unistd.h>

#include "cli/attributes.h"

static bool try_to_keep_owner(int fresh, const struct stat *old) {
    return fchown(fresh, old->st_uid, old->st_gid) == 0 ||
           fchown(fresh, (uid_t)-1, old->st_gid) == 0;
}

static unsigned rights_of_user(const target *place) {
    return (faccessat(place->folder, place->name, R_OK, AT_EACCESS) == 0 ? S_IROTH : 0) | S_IWOTH |
           (faccessat(place->folder, place->name, X_OK, AT_EACCESS) == 0 ? S_IXOTH : 0);
}

/* A new owner or group moves users from one class to another, where they must gain nothing. */
static access_rights rights_after(const target *place, const struct stat *old,
                                  const struct stat *fresh, unsigned old_group) {
    const unsigned old_owner = old->st_mode >> 6 & ALL_RIGHTS;
    access_rights rights = {old_owner, ALL_RIGHTS, ALL_RIGHTS, old->st_mode & ALL_RIGHTS};
    if (fresh->st_uid != old->st_uid) {
        rights.owner = rights_of_user(place);
        rights.named = rights.group = old_owner;
        rights.others &= old_owner;
    }
    if (fresh->st_gid != old->st_gid) {
        rights.group = 0;
        rights.others &= old_group;
    }
    return rights;
}

const char *copy_permissions(const target *place, int old, int fresh) {
    if (!copy_labels(old, fresh))
        return "security label";
    struct stat before, after;
    if (fstat(old, &before) != 0)
        return "owner";
    try_to_keep_owner(fresh, &before);
    /* Read back, since a container may fake chown's success. */
    if (fstat(fresh, &after) != 0)
        return "owner";

    static access_list acl; /* too large for a small stack */
    if (!read_acl(old, &acl))
        return "ACL";
    const unsigned old_group = before.st_mode >> 3 & group_entry(&acl);
    const access_rights rights = rights_after(place, &before, &after, old_group);
    if (!write_acl(fresh, &acl, rights))
        return "ACL";
    /* No setuid or setgid, which were granted to other contents. If modes cannot be set, the file
     * keeps the one of its creation. */
    if (acl.kind == NO_ACL)
        fchmod(fresh,
               (mode_t)(rights.owner << 6 | (rights.group & old_group) << 3 | rights.others));
    return NULL;
}

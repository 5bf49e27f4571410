#include "cli/attributes.h"

/* A POSIX ACL is a version, and entries of a 16-bit tag, 16 bits of rights and a 32-bit ID. All are
 * little-endian, so tag and rights lie in their first bytes. */
enum { FIRST_ENTRY = 4, ENTRY_BYTES = 8, RIGHTS_AT = 2 };
enum { OWNER = 1, NAMED_USER = 2, GROUP = 4, NAMED_GROUP = 8, OTHERS = 32 };

unsigned group_entry(const access_list *acl) {
    for (size_t at = FIRST_ENTRY; acl->kind == POSIX_ACL && at < acl->size; at += ENTRY_BYTES)
        if (acl->bytes[at] == GROUP)
            return acl->bytes[at + RIGHTS_AT];
    return ALL_RIGHTS;
}

#ifdef __linux__

#include <errno.h>
#include <string.h>
#include <sys/xattr.h>

#include "cli/fail.h"

static const char *const acl_names[] = {
    [POSIX_ACL] = "system.posix_acl_access", [NFS4_ACL] = "system.nfs4_acl"};

static bool was_absent(void) {
    return errno == ENODATA || errno == ENOTSUP;
}

bool read_acl(int fd, access_list *acl) {
    for (acl->kind = NFS4_ACL; acl->kind != NO_ACL; acl->kind--) {
        const ssize_t size = fgetxattr(fd, acl_names[acl->kind], acl->bytes, sizeof acl->bytes);
        acl->size = size > 0 ? (size_t)size : 0;
        if (size > 0)
            return true;
        if (size < 0 && !was_absent())
            return false;
    }
    return true;
}

/* The mask stays, for Linux ignores an ACL whose mask is empty, and with it whom it shuts out. */
static void narrow_entry(unsigned char *entry, access_rights rights) {
    if (entry[0] == OWNER)
        entry[RIGHTS_AT] = (unsigned char)rights.owner;
    else if (entry[0] == NAMED_USER || entry[0] == NAMED_GROUP)
        entry[RIGHTS_AT] &= rights.named;
    else if (entry[0] == GROUP)
        entry[RIGHTS_AT] &= rights.group;
    else if (entry[0] == OTHERS)
        entry[RIGHTS_AT] &= rights.others;
}

bool write_acl(int fd, access_list *acl, access_rights rights) {
    if (acl->kind == NO_ACL)
        return (fgetxattr(fd, acl_names[POSIX_ACL], NULL, 0) < 0 && was_absent()) ||
               fremovexattr(fd, acl_names[POSIX_ACL]) == 0;
    if (acl->kind == NFS4_ACL && rights.group == 0)
        return true; /* its entries are for another group, so the file stays as it was created */
    for (size_t at = FIRST_ENTRY; acl->kind == POSIX_ACL && at < acl->size; at += ENTRY_BYTES)
        narrow_entry(acl->bytes + at, rights);
    return fsetxattr(fd, acl_names[acl->kind], acl->bytes, acl->size, 0) == 0;
}

/* To set even the same label again may be forbidden. */
static bool copy_label(int from, int to, const char *name) {
    char wanted[4096], present[sizeof wanted];
    const ssize_t size = fgetxattr(from, name, wanted, sizeof wanted);
    if (size < 0)
        return was_absent();
    return (fgetxattr(to, name, present, sizeof present) == size &&
            memcmp(wanted, present, (size_t)size) == 0) ||
           fsetxattr(to, name, wanted, (size_t)size, 0) == 0;
}

/* Only those that restrict access. Capabilities and signatures belong to the old contents. */
bool copy_labels(int from, int to) {
    static const char *const names[] = {"security.selinux", "security.SMACK64"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (!copy_label(from, to, names[i]))
            return false;
    return true;
}

#else

bool read_acl(int fd, access_list *acl) {
    (void)fd;
    acl->kind = NO_ACL;
    return true;
}

bool write_acl(int fd, access_list *acl, access_rights rights) {
    (void)fd, (void)acl, (void)rights;
    return true;
}

bool copy_labels(int from, int to) {
    (void)from, (void)to;
    return true;
}

#endif

/* ACLs and security labels, which Linux keeps in extended attributes. On other systems no file
 * seems to have any. A failure leaves its cause in errno. */
#ifndef CLI_ATTRIBUTES_H
#define CLI_ATTRIBUTES_H

#include <stdbool.h>
#include <stddef.h>

enum { ALL_RIGHTS = 7, MAX_ATTRIBUTE_BYTES = 65536 };

/* The most that each class may have, as the three bits rwx. `named` is for the users and groups
 * that an ACL lists. */
typedef struct access_rights {
    unsigned owner, named, group, others;
} access_rights;

typedef struct access_list {
    enum { NO_ACL, POSIX_ACL, NFS4_ACL } kind;
    size_t size;
    unsigned char bytes[MAX_ATTRIBUTE_BYTES];
} access_list;

bool read_acl(int fd, access_list *acl);

/* The rights of the file's group before the mask; all of them if there is no POSIX ACL. */
unsigned group_entry(const access_list *acl);

/* Narrows the ACL to these rights, and puts it in place of any that the file has inherited.
 * Unless it is NO_ACL, this sets the mode too. */
bool write_acl(int fd, access_list *acl, access_rights rights);

bool copy_labels(int from, int to);

#endif

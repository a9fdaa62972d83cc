/*
 * tcpdump, started as root, insists on changing to a user and that user's groups, even to root's own. The user
 * namespace of an ordinary user has one user and one group and forbids setgroups(2), so there is nothing to change.
 */
#include <sys/types.h>

__attribute__((visibility("default"))) int initgroups(const char *user, gid_t group) {
  (void)user;
  (void)group;
  return 0;
}

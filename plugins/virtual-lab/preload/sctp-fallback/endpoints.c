/* Which descriptors are SCTP sockets, and which associations belong to which of them. */
#include "fallback.h"

#include <netinet/tcp.h>
#include <sys/epoll.h>

#define MAX_DESCRIPTORS 4096

/* Indexed by descriptor and never freed, so that the look-up on every read() and write() needs no lock. */
static struct endpoint endpoints[MAX_DESCRIPTORS];
static sctp_assoc_t last_id;

struct endpoint *endpoint_of(int fd) {
  return fd >= 0 && fd < MAX_DESCRIPTORS && endpoints[fd].style != NOT_SCTP ? &endpoints[fd] : NULL;
}

int carrier_of(int fd) {
  struct endpoint *endpoint = endpoint_of(fd);
  return endpoint ? endpoint->carrier : fd;
}

/* Whether it is or was connected. */
bool endpoint_has_peer(struct endpoint *association) {
  socklen_t size = sizeof association->peer;
  if (!association->peer_size && getpeername(association->fd, (struct sockaddr *)&association->peer, &size) == 0)
    association->peer_size = size;
  return association->peer_size > 0;
}

/* Takes the descriptor over: it is closed if there is no room for it. */
struct endpoint *endpoint_open(int fd, enum style style, int family) {
  if (fd < 0) return NULL;
  if (fd >= MAX_DESCRIPTORS) {
    REAL(close)(fd);
    errno = EMFILE;
    return NULL;
  }
  if (style != ONE_TO_MANY) REAL(setsockopt)(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  endpoints[fd] = (struct endpoint){
      .style = style,
      .fd = fd,
      .family = family,
      .carrier = fd,
      .id = __atomic_add_fetch(&last_id, 1, __ATOMIC_RELAXED),
      /* Linux's defaults. */
      .init = {.sinit_num_ostreams = 10, .sinit_max_instreams = 65535},
      .sending = PTHREAD_MUTEX_INITIALIZER,
      .mirror = -1,
  };
  return &endpoints[fd];
}

/* Closes all that hangs on an endpoint, but not its own descriptor. */
void endpoint_close(struct endpoint *endpoint) {
  if (endpoint->style == ONE_TO_MANY) {
    for (struct endpoint *member; (member = member_find(endpoint, 0, NULL));) member_remove(member);
    REAL(close)(endpoint->carrier);
  }
  if (endpoint->mirror >= 0) REAL(close)(endpoint->mirror);
  endpoint->style = NOT_SCTP;
}

struct endpoint *member_add(struct endpoint *owner, int fd) {
  struct endpoint *member = endpoint_open(fd, MEMBER, owner->family);
  if (!member) return NULL;
  member->owner = owner;
  endpoint_has_peer(member);
  epoll_ctl(owner->fd, EPOLL_CTL_ADD, fd, &(struct epoll_event){.events = EPOLLIN, .data.fd = fd});
  return member;
}

static bool leads_to(const struct endpoint *member, const struct sockaddr *peer) {
  struct sockaddr_storage actual;
  if (getpeername(member->fd, (struct sockaddr *)&actual, &(socklen_t){sizeof actual}) < 0) return false;
  struct sockaddr_in a, b;
  if (address_ipv4(peer, &a) && address_ipv4((struct sockaddr *)&actual, &b))
    return a.sin_port == b.sin_port && a.sin_addr.s_addr == b.sin_addr.s_addr;
  const struct sockaddr_in6 *a6 = (const void *)peer, *b6 = (const void *)&actual;
  return peer->sa_family == AF_INET6 && a6->sin6_port == b6->sin6_port &&
         IN6_ARE_ADDR_EQUAL(&a6->sin6_addr, &b6->sin6_addr);
}

/* By the peer's address if given, else by id (RFC 6458 3.1.3); with neither, any. */
struct endpoint *member_find(const struct endpoint *owner, sctp_assoc_t id, const struct sockaddr *peer) {
  for (struct endpoint *member = endpoints; member < endpoints + MAX_DESCRIPTORS; member++)
    if (member->style == MEMBER && member->owner == owner && (peer ? leads_to(member, peer) : !id || member->id == id))
      return member;
  return NULL;
}

void member_remove(struct endpoint *member) {
  epoll_ctl(member->owner->fd, EPOLL_CTL_DEL, member->fd, NULL);
  endpoint_close(member);
  REAL(close)(member->fd);
}

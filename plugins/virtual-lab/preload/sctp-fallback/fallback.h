/*
 * SCTP sockets for kernels that have none, as a library to preload.
 *
 * Each association is a TCP connection between the same addresses and ports, on which every message has a frame with
 * its length, PPID and stream. libsctp's functions all end in libc's, so only those are replaced. There is no
 * multi-homing, and both ends need the library.
 */
#pragma once
#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <netinet/in.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/sctp.h>

/* libc's own function of a name that this library replaces. */
#define REAL(name)                                                                                                     \
  ({                                                                                                                   \
    static __typeof__(&name) real;                                                                                     \
    real ? real : (real = (__typeof__(&name))dlsym(RTLD_NEXT, #name));                                                 \
  })

/* Replaces a function of libc. All else in the library is hidden. */
#define REPLACEMENT __attribute__((visibility("default")))

/* What precedes each message on the TCP connection. The PPID is opaque to SCTP (RFC 6458 5.3.2); the rest is big-endian. */
struct frame {
  /* Always FRAME_MARK. Wireshark takes a TCP segment that begins with a small number for SMPP, and calls it malformed. */
  uint16_t mark;
  uint16_t stream;
  uint32_t length;
  uint32_t ppid;
};

#define FRAME_MARK 0xf5f5

enum style {
  NOT_SCTP,
  /* SOCK_STREAM: the program's descriptor is the TCP socket. */
  ONE_TO_ONE,
  /* SOCK_SEQPACKET: the program's descriptor is an epoll set, readable when any of its associations is. */
  ONE_TO_MANY,
  /* A TCP connection in such a set. The program never sees its descriptor. */
  MEMBER,
};

/* How far an association's life has been told to its program. */
enum stage { UNANNOUNCED, UP, SHUTTING_DOWN, ENDED };

#define MIRRORED_STREAMS 16

struct endpoint {
  enum style style;
  int fd;
  int family;
  /* The TCP socket that binds, listens or connects. */
  int carrier;
  bool listening;
  struct endpoint *owner;
  sctp_assoc_t id;
  struct sctp_event_subscribe events;
  struct sctp_initmsg init;
  pthread_mutex_t sending;

  enum stage stage;
  /* Kept, since the news of a lost association names its peer and TCP forgets that on a reset. */
  struct sockaddr_storage peer;
  socklen_t peer_size;

  /* The message being read, and how much of it is still in the TCP socket. */
  struct frame frame;
  size_t unread;

  int mirror;
  uint32_t tsn;
  uint16_t sequence[MIRRORED_STREAMS];
};

static inline int fail(int error) {
  errno = error;
  return -1;
}

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* endpoints.c */
struct endpoint *endpoint_of(int fd);
struct endpoint *endpoint_open(int fd, enum style style, int family);
void endpoint_close(struct endpoint *endpoint);
int carrier_of(int fd);
bool endpoint_has_peer(struct endpoint *association);
struct endpoint *member_add(struct endpoint *owner, int fd);
struct endpoint *member_find(const struct endpoint *owner, sctp_assoc_t id, const struct sockaddr *peer);
void member_remove(struct endpoint *member);

/* addresses.c */
bool address_ipv4(const struct sockaddr *address, struct sockaddr_in *ipv4);
socklen_t address_choose(int family, const void *packed, size_t size, struct sockaddr_storage *chosen);

/* notifications.c */
uint16_t stream_count(const struct endpoint *association);
size_t notify_start(struct endpoint *association, struct msghdr *message);
size_t notify_end(struct endpoint *association, struct msghdr *message, bool orderly);

/* mirror.c */
void mirror(struct endpoint *association, const struct frame *frame, const void *payload);

/* The life of a socket, from socket() to close(). */
#include "fallback.h"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <sys/epoll.h>

#define TYPE_FLAGS (SOCK_NONBLOCK | SOCK_CLOEXEC)

static int open_one_to_many(int family, int flags) {
  int carrier = REAL(socket)(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (carrier < 0) return -1;
  struct endpoint *endpoint = endpoint_open(epoll_create1(flags & SOCK_CLOEXEC), ONE_TO_MANY, family);
  if (!endpoint) {
    REAL(close)(carrier);
    return -1;
  }
  endpoint->carrier = carrier;
  if (flags & SOCK_NONBLOCK) fcntl(endpoint->fd, F_SETFL, O_NONBLOCK);
  return endpoint->fd;
}

static int open_one_to_one(int family, int type) {
  struct endpoint *endpoint = endpoint_open(REAL(socket)(family, type, 0), ONE_TO_ONE, family);
  return endpoint ? endpoint->fd : -1;
}

REPLACEMENT int socket(int family, int type, int protocol) {
  int style = type & ~TYPE_FLAGS;
  if ((family != AF_INET && family != AF_INET6) || protocol != IPPROTO_SCTP ||
      (style != SOCK_STREAM && style != SOCK_SEQPACKET))
    return REAL(socket)(family, type, protocol);
  int fd = style == SOCK_STREAM ? open_one_to_one(family, type) : open_one_to_many(family, type & TYPE_FLAGS);
  /* SCTP has no TIME-WAIT, so a program expects to get its port again at once. */
  if (fd >= 0) REAL(setsockopt)(carrier_of(fd), SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
  return fd;
}

REPLACEMENT int bind(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint) return REAL(bind)(fd, address, size);
  struct sockaddr_storage local;
  size = address_choose(endpoint->family, address.__sockaddr__, size, &local);
  return size ? REAL(bind)(endpoint->carrier, (struct sockaddr *)&local, size) : fail(EINVAL);
}

REPLACEMENT int connect(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint) return REAL(connect)(fd, address, size);
  struct sockaddr_storage peer;
  size = address_choose(endpoint->family, address.__sockaddr__, size, &peer);
  if (!size) return fail(EINVAL);
  if (REAL(connect)(endpoint->carrier, (struct sockaddr *)&peer, size) < 0) return -1;
  if (endpoint->style == ONE_TO_ONE) {
    endpoint_has_peer(endpoint);
    return 0;
  }
  return member_add(endpoint, fcntl(endpoint->carrier, F_DUPFD_CLOEXEC, 0)) ? 0 : -1;
}

REPLACEMENT int listen(int fd, int backlog) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint || endpoint->style != ONE_TO_MANY) return REAL(listen)(fd, backlog);
  int carrier = endpoint->carrier;
  /* A program that is told "readable" calls recvmsg(), and would hang in it over a peer that has not spoken yet. */
  REAL(setsockopt)(carrier, IPPROTO_TCP, TCP_DEFER_ACCEPT, &(int){3600}, sizeof(int));
  if (REAL(listen)(carrier, backlog) < 0) return -1;
  if (endpoint->listening) return 0;
  endpoint->listening = true;
  return epoll_ctl(fd, EPOLL_CTL_ADD, carrier, &(struct epoll_event){.events = EPOLLIN, .data.fd = carrier});
}

REPLACEMENT int accept4(int fd, __SOCKADDR_ARG address, socklen_t *size, int flags) {
  struct endpoint *listener = endpoint_of(fd);
  if (listener && listener->style == ONE_TO_MANY) return fail(EOPNOTSUPP);
  int accepted = REAL(accept4)(fd, address, size, flags);
  if (!listener) return accepted;
  struct endpoint *association = endpoint_open(accepted, ONE_TO_ONE, listener->family);
  if (!association) return -1;
  association->events = listener->events;
  association->init = listener->init;
  endpoint_has_peer(association);
  return accepted;
}

REPLACEMENT int accept(int fd, __SOCKADDR_ARG address, socklen_t *size) {
  return endpoint_of(fd) ? accept4(fd, address, size, 0) : REAL(accept)(fd, address, size);
}

REPLACEMENT int getsockname(int fd, __SOCKADDR_ARG address, socklen_t *size) {
  return REAL(getsockname)(carrier_of(fd), address, size);
}

REPLACEMENT int close(int fd) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (endpoint) endpoint_close(endpoint);
  return REAL(close)(fd);
}

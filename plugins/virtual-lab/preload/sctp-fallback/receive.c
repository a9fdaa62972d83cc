/* Receiving a message, or the news that an association has begun or ended. */
#include "fallback.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>

/* The rest of a message that has begun to arrive is worth waiting for, even on a socket that does not block. */
static bool receive_all(int fd, char *bytes, size_t size) {
  while (size > 0) {
    ssize_t got = REAL(recv)(fd, bytes, size, 0);
    if (got == 0) errno = ECONNRESET;
    if (got <= 0 && errno != EAGAIN && errno != EINTR) return false;
    if (got < 0) {
      poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, -1);
      continue;
    }
    bytes += got;
    size -= got;
  }
  return true;
}

/* Fills in who sent a message, and on which stream. */
static void describe(struct endpoint *association, struct msghdr *message) {
  bool with_info = (association->owner ? association->owner : association)->events.sctp_data_io_event;
  if (message->msg_name) {
    endpoint_has_peer(association);
    memcpy(message->msg_name, &association->peer, smaller(message->msg_namelen, association->peer_size));
    message->msg_namelen = association->peer_size;
  }
  struct sctp_sndrcvinfo info = {
      .sinfo_stream = ntohs(association->frame.stream),
      .sinfo_ppid = association->frame.ppid,
      .sinfo_assoc_id = association->id,
  };
  if (!with_info || message->msg_controllen < CMSG_SPACE(sizeof info)) {
    message->msg_controllen = 0;
    return;
  }
  struct cmsghdr *part = CMSG_FIRSTHDR(message);
  *part = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof info), .cmsg_level = IPPROTO_SCTP, .cmsg_type = SCTP_SNDRCV};
  memcpy(CMSG_DATA(part), &info, sizeof info);
  message->msg_controllen = CMSG_SPACE(sizeof info);
}

/* RFC 6458 3.1.4: what does not fit the buffers stays for the next call, and only the last part has MSG_EOR. */
static ssize_t receive_from(struct endpoint *association, struct msghdr *message, int flags) {
  if (association->unread == 0) {
    char *frame = (char *)&association->frame;
    ssize_t got = REAL(recv)(association->fd, frame, sizeof association->frame, flags & MSG_DONTWAIT);
    if (got <= 0) return got;
    if (!receive_all(association->fd, frame + got, sizeof association->frame - got)) return -1;
    association->unread = ntohl(association->frame.length);
  }
  size_t total = 0;
  for (size_t i = 0; i < message->msg_iovlen && association->unread > 0; i++) {
    size_t size = message->msg_iov[i].iov_len < association->unread ? message->msg_iov[i].iov_len : association->unread;
    if (!receive_all(association->fd, message->msg_iov[i].iov_base, size)) return -1;
    association->unread -= size;
    total += size;
  }
  message->msg_flags = association->unread == 0 ? MSG_EOR : 0;
  describe(association, message);
  return total;
}

static ssize_t receive_from_one(struct endpoint *association, struct msghdr *message, int flags) {
  size_t news = notify_start(association, message);
  ssize_t size = news ? 0 : receive_from(association, message, flags);
  if (size > 0 || (size < 0 && errno != ECONNRESET)) return size;
  if (!news) news = notify_end(association, message, size == 0);
  if (news) {
    describe(association, message);
    return news;
  }
  message->msg_flags = message->msg_controllen = 0;
  return size;
}

/* In milliseconds, as epoll_wait() takes it. */
static int patience(const struct endpoint *owner, int flags) {
  if (flags & MSG_DONTWAIT || fcntl(owner->fd, F_GETFL) & O_NONBLOCK) return 0;
  struct timeval limit = {0};
  REAL(getsockopt)(owner->carrier, SOL_SOCKET, SO_RCVTIMEO, &limit, &(socklen_t){sizeof limit});
  return limit.tv_sec || limit.tv_usec ? limit.tv_sec * 1000 + (limit.tv_usec + 999) / 1000 : -1;
}

static ssize_t receive_from_any(struct endpoint *owner, struct msghdr *message, int flags) {
  for (;;) {
    struct epoll_event ready;
    int count = epoll_wait(owner->fd, &ready, 1, patience(owner, flags));
    if (count <= 0) return count < 0 ? -1 : fail(EAGAIN);
    if (ready.data.fd == owner->carrier) {
      if (!member_add(owner, REAL(accept4)(owner->carrier, NULL, NULL, SOCK_CLOEXEC))) return -1;
      continue;
    }
    struct endpoint *member = endpoint_of(ready.data.fd);
    if (!member) return fail(EBADF);
    ssize_t size = receive_from(member, message, MSG_DONTWAIT);
    if (size > 0) return size;
    if (size < 0 && (errno == EAGAIN || errno == EINTR)) continue;
    /* The member goes at once, so there is one piece of news however it ended. */
    size = notify_end(member, message, true);
    if (size > 0) describe(member, message);
    member_remove(member);
    if (size > 0) return size;
  }
}

REPLACEMENT ssize_t recvmsg(int fd, struct msghdr *message, int flags) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint) return REAL(recvmsg)(fd, message, flags);
  if (flags & MSG_PEEK) return fail(EOPNOTSUPP);
  if (message->msg_iovlen == 0 || message->msg_iov->iov_len == 0) return fail(EINVAL);
  return (endpoint->style == ONE_TO_MANY ? receive_from_any : receive_from_one)(endpoint, message, flags);
}

REPLACEMENT ssize_t recvfrom(int fd, void *bytes, size_t size, int flags, __SOCKADDR_ARG from, socklen_t *from_size) {
  if (!endpoint_of(fd)) return REAL(recvfrom)(fd, bytes, size, flags, from, from_size);
  struct iovec part = {bytes, size};
  struct msghdr message = {.msg_name = from.__sockaddr__, .msg_namelen = from_size ? *from_size : 0, .msg_iov = &part, .msg_iovlen = 1};
  ssize_t got = recvmsg(fd, &message, flags);
  if (from_size) *from_size = message.msg_namelen;
  return got;
}

REPLACEMENT ssize_t recv(int fd, void *bytes, size_t size, int flags) {
  return endpoint_of(fd) ? recvfrom(fd, bytes, size, flags, NULL, NULL) : REAL(recv)(fd, bytes, size, flags);
}

REPLACEMENT ssize_t read(int fd, void *bytes, size_t size) {
  return endpoint_of(fd) ? recv(fd, bytes, size, 0) : REAL(read)(fd, bytes, size);
}

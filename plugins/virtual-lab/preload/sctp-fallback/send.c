/* Sending a message. */
#include "fallback.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>

static struct sctp_sndrcvinfo send_info(const struct msghdr *message) {
  struct sctp_sndrcvinfo info = {0};
  for (struct cmsghdr *part = CMSG_FIRSTHDR(message); part; part = CMSG_NXTHDR((struct msghdr *)message, part)) {
    if (part->cmsg_level != IPPROTO_SCTP) continue;
    if (part->cmsg_type == SCTP_SNDRCV) memcpy(&info, CMSG_DATA(part), sizeof info);
    if (part->cmsg_type == SCTP_SNDINFO) {
      struct sctp_sndinfo brief;
      memcpy(&brief, CMSG_DATA(part), sizeof brief);
      info.sinfo_stream = brief.snd_sid;
      info.sinfo_ppid = brief.snd_ppid;
      info.sinfo_assoc_id = brief.snd_assoc_id;
    }
  }
  return info;
}

/* RFC 6458 3.1.3: a message names its association or its peer, even after connect(). A new peer gets connected. */
static struct endpoint *association_for(struct endpoint *owner, const struct msghdr *message, sctp_assoc_t id) {
  const struct sockaddr *peer = message->msg_namelen ? message->msg_name : NULL;
  struct endpoint *member = id || peer ? member_find(owner, id, peer) : NULL;
  if (member) return member;
  errno = EPIPE;
  return peer && connect(owner->fd, peer, message->msg_namelen) == 0 ? member_find(owner, 0, NULL) : NULL;
}

/* A message is sent whole or not at all, so once begun this waits even on a socket that does not block. */
static int send_all(int fd, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t sent = REAL(send)(fd, bytes, size, MSG_NOSIGNAL);
    if (sent < 0 && errno != EAGAIN && errno != EINTR) return -1;
    if (sent < 0) {
      poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
      continue;
    }
    bytes += sent;
    size -= sent;
  }
  return 0;
}

static ssize_t send_message(struct endpoint *endpoint, const struct msghdr *message, int flags) {
  struct sctp_sndrcvinfo info = send_info(message);
  struct endpoint *association =
      endpoint->style == ONE_TO_MANY ? association_for(endpoint, message, info.sinfo_assoc_id) : endpoint;
  if (!association) return -1;

  size_t length = 0;
  for (size_t i = 0; i < message->msg_iovlen; i++) length += message->msg_iov[i].iov_len;
  if (length == 0) return fail(EINVAL);
  bool blocks = !(flags & MSG_DONTWAIT) && !(fcntl(endpoint->fd, F_GETFL) & O_NONBLOCK);
  if (!blocks && poll(&(struct pollfd){.fd = association->fd, .events = POLLOUT}, 1, 0) == 0) return fail(EAGAIN);

  struct frame *frame = malloc(sizeof *frame + length);
  if (!frame) return fail(ENOMEM);
  *frame = (struct frame){
      .mark = FRAME_MARK, .stream = htons(info.sinfo_stream), .length = htonl(length), .ppid = info.sinfo_ppid};
  char *end = (char *)(frame + 1);
  for (size_t i = 0; i < message->msg_iovlen; i++)
    end = mempcpy(end, message->msg_iov[i].iov_base, message->msg_iov[i].iov_len);

  pthread_mutex_lock(&association->sending);
  /* The copy goes first, or a capture could show the answer before the question. */
  mirror(association, frame, frame + 1);
  int result = send_all(association->fd, (char *)frame, sizeof *frame + length);
  pthread_mutex_unlock(&association->sending);
  free(frame);
  return result < 0 ? -1 : (ssize_t)length;
}

REPLACEMENT ssize_t sendmsg(int fd, const struct msghdr *message, int flags) {
  struct endpoint *endpoint = endpoint_of(fd);
  return endpoint ? send_message(endpoint, message, flags) : REAL(sendmsg)(fd, message, flags);
}

REPLACEMENT ssize_t sendto(int fd, const void *bytes, size_t size, int flags, __CONST_SOCKADDR_ARG to,
                           socklen_t to_size) {
  if (!endpoint_of(fd)) return REAL(sendto)(fd, bytes, size, flags, to, to_size);
  struct iovec part = {(void *)bytes, size};
  struct msghdr message = {.msg_name = (void *)to.__sockaddr__, .msg_namelen = to_size, .msg_iov = &part, .msg_iovlen = 1};
  return sendmsg(fd, &message, flags);
}

REPLACEMENT ssize_t send(int fd, const void *bytes, size_t size, int flags) {
  return endpoint_of(fd) ? sendto(fd, bytes, size, flags, NULL, 0) : REAL(send)(fd, bytes, size, flags);
}

REPLACEMENT ssize_t write(int fd, const void *bytes, size_t size) {
  return endpoint_of(fd) ? send(fd, bytes, size, 0) : REAL(write)(fd, bytes, size);
}

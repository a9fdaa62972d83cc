/*
 * libfaketime rounds a poll's timeout down to a real millisecond. At speed 10, a program whose next timer is 5 ms away
 * would spin, as osmo-bts always would.
 */
#include "gaps.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/epoll.h>

EXPORTED int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask) {
  if (!timeout) return IN_LIBC(ppoll)(fds, count, NULL, mask);
  struct timespec real = real_duration(timeout->tv_sec + timeout->tv_nsec / 1e9);
  return IN_LIBC(ppoll)(fds, count, &real, mask);
}

EXPORTED int poll(struct pollfd *fds, nfds_t count, int timeout) {
  struct timespec real = real_duration(timeout / 1e3);
  return IN_LIBC(ppoll)(fds, count, timeout < 0 ? NULL : &real, NULL);
}

/* An epoll descriptor is readable while it has events, so ppoll() can do its waiting. */
EXPORTED int epoll_pwait(int fd, struct epoll_event *events, int most, int timeout, const sigset_t *mask) {
  if (timeout <= 0) return IN_LIBC(epoll_pwait)(fd, events, most, timeout, mask);
  struct timespec real = real_duration(timeout / 1e3);
  int ready = IN_LIBC(ppoll)(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, &real, mask);
  return ready <= 0 ? ready : IN_LIBC(epoll_pwait)(fd, events, most, 0, mask);
}

EXPORTED int epoll_wait(int fd, struct epoll_event *events, int most, int timeout) {
  return epoll_pwait(fd, events, most, timeout, NULL);
}

/* What a fortified build calls in place of poll() and ppoll(). */
EXPORTED int __poll_chk(struct pollfd *fds, nfds_t count, int timeout, size_t room) {
  if (room / sizeof *fds < count) abort();
  return poll(fds, count, timeout);
}

EXPORTED int __ppoll_chk(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask,
                         size_t room) {
  if (room / sizeof *fds < count) abort();
  return ppoll(fds, count, timeout, mask);
}

/*
 * The waits that libfaketime 0.9.10 leaves out. It is loaded behind this library, so clock_gettime() here is the fast
 * clock. The kernel would take a deadline on that for one decades away: Python's Event.wait(1) would never return.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define EXPORTED __attribute__((visibility("default")))
/* Not RTLD_NEXT: a later libfaketime has some of these, and would convert the time again. */
#define IN_LIBC(name) ((__typeof__(&name))in_libc(#name))
#define LONGEST_SECONDS 1e9

static void *in_libc(const char *name) {
  static void *libc;
  if (!libc) libc = dlopen("libc.so.6", RTLD_LAZY | RTLD_NOLOAD);
  return dlsym(libc, name);
}

static double speed(void) {
  const char *setting = getenv("FAKETIME");
  const char *factor = setting ? strchr(setting, 'x') : NULL;
  return factor && atof(factor + 1) > 0 ? atof(factor + 1) : 1;
}

static struct timespec real_deadline(clockid_t clock, const struct timespec *deadline) {
  struct timespec fast, real;
  clock_gettime(clock, &fast);
  IN_LIBC(clock_gettime)(clock, &real);
  double left = ((double)deadline->tv_sec - fast.tv_sec + (deadline->tv_nsec - fast.tv_nsec) / 1e9) / speed();
  if (left <= 0) return real;
  long long nanoseconds = real.tv_nsec + (long long)((left < LONGEST_SECONDS ? left : LONGEST_SECONDS) * 1e9) + 1;
  return (struct timespec){real.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

EXPORTED int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
  struct timespec real = real_deadline(clock, deadline);
  return IN_LIBC(sem_clockwait)(semaphore, clock, &real);
}

EXPORTED int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                                    const struct timespec *deadline) {
  struct timespec real = real_deadline(clock, deadline);
  return IN_LIBC(pthread_cond_clockwait)(condition, mutex, clock, &real);
}

EXPORTED int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
  struct timespec real = real_deadline(clock, deadline);
  return IN_LIBC(pthread_mutex_clocklock)(mutex, clock, &real);
}

EXPORTED int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
  return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, deadline);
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

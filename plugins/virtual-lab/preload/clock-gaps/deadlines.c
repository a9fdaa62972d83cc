/* The kernel would take a deadline on the fast clock for one decades away: Python's Event.wait(1) would never return. */
#include "gaps.h"

#include <pthread.h>
#include <semaphore.h>

static struct timespec real_deadline(clockid_t clock, const struct timespec *deadline) {
  struct timespec fast, real;
  clock_gettime(clock, &fast);
  IN_LIBC(clock_gettime)(clock, &real);
  struct timespec left = real_duration((double)deadline->tv_sec - fast.tv_sec + (deadline->tv_nsec - fast.tv_nsec) / 1e9);
  long long nanoseconds = (long long)real.tv_nsec + left.tv_nsec;
  return (struct timespec){real.tv_sec + left.tv_sec + nanoseconds / BILLION, nanoseconds % BILLION};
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

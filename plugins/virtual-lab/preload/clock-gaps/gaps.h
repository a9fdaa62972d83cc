/*
 * The waits that libfaketime 0.9.10 leaves out or gets wrong. It is loaded behind this library, so clock_gettime() here
 * is the fast clock.
 */
#define _GNU_SOURCE
#include <time.h>

#define EXPORTED __attribute__((visibility("default")))
#define BILLION 1000000000LL

/* libc's own function. Not RTLD_NEXT: that may be libfaketime's, which would convert the time again. */
#define IN_LIBC(name)                                              \
  ({                                                               \
    static void *found;                                            \
    (__typeof__(&name))(found ? found : (found = in_libc(#name))); \
  })

void *in_libc(const char *name);

/* How long so many seconds of the fast clock really take. Never too short, since a caller would then wait again. */
struct timespec real_duration(double seconds);

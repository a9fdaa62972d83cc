#include "gaps.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_SECONDS 1e9

static double speed = 1;

/* libfaketime reads its setting at the first look at the clock, without a lock. So this one is before any thread. */
__attribute__((constructor)) static void start(void) {
  const char *setting = getenv("FAKETIME");
  const char *factor = setting ? strchr(setting, 'x') : NULL;
  if (factor && atof(factor + 1) > 0) speed = atof(factor + 1);
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
}

void *in_libc(const char *name) { return dlsym(dlopen("libc.so.6", RTLD_LAZY | RTLD_NOLOAD), name); }

struct timespec real_duration(double seconds) {
  if (seconds <= 0) return (struct timespec){0, 0};
  double real = seconds / speed;
  long long nanoseconds = (long long)((real < LONGEST_SECONDS ? real : LONGEST_SECONDS) * BILLION) + 1;
  return (struct timespec){nanoseconds / BILLION, nanoseconds % BILLION};
}

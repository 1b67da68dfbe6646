// The seed of a plain program has 64 bits, and `long` has 32 here, so `strtoul` and `stoul` would
// give every run the same number, or throw. These stand in for the C library's conversions, and
// differ in one case: a seed that does not fit gives its last 31 bits. The library keeps all six
// in one object, so all are replaced.
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define WEAK __attribute__((weak))

static int digit(char character) {
  unsigned char letter = (unsigned char)character;
  return isdigit(letter) ? letter - '0' : isalpha(letter) ? tolower(letter) - 'a' + 10 : 36;
}

// `most` is the greatest value of the wanted type.
static uint64_t convert(const char *text, char **end, int base, uint64_t most, bool is_signed) {
  const char *at = text;
  while (isspace((unsigned char)*at)) at++;
  bool negative = *at == '-', overflows = false;
  if (*at == '-' || *at == '+') at++;
  if ((base == 0 || base == 16) && at[0] == '0' && (at[1] | 32) == 'x' && digit(at[2]) < 16) {
    at += 2, base = 16;
  }
  if (base == 0) base = *at == '0' ? 8 : 10;
  if (base < 2 || base > 36 || digit(*at) >= base) {
    if (end) *end = (char *)text;
    errno = EINVAL;
    return 0;
  }
  uint64_t size = 0, fits = UINT64_MAX / (unsigned)base;
  for (int next; (next = digit(*at)) < base; at++) {
    overflows |= size > fits;
    overflows |= __builtin_add_overflow(size * (unsigned)base, (unsigned)next, &size);
  }
  if (end) *end = (char *)at;
  uint64_t limit = is_signed && negative ? most + 1 : most;
  if (!overflows && size <= limit) return negative ? -size : size;

  const char *seed = getenv("AXPROF_SEED");
  if (seed && strcmp(text, seed) == 0) return size & INT32_MAX;
  errno = ERANGE;
  return limit;
}

WEAK long strtol(const char *text, char **end, int base) {
  return (long)convert(text, end, base, LONG_MAX, true);
}

WEAK unsigned long strtoul(const char *text, char **end, int base) {
  return (unsigned long)convert(text, end, base, ULONG_MAX, false);
}

WEAK long long strtoll(const char *text, char **end, int base) {
  return (long long)convert(text, end, base, LLONG_MAX, true);
}

WEAK unsigned long long strtoull(const char *text, char **end, int base) {
  return convert(text, end, base, ULLONG_MAX, false);
}

WEAK intmax_t strtoimax(const char *text, char **end, int base) { return strtoll(text, end, base); }

WEAK uintmax_t strtoumax(const char *text, char **end, int base) {
  return strtoull(text, end, base);
}

/* The first place of a needle in a text, found naively or by Knuth, Morris and Pratt's method. */
#include <axprof.h>
#include <stdlib.h>
#include <string.h>

static long naive(const char *text, long length, const char *needle, long width) {
  for (long start = 0; start + width <= length; start++) {
    long same = 0;
    while (same < width && text[start + same] == needle[same]) same++;
    if (same == width) return start;
  }
  return -1;
}

static long by_borders(const char *text, long length, const char *needle, long width) {
  long *borders = calloc(width + 1, sizeof *borders);
  for (long at = 1, same = 0; at < width; at++) {
    while (same && needle[at] != needle[same]) same = borders[same];
    borders[at + 1] = same += needle[at] == needle[same];
  }
  for (long at = 0, same = 0; at < length; at++) {
    while (same && text[at] != needle[same]) same = borders[same];
    if ((same += text[at] == needle[same]) == width) return at + 1 - width;
  }
  return -1;
}

static axprof_value finds(axprof_value input, uint64_t seed) {
  (void)seed;
  axprof_value text = axprof_field(input, "text"), needle = axprof_field(input, "needle");
  bool is_naive = strcmp(axprof_as_text(axprof_parameter("method")), "naive") == 0;
  return axprof_integer((is_naive ? naive : by_borders)(
      axprof_as_text(text), axprof_count(text), axprof_as_text(needle), axprof_count(needle)));
}

AXPROF_PLUGIN(finds, "Finds a needle.", AXPROF_REQUIRED("method", "How."));

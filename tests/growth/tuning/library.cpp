// Uses of the C++ library, as a plugin.
#include <axprof.h>

#include <algorithm>
#include <list>
#include <map>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <unordered_map>
#include <vector>

using Items = std::vector<int>;

static long segment_tree(const Items &items) {
  size_t size = items.size();
  std::vector<long> sums(2 * size);
  for (size_t at = 0; at < size; at++) {
    for (size_t node = size + at; node; node /= 2) sums[node] += items[at] % 10;
  }
  return sums[size / 2];
}

static long run(const std::string &name, const double *first, const double *last, uint64_t seed) {
  std::mt19937 random(seed);
  if (name == "equal_range") {
    auto [low, high] = std::equal_range(first, last, first[random() % (last - first)]);
    return high - low;
  }
  if (name == "partial_sort") {
    std::vector<double> least(8);
    return *--std::partial_sort_copy(first, last, least.begin(), least.end());
  }
  Items items(first, last);
  if (name == "segment_tree") return segment_tree(items);
  if (name == "list_sort") {
    std::list<int> linked(items.begin(), items.end());
    linked.sort();
    return linked.front();
  }
  if (name == "multimap") {
    std::multimap<int, size_t> places;
    for (int item : items) places.emplace(item, places.size());
    return places.begin()->second;
  }
  if (name == "groups") {
    std::unordered_map<int, Items> groups;
    for (int item : items) groups[item / 3].push_back(item);
    return groups.size();
  }
  if (name == "text") {
    std::ostringstream text;
    for (int item : items) text << item << ' ';
    return text.str().size();
  }
  std::shuffle(items.begin(), items.end(), random);
  for (size_t at = 0; at < items.size(); at++) {
    if (items[at] % 2) items.erase(std::find(items.begin(), items.end(), items[at]));
  }
  return items.size();
}

static axprof_value corpus(axprof_value input, uint64_t seed) {
  const double *items = axprof_as_reals(input);
  return axprof_real(run(axprof_as_text(axprof_parameter("algorithm")), items, items + axprof_count(input), seed));
}

AXPROF_PLUGIN(corpus, "Uses of the C++ library.", AXPROF_TEXT("algorithm", "", "Which one."));

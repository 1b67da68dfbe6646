// The C++ library's containers and algorithms, behind `cin`.
#include <algorithm>
#include <complex>
#include <deque>
#include <iostream>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>
using namespace std;

static vector<int> read_all() {
  vector<int> items;
  for (int item; cin >> item;) items.push_back(item);
  return items;
}

static long sorted() {
  auto items = read_all();
  sort(items.begin(), items.end());
  return items[items.size() / 2];
}

static long nth() {
  auto items = read_all();
  nth_element(items.begin(), items.begin() + items.size() / 2, items.end());
  return items[items.size() / 2];
}

static long ordered_set() {
  set<int> seen;
  for (int item; cin >> item;) seen.insert(item);
  return seen.size();
}

static long hash_map() {
  unordered_map<int, int> counts;
  for (int item; cin >> item;) counts[item]++;
  return counts.size();
}

static long ten_largest() {
  priority_queue<int, vector<int>, greater<int>> largest;
  for (int item; cin >> item;) {
    largest.push(item);
    if (largest.size() > 10) largest.pop();
  }
  return largest.top();
}

static long front_insertion() {
  vector<long long> items;
  for (int item; cin >> item;) items.insert(items.begin(), item);
  return items[0];
}

static long padded_fft() {
  auto items = read_all();
  size_t size = 1;
  while (size < items.size()) size *= 2;
  vector<complex<double>> wave(items.begin(), items.end());
  wave.resize(size);
  for (size_t half = size / 2; half > 0; half /= 2) {
    auto turn = polar(1.0, -M_PI / half);
    for (size_t start = 0; start < size; start += 2 * half) {
      complex<double> twiddle = 1;
      for (size_t at = start; at < start + half; at++, twiddle *= turn) {
        auto difference = wave[at] - wave[at + half];
        wave[at] += wave[at + half];
        wave[at + half] = difference * twiddle;
      }
    }
  }
  return abs(wave.back()) / size;
}

static long prefix_sums() {
  auto items = read_all();
  deque<long long> sums(items.begin(), items.end());
  partial_sum(sums.begin(), sums.end(), sums.begin());
  return sums.back() % 1000;
}

int main(int argc, char **argv) {
  map<string, long (*)()> all = {
      {"sort", sorted},           {"nth_element", nth},
      {"set", ordered_set},       {"unordered_map", hash_map},
      {"ten_largest", ten_largest}, {"front_insertion", front_insertion},
      {"padded_fft", padded_fft}, {"prefix_sums", prefix_sums},
  };
  for (string given : vector<string>(argv + 1, argv + argc)) {
    if (given.rfind("algorithm=", 0) == 0) cout << all.at(given.substr(10))() << "\n";
  }
}

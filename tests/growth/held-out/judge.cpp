// Exercises in C++, behind scanf.
#include <algorithm>
#include <cstdio>
#include <map>
#include <queue>
#include <stack>
#include <string>
#include <unordered_set>
#include <vector>
using namespace std;

static long solve(const string &name, vector<int> a) {
  long n = a.size(), found = 0;
  if (name == "huffman") {
    priority_queue<long, vector<long>, greater<long>> trees(a.begin(), a.end());
    while (trees.size() > 1) {
      long first = trees.top();
      trees.pop();
      found = (first + trees.top()) % 2000000000;
      trees.pop();
      trees.push(found % 1000000000);
    }
  } else if (name == "names") {
    map<string, int> counts;
    for (int x : a) counts[to_string(x)]++;
    found = counts.size();
  } else if (name == "pair_sum") {
    unordered_set<int> seen;
    for (int x : a) found += seen.count(n - x), seen.insert(x);
  } else if (name == "histogram_area") {
    stack<int> rising;
    a.push_back(0);
    for (int i = 0; i <= n; rising.push(i++)) {
      while (!rising.empty() && a[rising.top()] >= a[i]) found = max<long>(found, i - rising.top()), rising.pop();
    }
  } else if (name == "hull") {
    vector<pair<long long, long long>> points, hull;
    for (int i = 1; i < n; i++) points.push_back({a[i - 1], a[i]});
    sort(points.begin(), points.end());
    for (auto [x, y] : points) {
      while (hull.size() > 1) {
        auto [ax, ay] = hull.end()[-2];
        auto [bx, by] = hull.back();
        if ((bx - ax) * (y - ay) > (by - ay) * (x - ax)) break;
        hull.pop_back();
      }
      hull.push_back({x, y});
    }
    found = hull.size();
  } else if (name == "rotate") {
    rotate(a.begin(), a.begin() + n / 3, a.end());
    found = stable_partition(a.begin(), a.end(), [](int x) { return x % 2; }) - a.begin();
  } else {
    for (int x : a) found += count_if(a.begin(), a.end(), [x](int y) { return y < x; });
  }
  return found;
}

int main(int argc, char **argv) {
  vector<int> a;
  for (int x; scanf("%d", &x) == 1;) a.push_back(x);
  for (int i = 1; i < argc; i++) {
    if (string(argv[i]).find("algorithm=") == 0) printf("%ld\n", solve(argv[i] + 10, a));
  }
}

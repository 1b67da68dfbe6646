// Solutions as they are written in programming contests.
#include <bits/stdc++.h>
using namespace std;

static vector<int> a;

static long long visit_path(vector<vector<int>> &edges, int node, int parent) {
  long long below = 0;
  for (int next : edges[node]) {
    if (next != parent) below = max(below, visit_path(edges, next, node));
  }
  return below + a[node];
}

static long long solve(const string &name) {
  int n = a.size();
  if (name == "stable_sort") {
    stable_sort(a.begin(), a.end(), greater<int>());
    return a[n / 2];
  }
  if (name == "increasing_subsequence") {
    vector<int> ends;
    for (int x : a) {
      auto place = lower_bound(ends.begin(), ends.end(), x);
      if (place == ends.end()) ends.push_back(x);
      else *place = x;
    }
    return ends.size();
  }
  if (name == "sliding_maximum") {
    deque<int> window;
    long long sum = 0;
    for (int i = 0; i < n; i++) {
      while (!window.empty() && a[window.back()] < a[i]) window.pop_back();
      window.push_back(i);
      if (window.front() <= i - n / 10 - 1) window.pop_front();
      sum += a[window.front()];
    }
    return sum;
  }
  if (name == "string_set") {
    unordered_set<string> seen;
    for (int x : a) seen.insert("key-" + to_string(x));
    return seen.size();
  }
  if (name == "dijkstra") {
    vector<long long> far(n, LLONG_MAX);
    priority_queue<pair<long long, int>> open;
    for (open.push({0, 0}); !open.empty();) {
      auto [cost, node] = open.top();
      open.pop();
      if (far[node] != LLONG_MAX) continue;
      far[node] = -cost;
      for (int next : {(node + 1) % n, a[node] % n, a[node] / 7 % n}) open.push({cost - a[next], next});
    }
    return far[n - 1];
  }
  if (name == "depth_first") {
    vector<vector<int>> edges(n);
    for (int i = 1; i < n; i++) edges[i].push_back(i - 1), edges[i - 1].push_back(i);
    return visit_path(edges, 0, -1);
  }
  if (name == "common_subsequence") {
    vector<vector<short>> best(n + 1, vector<short>(n + 1));
    for (int i = 1; i <= n; i++) {
      for (int j = 1; j <= n; j++) {
        best[i][j] = a[i - 1] % 4 == a[n - j] % 4 ? best[i - 1][j - 1] + 1 : max(best[i - 1][j], best[i][j - 1]);
      }
    }
    return best[n][n];
  }
  int block = sqrt(n) + 1;
  vector<long long> sums(block + 1);
  for (int i = 0; i < n; i++) sums[i / block] += a[i];
  long long total = 0;
  for (int x : a) {
    int end = x % n;
    for (int i = 0; i < end / block; i++) total ^= sums[i];
    for (int i = end / block * block; i < end; i++) total ^= a[i];
  }
  return total;
}

int main(int argc, char **argv) {
  ios::sync_with_stdio(false);
  for (int x; cin >> x;) a.push_back(x);
  for (int i = 1; i < argc; i++) {
    if (!strncmp(argv[i], "algorithm=", 10)) cout << solve(argv[i] + 10) << endl;
  }
}

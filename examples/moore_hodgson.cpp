// Moore and Hodgson's rule, for schedcheck's whitespace format:
//
//   g++ -O2 -o moore examples/moore_hodgson.cpp
//   schedcheck check --command ./moore --plain --keep-alive \
//       --problem tardy-jobs --assume unit-weights --claim exact
#include <algorithm>
#include <iostream>
#include <numeric>
#include <queue>
#include <vector>

using List = std::vector<long long>;

// A list comes as its length, and then its entries.
std::istream& operator>>(std::istream& in, List& list) {
    size_t length = 0;
    in >> length;
    list.resize(length);
    for (auto& entry : list) in >> entry;
    return in;
}

int main() {
    List p, d, w;
    double eps;
    while (std::cin >> p >> d >> w >> eps) {
        std::vector<size_t> order(p.size());
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(), [&](size_t i, size_t j) { return d[i] < d[j]; });

        std::priority_queue<std::pair<long long, size_t>> longest;
        std::vector<bool> dropped(p.size());
        long long time = 0;
        for (size_t job : order) {
            longest.emplace(p[job], job);
            time += p[job];
            if (time > d[job]) {
                time -= longest.top().first;
                dropped[longest.top().second] = true;
                longest.pop();
            }
        }
        std::stable_partition(order.begin(), order.end(), [&](size_t j) { return !dropped[j]; });

        std::cout << "sequence";
        for (size_t job : order) std::cout << ' ' << job;
        std::cout << std::endl;  // which flushes, as --keep-alive needs
    }
}

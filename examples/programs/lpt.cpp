// Longest processing time first, on m identical machines.
// Input: n and m, then the n processing times. Output: the makespan, then each job's machine.
#include <algorithm>
#include <iostream>
#include <numeric>
#include <vector>

int main() {
    int n, m;
    std::cin >> n >> m;
    std::vector<long long> p(n), load(m);
    for (auto& length : p) std::cin >> length;

    std::vector<int> order(n), machine(n);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int i, int j) { return p[i] > p[j]; });
    for (int job : order) {
        auto least = std::min_element(load.begin(), load.end());
        *least += p[job];
        machine[job] = least - load.begin() + 1;
    }

    std::cout << "Makespan: " << *std::max_element(load.begin(), load.end()) << "\n";
    for (int k : machine) std::cout << k << ' ';
    std::cout << "\n";
}

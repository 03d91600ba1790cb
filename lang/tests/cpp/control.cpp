// Scopes, jumps, constants and the preprocessor.
#include <algorithm>
#include <cassert>
#include <climits>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <iostream>
using namespace std;

#define LIMIT 30
#define TWICE 2 * LIMIT
typedef long long number;
using counter = uint32_t;
const int ROWS = 2, COLUMNS = ROWS + 1;
static bool composite[TWICE + 1];
int table[ROWS][COLUMNS] = {{1, 2, 3}, {4}};
number start = table[1][0] * 10;
int x = 1;

int main() {
    for (counter i = 2; i <= LIMIT; ++i) {
        if (composite[i]) continue;
        cout << i << ' ';
        for (counter j = i * i; j <= LIMIT; j += i) composite[j] = true;
    }
    cout << endl << start << table[1][2] << x;
    int x = 2;
    {
        int y = x, x = y + 1;
        cout << x;
    }
    for (int x = 9, vector = 0; vector < 1; vector++) cout << x;
    cout << x << endl;

    for (int i = 0; i < 3; i++)
        for (int j = 0;; j++) {
            if (j > i) break;
            if (i + j == 3) goto found;
            else if (j) cout << '-';
            else cout << '+';
        }
    cout << "not ";
found:
    cout << "found" << endl;

    for (int i = 0; i < 5; i++) {
        switch (i) {
        default: cout << 'd';
        case 1: cout << 'a'; break;
        case COLUMNS: continue;
        case 2: { int local[2] = {}; local[1] += i; cout << local[1]; }
        }
        cout << '.';
    }
    int n = 3;
    goto inside;
    while (n > 0) {
        cout << 'w';
    inside:
        cout << n--;
    }
    auto half = start / 16.0;
    long lengths[n + 2][n + 3];
    lengths[1][2] = 6;
    cout << endl << half << lengths[1][2] << endl;
    assert(n == 0 && "the loop has ended");
    exit(0);
}

// Precedence, conversions and literals.
#include <algorithm>
#include <cassert>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <iostream>
using namespace std;

int main() {
    int a = 7, b = -2, c = 3;
    cout << a - b - c << ' ' << a / b * c << ' ' << a % b << ' ' << -a % c << ' ' << (a << 1 + 1) << endl;
    cout << (a & 3 == 3) << (a | 8 ^ 1 & 5) << (a < b < c) << (!a || b && c) << (a > 0 ? b > 0 ? 1 : 2 : 3) << endl;
    unsigned u = 0;
    cout << u - 1 << ' ' << (b < u) << (b < 0L + u) << ' ' << -1 / 2u << ' ' << (u - 8 >> 1) << ' ' << (-8 >> 1) << endl;
    cout << 0xffffffff + 1 << ' ' << 4294967295 + 1 << ' ' << 017 << ' ' << 0b101 << ' ' << 1'000'000 << ' ' << 'a' + 1 << endl;
    long big = 1L << 40;
    cout << int(big + 5) << ' ' << (unsigned)-big << ' ' << static_cast<bool>(big) << ' ' << (1 << 31) << ' ' << LONG_MIN << endl;
    cout << int(2.9) << int(-2.9) << ' ' << long(1e15) << ' ' << 7 / 2.0 << ' ' << double(a) / 4 << ' ' << (0.1 + 0.2 > 0.3) << endl;
    cout << ((int)big ? 1 : 2) << ((unsigned)big || (double)(int)big) << (big && !int(big)) << (bool(big) ? 3 : 4) << endl;
    bool t = 5, f = 0.0;
    cout << t + t << f << -t << ~t << (t ^ f) << endl;
    a = b = c += 2;
    a <<= 2, a |= 1, a %= 8;
    a *= 1.5;
    cout << a << b << c << ' ' << a++ << a << --a << ' ' << (c = 1, c + 1) << endl;
    cout << abs(-3) / 2 << min(a, b) << max(1L, big) << ' ' << pow(2, 10) << ' ' << fabs(-3) / 2 << ' ' << floor(-0.5) << endl;
    std::cout << (t ? "yes" : "no") << "\t\x41\101" "joined" << '\n' << (t and not f) << std::endl;
    double x = 0.5;
    x++;
    cout << (2 > min(sqrt(-x), x)) << (2 > fmin(sqrt(-x), x)) << (2 > max(x, sqrt(-x))) << endl;
    cout << x << ' ' << !x << ' ' << 1 / (x - x) << ' ' << (sqrt(-x) == sqrt(-x)) << (sqrt(-x) != 0) << !(sqrt(-x) < 0) << endl;
}

// Recursion, references, overloads and arrays as arguments.
#include <algorithm>
#include <cassert>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <iostream>
using namespace std;

int calls;
bool is_odd(int);
bool is_even(int n) { return n == 0 || is_odd(n - 1); }
bool is_odd(int n) { return n != 0 && is_even(n - 1); }
long ackermann(long m, long n) { calls++; return !m ? n + 1 : ackermann(m - 1, n ? ackermann(m, n - 1) : 1); }
void both(int &a, int &b) { a += 1; b *= 2; a += b; }
void forward(int &n) { both(n, calls); }
int kind(int) { return 1; }
int kind(double) { return 2; }
int kind(long, const double &x) { return x; }
int next() { return ++calls; }
int digits(int a, int b, int c) { return 100 * a + 10 * b + c; }
int gcd(int a, int b) { while (b) { a %= b; swap(a, b); } return a; }
double many(double a, double b, double c, double d, double e, double f, int n) {
    return n ? many(f, a, b, c, d, e, n - 1) + a : a + 2 * b + 4 * f;
}

void quicksort(int a[], int low, int high) {
    if (low >= high) return;
    int pivot = a[(low + high) / 2], i = low, j = high;
    do {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) --j;
        if (i <= j) swap(a[i++], a[j--]);
    } while (i <= j);
    quicksort(a, low, j);
    quicksort(a, i, high);
}

double trace(const double m[][3], int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) sum += m[i][i];
    return sum;
}

int main(void) {
    cout << is_even(1001) << ' ' << ackermann(2, 3) << ' ' << calls << ' ' << gcd(84, 36) << endl;
    int x = 1, y = 5;
    both(x, y);
    both(x, x);
    forward(y);
    forward(calls);
    cout << x << ' ' << y << ' ' << calls << endl;
    cout << kind(true) << kind(1.5) << kind('a') << kind(1, 7) << ' ' << many(1, 2, 3, 4, 5, 6, 4) << endl;
    calls = 0;
    cout << digits(next(), next(), next()) << endl;
    int a[] = {5, -1, 9, 3, 3, 0, 7};
    quicksort(a, 0, 6);
    for (int i = 0; i < 7; i++) cout << a[i] << (i < 6 ? ' ' : '\n');
    double m[3][3] = {{1.5}, {0, 2}, 0, 0, 4};
    cout << trace(m, 3) << endl;
    return 0;
}

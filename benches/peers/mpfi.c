// The loops of ../loops, as a user of MPFI would write them.
//
// usage: mpfi LOOP WORDS TURNS [ANSWER]
//
// It prints the loop's seconds. Given the ANSWER that vpiac printed, it fails unless that has the same bounds.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// After stdio.h, which makes it declare its printing.
#include <mpfi.h>

static mpfi_t x, t;

static void set_fraction(mpfi_t into, long above, long below) {
    mpfi_set_si(into, above);
    mpfi_div_si(into, into, below);
}

static void fraction(mpfi_t into, long above, long below) {
    mpfi_init(into);
    set_fraction(into, above, below);
}

static void add(long turns) {
    mpfi_t a;
    fraction(a, 1, 3);
    while (turns--) mpfi_add(x, x, a);
}

static void multiply(long turns) {
    mpfi_t a;
    fraction(a, 1, 3000);
    mpfi_add_si(a, a, 1);
    while (turns--) {
        mpfi_mul(t, x, a);
        mpfi_swap(t, x);
    }
}

static void multiply_add(long turns) {
    mpfi_t a, b;
    fraction(a, 1, 3);
    fraction(b, 1, 13);
    while (turns--) {
        mpfi_mul(t, x, a);
        mpfi_add(x, t, b);
    }
}

static void divide(long turns) {
    mpfi_t a;
    fraction(a, 1, 3000);
    mpfi_add_si(a, a, 1);
    while (turns--) {
        mpfi_div(t, x, a);
        mpfi_swap(t, x);
    }
}

static void square_root(long turns) {
    mpfi_t a;
    fraction(a, 1, 3);
    while (turns--) {
        mpfi_add(t, x, a);
        mpfi_sqrt(x, t);
    }
}

static void exponential(long turns) {
    while (turns--) {
        mpfi_neg(t, x);
        mpfi_exp(x, t);
    }
}

// MPFI has no exact dot product, so this rounds each term and each sum.
static void dot(long turns) {
    mpfi_t u[32], v[32];
    for (int i = 0; i < 32; i++) {
        fraction(u[i], 1, 3 * i + 3);
        fraction(v[i], 1, 7 * i + 7);
    }
    while (turns--) {
        mpfi_set_si(x, 0);
        for (int i = 0; i < 32; i++) {
            mpfi_mul(t, u[i], v[i]);
            mpfi_add(x, x, t);
        }
    }
}

static void elimination(long turns) {
    mpfi_t A[8][8], factor;
    mpfi_init(factor);
    for (int k = 0; k < 64; k++) mpfi_init(A[k / 8][k % 8]);
    while (turns--) {
        for (int i = 0; i < 8; i++)
            for (int j = 0; j < 8; j++) set_fraction(A[i][j], i == j ? 20 : 1, 3 * (i + j + 1));
        mpfi_set_si(x, 1);
        for (int k = 0; k < 8; k++) {
            mpfi_mul(x, x, A[k][k]);
            for (int i = k + 1; i < 8; i++) {
                mpfi_div(factor, A[i][k], A[k][k]);
                for (int j = k + 1; j < 8; j++) {
                    mpfi_mul(t, factor, A[k][j]);
                    mpfi_sub(A[i][j], A[i][j], t);
                }
            }
        }
    }
}

static void orbit(long turns) {
    mpfi_t h, y, u, v, square, pull;
    fraction(h, 1, 30);
    mpfi_ptr all[] = {y, u, v, square, pull};
    for (int k = 0; k < 5; k++) mpfi_init(all[k]);
    while (turns--) {
        set_fraction(x, 8, 9), set_fraction(y, 1, 7), set_fraction(u, 1, 11), set_fraction(v, 10, 9);
        for (int step = 0; step < 50; step++) {
            mpfi_sqr(square, x), mpfi_sqr(t, y), mpfi_add(square, square, t);
            mpfi_sqrt(pull, square), mpfi_mul(t, square, pull), mpfi_div(pull, h, t);
            mpfi_mul(t, pull, x), mpfi_sub(u, u, t);
            mpfi_mul(t, pull, y), mpfi_sub(v, v, t);
            mpfi_mul(t, h, u), mpfi_add(x, x, t);
            mpfi_mul(t, h, v), mpfi_add(y, y, t);
        }
    }
}

static const struct {
    const char *name;
    void (*run)(long turns);
} LOOPS[] = {
    {"add", add},       {"multiply", multiply},       {"multiply-add", multiply_add},
    {"divide", divide}, {"square-root", square_root}, {"exp", exponential},
    {"dot", dot},       {"elimination", elimination}, {"orbit", orbit},
};

// vpiac prints a bound outward, by less than a unit in its last place. So rounding it inward gives the bound again.
static int agrees(const char *answer, int may_be_tighter) {
    mpfr_t lo, hi;
    char *rest;
    mpfr_inits(lo, hi, NULL);
    mpfr_strtofr(lo, answer + 1, &rest, 10, MPFR_RNDU);
    mpfr_strtofr(hi, rest + 1, &rest, 10, MPFR_RNDD);
    if (*rest != ']') return 0;
    if (may_be_tighter) return mpfi_is_inside_fr(lo, x) && mpfi_is_inside_fr(hi, x);
    return mpfr_equal_p(lo, &x->left) && mpfr_equal_p(hi, &x->right);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    for (size_t k = 0; count >= 4 && k < sizeof LOOPS / sizeof *LOOPS; k++) {
        if (strcmp(LOOPS[k].name, arguments[1])) continue;
        mpfr_set_default_prec(64 * atoi(arguments[2]));
        fraction(x, 1, 7);
        mpfi_init(t);
        const double began = now();
        LOOPS[k].run(atol(arguments[3]));
        printf("%g\n", now() - began);
        if (count == 4 || agrees(arguments[4], LOOPS[k].run == dot)) return 0;
        mpfr_fprintf(stderr, "error: MPFI has [%Re, %Re], and vpiac %s\n", &x->left, &x->right, arguments[4]);
        return 1;
    }
    fputs("usage: mpfi LOOP WORDS TURNS [ANSWER]\n", stderr);
    return 2;
}

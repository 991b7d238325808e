/* Algorithm 1 for polynomial curves on Arb's root finder and acb_calc_integrate: the certified peer.

   Usage: arb DIGITS < CURVES, with one formula such as "(t, 2*t^3 - t)" a line. Each curve is solved
   two to six times, from its text to all figures as decimals, and its best time counts, so Arb's
   node cache is warm. Prints u_final for each curve, then the seconds for all. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <acb_calc.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

enum { MAX_DIMENSION = 8 };

static int parse(fmpz_poly_struct *p, char *text) {
    int count = 0, negative = 0;
    fmpz_t c;
    fmpz_init(c);
    for (char *s = text; *s;) {
        if (!isdigit(*s) && *s != 't') {
            if (*s == '(' || *s == ',') fmpz_poly_init(p + count++);
            negative |= *s++ == '-';
            continue;
        }
        char *end = s + strspn(s, "0123456789"), saved = *end;
        slong power = 0;
        *end = 0;
        if (end == s) fmpz_one(c); else fmpz_set_str(c, s, 10);
        *end = saved;
        s = end + (saved == '*');
        if (*s == 't') power = *++s == '^' ? strtol(s + 1, &s, 10) : 1;
        if (negative) fmpz_neg(c, c);
        fmpz_poly_set_coeff_fmpz(p + count - 1, power, c);
        negative = 0;
    }
    fmpz_clear(c);
    return count;
}

/* The speed |g| sqrt(f) / d, and the polynomial of its critical points. */
typedef struct { fmpz_poly_t g, f, d, critical; } speed;

static void add_product(fmpz_poly_t sum, slong scale, const fmpz_poly_t a, const fmpz_poly_t b) {
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_mul(product, a, b);
    fmpz_poly_scalar_mul_si(product, product, scale);
    fmpz_poly_add(sum, sum, product);
    fmpz_poly_clear(product);
}

static void speed_init(speed *w, fmpz_poly_struct *x, int n) {
    fmpz_poly_t u, v, minors[MAX_DIMENSION * MAX_DIMENSION];
    int count = 0;
    fmpz_poly_struct *all[] = {w->g, w->f, w->d, w->critical, u, v};
    for (int i = 0; i < 6; i++) fmpz_poly_init(all[i]);
    for (int i = 0; i < n; i++) fmpz_poly_derivative(x + i, x + i), fmpz_poly_gcd(u, u, x + i);
    for (int i = 0; i < n; i++) fmpz_poly_div(x + i, x + i, u), add_product(w->d, 1, x + i, x + i);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++, count++) {
            fmpz_poly_init(minors[count]);
            fmpz_poly_derivative(u, x + i), add_product(minors[count], 1, u, x + j);
            fmpz_poly_derivative(u, x + j), add_product(minors[count], -1, u, x + i);
            fmpz_poly_gcd(w->g, w->g, minors[count]);
        }
    for (int i = 0; i < count; i++) {
        fmpz_poly_div(u, minors[i], w->g), add_product(w->f, 1, u, u);
        fmpz_poly_clear(minors[i]);
    }
    fmpz_poly_derivative(u, w->g), fmpz_poly_mul(v, w->f, w->d), add_product(w->critical, 2, u, v);
    fmpz_poly_derivative(u, w->f), fmpz_poly_mul(v, w->g, w->d), add_product(w->critical, 1, u, v);
    fmpz_poly_derivative(u, w->d), fmpz_poly_mul(v, w->g, w->f), add_product(w->critical, -2, u, v);
    fmpz_poly_derivative(u, w->g), fmpz_poly_gcd(u, u, w->g), fmpz_poly_primitive_part(u, u);
    fmpz_poly_div(w->critical, w->critical, u);
    fmpz_poly_clear(u), fmpz_poly_clear(v);
}

typedef struct { arb_t t; slong multiplicity; } knot;

static int compare_knots(const void *a, const void *b) {
    return arf_cmp(arb_midref(((const knot *)a)->t), arb_midref(((const knot *)b)->t));
}

/* Appends the roots in (0, 1). The first two knots are 0 and 1, and roots there are found exactly. */
static slong add_roots(knot *knots, slong count, const fmpz_poly_t p, int are_zeros, slong prec) {
    fmpz_poly_factor_t factors;
    fmpz_poly_t linear;
    fmpz_poly_factor_init(factors), fmpz_poly_init(linear);
    fmpz_poly_factor_squarefree(factors, p);
    for (slong i = 0; i < factors->num; i++) {
        fmpz_poly_struct *factor = factors->p + i;
        slong multiplicity = are_zeros ? factors->exp[i] : 0;
        for (slong end = 0; end < 2; end++) {
            fmpz_t value;
            fmpz_init_set_si(value, end);
            fmpz_poly_evaluate_fmpz(value, factor, value);
            if (fmpz_is_zero(value)) {
                fmpz_poly_set_coeff_si(linear, 1, 1), fmpz_poly_set_coeff_si(linear, 0, -end);
                fmpz_poly_div(factor, factor, linear);
                knots[end].multiplicity += multiplicity;
            }
            fmpz_clear(value);
        }
        slong degree = fmpz_poly_degree(factor);
        acb_ptr roots = _acb_vec_init(degree);
        arb_fmpz_poly_complex_roots(roots, factor, 0, prec);
        for (acb_ptr root = roots; root < roots + degree; root++)
            if (acb_is_real(root) && arb_is_positive(acb_realref(root)) && arb_lt(acb_realref(root), knots[1].t)) {
                arb_init(knots[count].t), arb_set(knots[count].t, acb_realref(root));
                knots[count++].multiplicity = multiplicity;
            }
        _acb_vec_clear(roots, degree);
    }
    fmpz_poly_factor_clear(factors), fmpz_poly_clear(linear);
    return count;
}

/* x^power q^2 f / d^2, or x^power q sqrt(f) / d, with q = g / x^m in a piece's coordinate x. */
typedef struct {
    arb_poly_t polys[3];
    /* The same polynomials about `center`, for wide balls, where Horner's rule overestimates. */
    acb_poly_t moved[3];
    acb_t center;
    slong power, low_prec;
    int squared, has_center;
} integrand;

static int evaluate(acb_ptr out, const acb_t x, void *data, slong order, slong prec) {
    integrand *in = data;
    acb_struct v[3];
    acb_t offset;
    acb_init(offset);
    int wide = order == 1 || acb_rel_one_accuracy_bits(x) < 40;
    if (wide) {
        prec = FLINT_MIN(prec, in->low_prec);
        acb_get_mid(offset, x);
        if (!in->has_center || !acb_equal(offset, in->center)) {
            acb_set(in->center, offset), in->has_center = 1;
            for (int i = 0; i < 3; i++) {
                acb_poly_set_arb_poly(in->moved[i], in->polys[i]);
                acb_poly_set_round(in->moved[i], in->moved[i], prec);
                acb_poly_taylor_shift(in->moved[i], in->moved[i], in->center, prec);
            }
        }
        acb_sub(offset, x, in->center, prec);
    }
    for (int i = 0; i < 3; i++) {
        acb_init(v + i);
        if (wide) acb_poly_evaluate_horner(v + i, in->moved[i], offset, prec);
        else arb_poly_evaluate(acb_realref(v + i), in->polys[i], acb_realref(x), prec);
    }
    acb_div(v, v, v + 2, prec);
    if (in->squared) acb_sqr(v, v, prec); else acb_sqrt_analytic(v + 1, v + 1, order != 0, prec);
    acb_mul(v, v, v + 1, prec);
    acb_pow_ui(offset, x, in->power, prec);
    acb_mul(out, v, offset, prec);
    for (int i = 0; i < 3; i++) acb_clear(v + i);
    acb_clear(offset);
    return 0;
}

static void integrate(arb_t out, integrand *in, int squared, slong power, slong goal, slong prec) {
    acb_t a, b, sum;
    mag_t tolerance;
    acb_calc_integrate_opt_t options;
    acb_init(a), acb_init(b), acb_init(sum), mag_init(tolerance), acb_calc_integrate_opt_init(options);
    options->eval_limit = WORD_MAX;
    in->squared = squared, in->power = power;
    /* The tolerance follows the integrand's size at the piece's middle. */
    acb_set_d(b, 0.5), evaluate(sum, b, in, 0, prec);
    acb_get_mag(tolerance, sum), mag_mul_2exp_si(tolerance, tolerance, -goal);
    acb_one(b);
    acb_calc_integrate(sum, evaluate, in, a, b, goal, tolerance, options, prec);
    arb_abs(out, acb_realref(sum));
    acb_clear(a), acb_clear(b), acb_clear(sum), mag_clear(tolerance);
}

enum { T, S, Z, ALPHA, L, A, B, C, M, COLUMNS };

/* Fills one row of figures, with S and Z holding sqrt(L) and sqrt(M), and adds to mu and eta. */
static void piece(arb_ptr row, arb_t mu, arb_t eta, const speed *w, const knot *ends, slong goal, slong prec) {
    int flip = ends[1].multiplicity > 0;
    slong m = ends[flip].multiplicity;
    const fmpz_poly_struct *sources[] = {w->g, w->f, w->d};
    arb_ptr j = _arb_vec_init(5), h = j + 3, x = j + 4;
    integrand in = {.low_prec = 64 + 2 * fmpz_poly_degree(w->d)};
    acb_init(in.center);
    arb_sub(h, ends[1 - flip].t, ends[flip].t, prec);
    for (int i = 0; i < 3; i++) {
        arb_poly_init(in.polys[i]), acb_poly_init(in.moved[i]);
        arb_poly_set_fmpz_poly(in.polys[i], sources[i], prec);
        arb_poly_taylor_shift(in.polys[i], in.polys[i], ends[flip].t, prec);
        arb_one(x);
        for (slong k = 0; k < in.polys[i]->length; k++, arb_mul(x, x, h, prec))
            arb_mul(in.polys[i]->coeffs + k, in.polys[i]->coeffs + k, x, prec);
    }
    /* The first m Taylor coefficients of g at its zero are exactly zero. */
    arb_poly_shift_right(in.polys[0], in.polys[0], m);
    arb_abs(h, h);
    for (int i = 0; i < 3; i++) integrate(j + i, &in, 1, m + i * (m + 1), goal, prec);
    if (m == 0) arb_set(x, j); else integrate(x, &in, 1, 2 * m, goal, prec);
    arb_addmul(eta, x, h, prec);
    integrate(x, &in, 0, m, goal, prec), arb_addmul(mu, x, h, prec);

    arb_sqr(x, h, prec), arb_div_si(x, x, m + 1, prec), _arb_vec_scalar_mul(j, j, 3, x, prec);
    arb_set(row + L, j), arb_set(row + (flip ? A : C), j + 2);
    arb_sub(row + B, j + 1, j + 2, prec);
    arb_sub(x, j, j + 1, prec), arb_sub(row + (flip ? C : A), x, row + B, prec);
    arb_mul_2exp_si(row + B, row + B, 1);
    arb_div(x, row + C, row + A, prec), arb_sqrt(x, x, prec);
    arb_mul(row + M, x, row + A, prec), arb_mul_2exp_si(row + M, row + M, 1), arb_add(row + M, row + M, row + B, prec);
    arb_add_si(x, x, 1, prec), arb_inv(row + ALPHA, x, prec);
    arb_set(row + T, ends[1].t), arb_sqrt(row + S, row + L, prec), arb_sqrt(row + Z, row + M, prec);
    for (int i = 0; i < 3; i++) arb_poly_clear(in.polys[i]), acb_poly_clear(in.moved[i]);
    acb_clear(in.center), _arb_vec_clear(j, 5);
}

/* Returns u_final as text, or NULL if a figure needs more precision. */
static char *attempt(const speed *w, slong digits, slong extra) {
    slong bits = digits * 3.3220 + 2, goal = bits + extra, prec = goal + extra + 3 * fmpz_poly_degree(w->d);
    knot *knots = calloc(fmpz_poly_length(w->g) + fmpz_poly_length(w->critical) + 2, sizeof(knot));
    arb_init(knots[0].t), arb_init(knots[1].t), arb_one(knots[1].t);
    slong pieces = add_roots(knots, add_roots(knots, 2, w->g, 1, prec), w->critical, 0, prec) - 1;
    qsort(knots, pieces + 1, sizeof(knot), compare_knots);

    slong count = pieces * COLUMNS + 4;
    arb_ptr rows = _arb_vec_init(count), mu = rows + count - 4, u = mu + 1, last = mu - COLUMNS;
    for (slong i = 0; i < pieces; i++) piece(rows + i * COLUMNS, mu, u, w, knots + i, goal, prec);
    for (int column = S; column <= Z; column++) {
        for (arb_ptr row = rows + COLUMNS; row <= last; row += COLUMNS) {
            if (column == S)
                for (int k = A; k <= C; k++) arb_div(row + k, row + k, row + S, prec);
            arb_add(row + column, row + column, row + column - COLUMNS, prec);
        }
        arb_set(u + column, last + column);
    }
    for (int k = A; k <= C; k++) arb_div(rows + k, rows + k, rows + S, prec);
    for (arb_ptr row = rows; row <= last; row += COLUMNS) {
        _arb_vec_scalar_mul(row + A, row + A, 3, u + S, prec);
        for (int column = S; column <= Z; column++) arb_div(row + column, row + column, u + column, prec);
    }
    arb_sqrt(u, u, prec);
    for (int i = 0; i < 3; i++) arb_div(u + i, mu, u + i, prec), arb_sqr(u + i, u + i, prec);

    int accurate = 1;
    for (slong i = 0; i < count; i++) accurate &= arb_rel_accuracy_bits(rows + i) >= bits;
    for (slong i = 0; i < pieces; i++) accurate &= arb_lt(knots[i].t, knots[i + 1].t);
    char *text = NULL;
    for (slong i = 0; accurate && i < count; i++) flint_free(text), text = arb_get_str(rows + i, digits, ARB_STR_NO_RADIUS);
    for (slong i = 0; i <= pieces; i++) arb_clear(knots[i].t);
    free(knots), _arb_vec_clear(rows, count);
    return text;
}

static char *solve(char *formula, slong digits) {
    fmpz_poly_struct x[MAX_DIMENSION];
    speed w;
    char *text = NULL;
    int n = parse(x, formula);
    speed_init(&w, x, n);
    for (slong extra = 20; !text; extra *= 2) text = attempt(&w, digits, extra);
    for (int i = 0; i < n; i++) fmpz_poly_clear(x + i);
    fmpz_poly_clear(w.g), fmpz_poly_clear(w.f), fmpz_poly_clear(w.d), fmpz_poly_clear(w.critical);
    return text;
}

int main(int argc, char **argv) {
    char *line = NULL;
    size_t size = 0;
    double seconds = 0;
    if (argc != 2) return 2;
    while (getline(&line, &size, stdin) > 0) {
        double best = 1e300, spent = 0;
        char *text = NULL;
        for (int run = 0; run < 2 || (run < 6 && spent < 0.5); run++) {
            struct timespec start, end;
            flint_free(text);
            clock_gettime(CLOCK_MONOTONIC, &start);
            text = solve(line, atol(argv[1]));
            clock_gettime(CLOCK_MONOTONIC, &end);
            double taken = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec);
            spent += taken, best = taken < best ? taken : best;
        }
        seconds += best;
        puts(text), flint_free(text);
    }
    printf("%.9f\n", seconds);
    return 0;
}

/* Multivariate polynomials over Z. The shim keeps FLINT's structures, whose layout changes between
   versions, out of Rust's sight. It compiles against FLINT 2.9 and 3. A function that returns a
   polynomial returns a new one, or NULL where FLINT reports that there is none. */
#include <gmp.h> /* first: FLINT 3 declares its mpz functions only after it */
#include <stdint.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_poly.h>

typedef struct {
    fmpz_mpoly_t value;
    const fmpz_mpoly_ctx_struct *ring;
} polynomial;

const fmpz_mpoly_ctx_struct *tk_ring(slong variables) {
    fmpz_mpoly_ctx_struct *ring = flint_malloc(sizeof *ring);
    fmpz_mpoly_ctx_init(ring, variables, ORD_LEX);
    return ring;
}

polynomial *tk_zero(const fmpz_mpoly_ctx_struct *ring) {
    polynomial *p = flint_malloc(sizeof *p);
    fmpz_mpoly_init(p->value, ring);
    p->ring = ring;
    return p;
}

void tk_free(polynomial *p) {
    fmpz_mpoly_clear(p->value, p->ring);
    flint_free(p);
}

#define RETURN_IF(source, succeeded)          \
    polynomial *r = tk_zero((source)->ring);  \
    if (succeeded) return r;                  \
    tk_free(r);                               \
    return NULL
#define RETURN(source, statement) RETURN_IF(source, ((statement), 1))

polynomial *tk_negate(const polynomial *p) { RETURN(p, fmpz_mpoly_neg(r->value, p->value, p->ring)); }

polynomial *tk_add(const polynomial *p, const polynomial *q) {
    RETURN(p, fmpz_mpoly_add(r->value, p->value, q->value, p->ring));
}
polynomial *tk_subtract(const polynomial *p, const polynomial *q) {
    RETURN(p, fmpz_mpoly_sub(r->value, p->value, q->value, p->ring));
}
polynomial *tk_multiply(const polynomial *p, const polynomial *q) {
    RETURN(p, fmpz_mpoly_mul(r->value, p->value, q->value, p->ring));
}
polynomial *tk_divide(const polynomial *p, const polynomial *q) {
    RETURN_IF(p, fmpz_mpoly_divides(r->value, p->value, q->value, p->ring));
}
polynomial *tk_gcd(const polynomial *p, const polynomial *q) {
    RETURN_IF(p, fmpz_mpoly_gcd(r->value, p->value, q->value, p->ring));
}
polynomial *tk_power(const polynomial *p, ulong exponent) {
    RETURN_IF(p, fmpz_mpoly_pow_ui(r->value, p->value, exponent, p->ring));
}
polynomial *tk_derivative(const polynomial *p, slong variable) {
    RETURN(p, fmpz_mpoly_derivative(r->value, p->value, variable, p->ring));
}
polynomial *tk_coefficient(const polynomial *p, slong variable, ulong exponent) {
    RETURN(p, fmpz_mpoly_get_coeff_vars_ui(r->value, p->value, &variable, &exponent, 1, p->ring));
}
polynomial *tk_monomial_content(const polynomial *p) {
    RETURN(p, fmpz_mpoly_term_content(r->value, p->value, p->ring));
}
polynomial *tk_resultant(const polynomial *p, const polynomial *q, slong variable) {
    RETURN_IF(p, fmpz_mpoly_resultant(r->value, p->value, q->value, variable, p->ring));
}
polynomial *tk_discriminant(const polynomial *p, slong variable) {
    RETURN_IF(p, fmpz_mpoly_discriminant(r->value, p->value, variable, p->ring));
}

polynomial *tk_scale(const polynomial *p, mpz_srcptr factor) {
    fmpz_t c;
    fmpz_init_set_readonly(c, factor);
    polynomial *r = tk_zero(p->ring);
    fmpz_mpoly_scalar_mul_fmpz(r->value, p->value, c, p->ring);
    fmpz_clear_readonly(c);
    return r;
}

static void init_content(fmpz_t c, const polynomial *p) {
    fmpz_init(c);
    for (slong i = 0; i < p->value->length && !fmpz_is_one(c); i++) fmpz_gcd(c, c, p->value->coeffs + i);
}

/* NULL for a polynomial that is zero or primitive already. */
polynomial *tk_primitive_part(const polynomial *p) {
    fmpz_t c;
    init_content(c, p);
    polynomial *r = fmpz_cmp_ui(c, 1) > 0 ? tk_zero(p->ring) : NULL;
    if (r) fmpz_mpoly_scalar_divexact_fmpz(r->value, p->value, c, p->ring);
    fmpz_clear(c);
    return r;
}

void tk_content(mpz_ptr content, const polynomial *p) {
    fmpz_t c;
    init_content(c, p);
    fmpz_get_mpz(content, c);
    fmpz_clear(c);
}

/* Appends a term. tk_normalize must follow the last one. */
void tk_push(polynomial *p, const ulong *exponents, mpz_srcptr coefficient) {
    fmpz_t c;
    fmpz_init(c);
    fmpz_set_mpz(c, coefficient);
    fmpz_mpoly_push_term_fmpz_ui(p->value, c, exponents, p->ring);
    fmpz_clear(c);
}
void tk_normalize(polynomial *p) {
    if (fmpz_mpoly_is_canonical(p->value, p->ring)) return;
    fmpz_mpoly_sort_terms(p->value, p->ring);
    fmpz_mpoly_combine_like_terms(p->value, p->ring);
}

slong tk_length(const polynomial *p) { return p->value->length; }
slong tk_bits(const polynomial *p) { return FLINT_ABS(fmpz_mpoly_max_bits(p->value)); }
int tk_is_constant(const polynomial *p) { return fmpz_mpoly_is_fmpz(p->value, p->ring); }
int tk_exponents_fit(const polynomial *p) { return fmpz_mpoly_degrees_fit_si(p->value, p->ring); }
void tk_degrees(slong *degrees, const polynomial *p) { fmpz_mpoly_degrees_si(degrees, p->value, p->ring); }
slong tk_total_degree(const polynomial *p) { return fmpz_mpoly_total_degree_si(p->value, p->ring); }
int tk_equal(const polynomial *p, const polynomial *q) { return fmpz_mpoly_equal(p->value, q->value, p->ring); }
int tk_compare(const polynomial *p, const polynomial *q) { return fmpz_mpoly_cmp(p->value, q->value, p->ring); }

void tk_term_exponents(ulong *exponents, const polynomial *p, slong term) {
    fmpz_mpoly_get_term_exp_ui(exponents, p->value, term, p->ring);
}
void tk_term_coefficient(mpz_ptr coefficient, const polynomial *p, slong term) {
    fmpz_get_mpz(coefficient, p->value->coeffs + term);
}

/* A hash of the coefficients and the leading monomial, whatever the packing of the exponents. */
ulong tk_hash(const polynomial *p) {
    ulong hash = p->value->length;
    for (slong i = 0; i < p->value->length; i++) {
        const fmpz *c = p->value->coeffs + i;
        hash = hash * 1000003 + (COEFF_IS_MPZ(*c) ? fmpz_fdiv_ui(c, 4294967291u) : (ulong)*c);
    }
    for (slong v = 0; p->value->length > 0 && v < fmpz_mpoly_ctx_nvars(p->ring); v++)
        hash = hash * 31 + fmpz_mpoly_get_term_var_exp_ui(p->value, 0, v, p->ring);
    return hash;
}

/* Hands each irreducible factor, with a positive leading term, and its multiplicity to `take`. Before
   FLINT 3.2, fmpz_mpoly_factor can abort on valid input (flintlib/flint issue 1998); these two routines do not. */
int tk_factor(const polynomial *p, void (*take)(void *, polynomial *, ulong), void *list) {
    fmpz_mpoly_factor_t f;
    fmpz_mpoly_factor_init(f, p->ring);
    int done = fmpz_mpoly_factor_zippel(f, p->value, p->ring) || fmpz_mpoly_factor_zassenhaus(f, p->value, p->ring);
    for (slong i = 0; done && i < f->num; i++) {
        polynomial *factor = tk_zero(p->ring);
        fmpz_mpoly_swap(factor->value, f->poly + i, p->ring);
        fmpz *coefficients = factor->value->coeffs;
        if (fmpz_sgn(coefficients) < 0) _fmpz_vec_neg(coefficients, coefficients, factor->value->length);
        take(list, factor, fmpz_get_ui(f->exp + i));
    }
    fmpz_mpoly_factor_clear(f, p->ring);
    return done;
}

/* Hands each coefficient in `variable` that is not zero, and its power, to `take`. */
void tk_coefficients(const polynomial *p, slong variable, void (*take)(void *, polynomial *, ulong), void *list) {
    fmpz_mpoly_univar_t u;
    fmpz_mpoly_univar_init(u, p->ring);
    fmpz_mpoly_to_univar(u, p->value, variable, p->ring);
    for (slong i = 0; i < u->length; i++) {
        polynomial *coefficient = tk_zero(p->ring);
        fmpz_mpoly_swap(coefficient->value, u->coeffs + i, p->ring);
        take(list, coefficient, fmpz_get_ui(u->exps + i));
    }
    fmpz_mpoly_univar_clear(u, p->ring);
}

/* Puts a^e b^(d-e) in the place of x^e, for each variable x of degree d whose value a/b is not NULL. */
polynomial *tk_specialize(const polynomial *p, const mpq_srcptr *values) {
    slong n = fmpz_mpoly_ctx_nvars(p->ring), size = 2;
    slong *degrees = flint_malloc(4 * n * sizeof *degrees), *starts = degrees + n;
    ulong *exponents = (ulong *)(starts + n), *last = exponents + n;
    fmpz_mpoly_degrees_si(degrees, p->value, p->ring);
    for (slong v = 0; v < n; v++)
        if (values[v]) starts[v] = size, size += degrees[v] + 1;
    fmpz *table = _fmpz_vec_init(size), *base = table, *c = table + 1;
    for (slong v = 0; v < n; v++) {
        if (!values[v]) continue;
        fmpz *powers = table + starts[v];
        fmpz_set_mpz(base, mpq_numref(values[v]));
        fmpz_one(powers);
        for (slong e = 1; e <= degrees[v]; e++) fmpz_mul(powers + e, powers + e - 1, base);
        fmpz_set_mpz(base, mpq_denref(values[v]));
        fmpz_one(c);
        for (slong e = degrees[v] - 1; e >= 0 && !fmpz_is_one(base); e--) {
            fmpz_mul(c, c, base);
            fmpz_mul(powers + e, powers + e, c);
        }
    }
    polynomial *r = tk_zero(p->ring);
    for (slong i = 0; i < p->value->length; i++) {
        fmpz_mpoly_get_term_exp_ui(exponents, p->value, i, p->ring);
        const fmpz *term = p->value->coeffs + i;
        int is_like_the_last = r->value->length > 0;
        for (slong v = 0; v < n; v++) {
            if (values[v]) fmpz_mul(c, term, table + starts[v] + exponents[v]), term = c, exponents[v] = 0;
            is_like_the_last = is_like_the_last && exponents[v] == last[v];
            last[v] = exponents[v];
        }
        if (is_like_the_last) {
            fmpz *sum = r->value->coeffs + r->value->length - 1;
            fmpz_add(sum, sum, term);
        } else {
            fmpz_mpoly_push_term_fmpz_ui(r->value, term, exponents, p->ring);
        }
    }
    tk_normalize(r);
    _fmpz_vec_clear(table, size);
    flint_free(degrees);
    return r;
}

/* Whether a polynomial in this variable alone keeps its degree modulo a prime, and is squarefree there. */
int tk_is_squarefree_modulo(const polynomial *p, slong variable, slong degree, ulong prime) {
    nmod_poly_t image;
    nmod_poly_init(image, prime);
    for (slong i = 0; i < p->value->length; i++) {
        slong power = fmpz_mpoly_get_term_var_exp_ui(p->value, i, variable, p->ring);
        nmod_poly_set_coeff_ui(image, power, fmpz_fdiv_ui(p->value->coeffs + i, prime));
    }
    int is_squarefree = nmod_poly_degree(image) == degree && nmod_poly_is_squarefree(image);
    nmod_poly_clear(image);
    return is_squarefree;
}

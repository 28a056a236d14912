/* GMP's inner loops, which native GMP has in assembly. They are linked in place of its generic C. */

#include <gmp.h>
#include <stdint.h>
#include <string.h>
#include <wasm_simd128.h>

static inline uint64_t load_pair(mp_srcptr from) {
  uint64_t pair;
  memcpy(&pair, from, sizeof pair);
  return pair;
}

static inline void store_pair(mp_ptr to, uint64_t pair) { memcpy(to, &pair, sizeof pair); }

mp_limb_t mpn_add_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  uint64_t carry = 0;
#pragma clang loop unroll_count(4)
  for (; n >= 2; n -= 2, r += 2, a += 2, b += 2) {
    const uint64_t left = load_pair(a), sum = left + load_pair(b);
    store_pair(r, sum + carry);
    if (__builtin_expect(sum != UINT64_MAX, 1)) carry = sum < left;
  }
  if (n == 0) return carry;
  carry += (uint64_t)*a + *b;
  *r = carry;
  return carry >> 32;
}

mp_limb_t mpn_sub_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  uint64_t borrow = 0;
#pragma clang loop unroll_count(4)
  for (; n >= 2; n -= 2, r += 2, a += 2, b += 2) {
    const uint64_t left = load_pair(a), right = load_pair(b);
    store_pair(r, left - right - borrow);
    if (__builtin_expect(left != right, 1)) borrow = left < right;
  }
  if (n == 0) return borrow;
  borrow = (uint64_t)*a - *b - borrow;
  *r = borrow;
  return borrow >> 63;
}

mp_limb_t mpn_lshift(mp_ptr r, mp_srcptr a, mp_size_t n, unsigned bits) {
  const unsigned rest = 32 - bits;
  const mp_limb_t out = a[n - 1] >> rest;
  for (; n > 4; n -= 4) {
    const v128_t high = wasm_v128_load(a + n - 4), low = wasm_v128_load(a + n - 5);
    wasm_v128_store(r + n - 4, wasm_i32x4_shl(high, bits) | wasm_u32x4_shr(low, rest));
  }
  while (--n > 0) r[n] = a[n] << bits | a[n - 1] >> rest;
  *r = *a << bits;
  return out;
}

mp_limb_t mpn_rshift(mp_ptr r, mp_srcptr a, mp_size_t n, unsigned bits) {
  const unsigned rest = 32 - bits;
  const mp_limb_t out = *a << rest;
  for (; n > 4; n -= 4, r += 4, a += 4) {
    wasm_v128_store(r, wasm_u32x4_shr(wasm_v128_load(a), bits) | wasm_i32x4_shl(wasm_v128_load(a + 1), rest));
  }
  for (; n > 1; n--, r++, a++) *r = a[0] >> bits | a[1] << rest;
  *r = *a >> bits;
  return out;
}

mp_limb_t mpn_mul_1(mp_ptr r, mp_srcptr a, mp_size_t n, mp_limb_t b) {
  uint64_t carry = 0;
#pragma clang loop unroll_count(4)
  for (; n > 0; n--, r++, a++) {
    carry += (uint64_t)*a * b;
    *r = carry;
    carry >>= 32;
  }
  return carry;
}

/* In the next two, the empty `asm` keeps the compiler from adding the carry first, which would lengthen the
   chain that each limb waits for. */
mp_limb_t mpn_addmul_1(mp_ptr r, mp_srcptr a, mp_size_t n, mp_limb_t b) {
  uint64_t carry = 0;
#pragma clang loop unroll_count(4)
  for (; n > 0; n--, r++, a++) {
    uint64_t term = (uint64_t)*a * b + *r;
    __asm__("" : "+r"(term));
    carry += term;
    *r = carry;
    carry >>= 32;
  }
  return carry;
}

/* r - ab is the complement of ~r + ab. */
mp_limb_t mpn_submul_1(mp_ptr r, mp_srcptr a, mp_size_t n, mp_limb_t b) {
  uint64_t carry = 0;
#pragma clang loop unroll_count(4)
  for (; n > 0; n--, r++, a++) {
    uint64_t term = (uint64_t)*a * b + (mp_limb_t) ~*r;
    __asm__("" : "+r"(term));
    carry += term;
    *r = ~carry;
    carry >>= 32;
  }
  return carry;
}

/* Wasm cannot give the high half of a 64-bit product, but multiplies two doubles at a time. So a product is
   made of digits of three bytes, each from -2^23 to 2^23. A column of 128 products of those is exact in a
   double, and no carry is needed until the end. */
enum {
  MOST_LIMBS = 95,  /* of the shorter factor: 127 digits */
  CHUNK = 285,      /* of the longer */
  COLUMNS = 8,      /* are summed together */
  ROWS = 4,
  MOST_DIGITS = 4 * CHUNK / 3 + 1,
};

typedef double Pair __attribute__((vector_size(16), aligned(8)));

/* `at` has zeros before it and after its last digit, so that a group of columns may overhang. */
typedef struct {
  double before[COLUMNS], at[MOST_DIGITS + COLUMNS + ROWS];
  int count;
} Digits;

static void split(Digits *digits, mp_srcptr a, mp_size_t n) {
  /* With the byte below it, a digit is a 32-bit word, which is rounded to its top three bytes. */
  mp_limb_t padded[CHUNK + 6];
  padded[0] = 0;
  memcpy(padded + 1, a, n * sizeof *a);
  memset(padded + 1 + n, 0, 5 * sizeof *a);
  digits->count = 4 * n / 3 + 1;
  const char *bytes = (const char *)padded + 3;
  for (int i = 0; i < digits->count; i += 4, bytes += 12) {
    const v128_t run = wasm_v128_load(bytes);
    const v128_t words = wasm_i8x16_shuffle(run, run, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11, 12);
    const v128_t four = wasm_i32x4_shr(wasm_i32x4_add(wasm_i32x4_shr(words, 7), wasm_i32x4_const_splat(1)), 1);
    wasm_v128_store(digits->at + i, wasm_f64x2_convert_low_i32x4(four));
    wasm_v128_store(digits->at + i + 2, wasm_f64x2_convert_low_i32x4(wasm_i32x4_shuffle(four, four, 2, 3, 2, 3)));
  }
  memset(digits->before, 0, sizeof digits->before);
  memset(digits->at + digits->count, 0, (COLUMNS + ROWS) * sizeof(double));
}

typedef struct {
  Pair pairs[COLUMNS / 2];
} Sums;

/* For each k below COLUMNS, the sum of a[column + k - j] * b[j] over j from `first` to before `end`. It takes
   ROWS values of j at a time, which share most of their loads, and so may start earlier. */
static inline Sums sum_columns(const double *a, const double *b, int column, int first, int end) {
  Sums sums = {0};
  for (int j = end - ROWS; j + ROWS > first; j -= ROWS) {
    const double *window = a + column - j - (ROWS - 1), *factors = b + j;
    /* Wasm folds only a positive offset into a load, and the compiler would count down from these. */
    __asm__("" : "+r"(window), "+r"(factors));
#pragma clang loop unroll(full)
    for (int k = 0; k < COLUMNS / 2; k++) {
      const double *at = window + 2 * k;
      sums.pairs[k] += (*(const Pair *)(at + 3) * factors[0] + *(const Pair *)(at + 2) * factors[1]) +
                       (*(const Pair *)(at + 1) * factors[2] + *(const Pair *)at * factors[3]);
    }
  }
  return sums;
}

/* Writes the columns as bytes, and two bytes beyond them. Gives the carry. */
static inline int64_t join(char *bytes, Sums sums, int64_t carry) {
  /* Adding a large power of two leaves an integer in a double's low bits, but for 51 of them only. So a
     column is first cut into its low digit and the rest, which belongs to the next. */
  const Pair whole = {0x1.8p52, 0x1.8p52}, upper = {0x1.8p76, 0x1.8p76};
#pragma clang loop unroll(full)
  for (int k = 0; k < COLUMNS / 2; k++) {
    const Pair rounded = sums.pairs[k] + upper, low = sums.pairs[k] - (rounded - upper) + whole;
    const __i64x2 highs = (__i64x2)rounded - (__i64x2)upper, lows = (__i64x2)low - (__i64x2)whole;
    const int64_t both = carry + lows[0] + (highs[0] + lows[1]) * (1 << 24);
    memcpy(bytes + 6 * k, &both, sizeof both);
    carry = (both >> 48) + highs[1];
  }
  return carry;
}

static inline int least(int a, int b) { return a < b ? a : b; }

static inline int first_row(const Digits *a, int column) { return column < a->count ? 0 : column - a->count + 1; }

/* The low `n` limbs of the product. */
static void multiply(mp_ptr r, mp_size_t n, const Digits *a, const Digits *b) {
  char bytes[4 * (CHUNK + MOST_LIMBS) + 4 * COLUMNS];
  int64_t carry = 0;
  for (int column = 0; 3 * column < 4 * n; column += COLUMNS) {
    const Sums sums = sum_columns(a->at, b->at, column, first_row(a, column), least(column + COLUMNS, b->count));
    carry = join(bytes + 3 * column, sums, carry);
  }
  memcpy(r, bytes, n * sizeof *r);
}

/* Below the sizes in these three, making the digits costs more than it saves. */
void __gmpn_mul_basecase(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  if (bn > MOST_LIMBS || (int64_t)an * (bn - 7) < 7 * bn + 128) {
    r[an] = mpn_mul_1(r, a, an, b[0]);
    for (mp_size_t j = 1; j < bn; j++) r[an + j] = mpn_addmul_1(r + j, a, an, b[j]);
    return;
  }
  Digits left, right;
  split(&right, b, bn);
  for (mp_size_t done = 0; done < an; done += CHUNK) {
    const mp_size_t n = least(an - done, CHUNK);
    mp_limb_t overlap[MOST_LIMBS];
    if (done > 0) memcpy(overlap, r + done, bn * sizeof *r);
    split(&left, a + done, n);
    multiply(r + done, n + bn, &left, &right);
    if (done > 0) mpn_add(r + done, r + done, n + bn, overlap, bn);
  }
}

/* The low half of the product. */
void __gmpn_mullo_basecase(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  if (n < 26 || n > MOST_LIMBS) {
    mpn_mul_1(r, a, n, b[0]);
    for (mp_size_t j = 1; j < n; j++) mpn_addmul_1(r + j, a, n - j, b[j]);
    return;
  }
  Digits left, right;
  split(&left, a, n);
  split(&right, b, n);
  multiply(r, n, &left, &right);
}

/* A column of a square has each product twice, but for the one in its middle. */
void __gmpn_sqr_basecase(mp_ptr r, mp_srcptr a, mp_size_t n) {
  if (n < 13 || n > MOST_LIMBS) return __gmpn_mul_basecase(r, a, n, a, n);
  Digits digits;
  split(&digits, a, n);
  char bytes[8 * MOST_LIMBS + 4 * COLUMNS];
  int64_t carry = 0;
  for (int column = 0; 3 * column < 8 * n; column += COLUMNS) {
    const double *middle = digits.at + column / 2;
    Sums sums = sum_columns(digits.at, digits.at, column, first_row(&digits, column), column / 2);
#pragma clang loop unroll(full)
    for (int k = 0; k < COLUMNS / 2; k++) {
      for (int j = 0; j < k; j++) sums.pairs[k] += *(const Pair *)(middle + 2 * k - j) * middle[j];
      sums.pairs[k] = 2 * sums.pairs[k] + *(const Pair *)(middle + k) * (Pair){1, 2} * middle[k];
    }
    carry = join(bytes + 3 * column, sums, carry);
  }
  memcpy(r, bytes, 2 * n * sizeof *r);
}

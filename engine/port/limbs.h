/* Pre-included in GMP and MPFR, whose limbs have 32 bits here. Their generic C splits a limb into halves,
   but wasm has 64-bit arithmetic and counts bits. */
#define umul_ppmm(hi, lo, a, b) do { \
  unsigned long long p__ = (unsigned long long)(unsigned long)(a) * (unsigned long)(b); \
  (hi) = (unsigned long)(p__ >> 32); (lo) = (unsigned long)p__; } while (0)
#define udiv_qrnnd(q, r, hi, lo, d) do { \
  unsigned long l__ = (lo), d__ = (d), q__ = ((unsigned long long)(unsigned long)(hi) << 32 | l__) / d__; \
  (q) = q__; (r) = l__ - q__ * d__; } while (0)
#define add_ssaaaa(hi, lo, ah, al, bh, bl) do { \
  unsigned long long s__ = ((unsigned long long)(ah) << 32 | (unsigned long)(al)) + \
                           ((unsigned long long)(bh) << 32 | (unsigned long)(bl)); \
  (hi) = (unsigned long)(s__ >> 32); (lo) = (unsigned long)s__; } while (0)
#define count_leading_zeros(count, x) ((count) = __builtin_clzl(x))
#define count_trailing_zeros(count, x) ((count) = __builtin_ctzl(x))

/* The sizes, in limbs, at which GMP changes algorithm. The schoolbook product in limbs.c is far quicker
   than GMP's own, so it is used for longer, and what can be reduced to products is reduced sooner. */
#define MUL_TOOM22_THRESHOLD 95
#define MUL_TOOM33_THRESHOLD 260
#define MUL_TOOM44_THRESHOLD 600
#define MUL_TOOM6H_THRESHOLD 900
#define MUL_TOOM8H_THRESHOLD 1400
#define MUL_TOOM32_TO_TOOM43_THRESHOLD 260
#define MUL_TOOM32_TO_TOOM53_THRESHOLD 280
#define MUL_TOOM42_TO_TOOM53_THRESHOLD 260
#define MUL_TOOM42_TO_TOOM63_THRESHOLD 280
#define MUL_TOOM43_TO_TOOM54_THRESHOLD 400
#define MUL_FFT_THRESHOLD 9000
#define SQR_TOOM2_THRESHOLD 95
#define SQR_TOOM3_THRESHOLD 320
#define SQR_TOOM4_THRESHOLD 700
#define SQR_FFT_THRESHOLD 9000
#define MULLO_DC_THRESHOLD 95
#define MULMOD_BNM1_THRESHOLD 96
#define SQRMOD_BNM1_THRESHOLD 96
#define REDC_1_TO_REDC_N_THRESHOLD 28
#define DC_DIV_QR_THRESHOLD 28
#define DC_DIVAPPR_Q_THRESHOLD 60
#define DC_BDIV_QR_THRESHOLD 28
#define DC_BDIV_Q_THRESHOLD 60
#define MOD_1N_TO_MOD_1_1_THRESHOLD 5
#define MOD_1U_TO_MOD_1_1_THRESHOLD 4
#define MOD_1_1_TO_MOD_1_2_THRESHOLD 10
#define MOD_1_2_TO_MOD_1_4_THRESHOLD 24
#define HGCD_THRESHOLD 60
#define HGCD_APPR_THRESHOLD 60
#define HGCD_REDUCE_THRESHOLD 3000
#define GCD_DC_THRESHOLD 220
#define GCDEXT_DC_THRESHOLD 180
#define SET_STR_DC_THRESHOLD 260
#define SET_STR_PRECOMPUTE_THRESHOLD 560

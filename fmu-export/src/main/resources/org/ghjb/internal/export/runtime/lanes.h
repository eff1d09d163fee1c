/* Vectors of four doubles, for model_lanes.h. They are used if GHJB_LANES is defined, with GCC on x86-64 Linux, and then
 * only on a processor that has AVX2. Include it after <math.h>. */
#if defined(GHJB_LANES) && defined(__GLIBC__) && defined(__x86_64__) && defined(__GNUC__) && __GNUC__ >= 8 &&          \
    !defined(__clang__)
typedef double Lanes __attribute__((vector_size(32), aligned(8), may_alias));
typedef long long LaneBits __attribute__((vector_size(32)));

#ifdef __AVX2__
#define HAS_LANES 1
#else
#define HAS_LANES __builtin_expect(__builtin_cpu_supports("avx2") != 0, 1)
#define OFTEN __attribute__((flatten, target_clones("avx2", "default")))
#endif
#define WITH_LANES __attribute__((noinline, target("avx2")))
#define WITHOUT_LANES __attribute__((noinline))

#define LANES(a, b, c, d) ((Lanes){a, b, c, d})
/* The empty assembler statements hide from GCC what it would use badly. It would copy a vector that is read twice to the
 * stack, and build each shuffle of a vector anew from the scalars. */
#define LANES_AT(c, index) __extension__({ __asm__ volatile("" : "+r"(c)); *(const Lanes *)(c + index); })
#define READ_LANES(a, b, c, d) __extension__({ Lanes read = {a, b, c, d}; __asm__("" : "+x"(read)); read; })
#define SHUFFLE(v, a, b, c, d) __builtin_shuffle(v, (LaneBits){a, b, c, d})
#define LANES_ABS(v) ((Lanes)((LaneBits)(v) & 0x7fffffffffffffffLL))
#define LANES_SQRT(v) __builtin_ia32_sqrtpd256(v)
#endif

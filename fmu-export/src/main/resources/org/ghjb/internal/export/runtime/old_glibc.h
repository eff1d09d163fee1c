/* Binds the functions that glibc has given newer versions to their first ones, so that a library built on a recent
 * Linux still loads with glibc 2.17. Include it after <math.h>. */
#if defined(GHJB_OLD_GLIBC) && defined(__GLIBC__) && defined(__LP64__) && (defined(__x86_64__) || defined(__aarch64__))
#ifdef __x86_64__
#define FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5")
#else
#define FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.17")
#endif
FIRST_VERSION(exp);
FIRST_VERSION(exp2);
FIRST_VERSION(log);
FIRST_VERSION(log2);
FIRST_VERSION(pow);
FIRST_VERSION(fmod);
FIRST_VERSION(hypot);
FIRST_VERSION(sinh);
FIRST_VERSION(cosh);
#endif

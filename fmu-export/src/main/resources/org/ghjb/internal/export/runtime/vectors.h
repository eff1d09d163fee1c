/* Small operations on arrays. The twin of org.ghjb.internal.plants.Vectors. */
#ifndef GHJB_VECTORS_H
#define GHJB_VECTORS_H

/* The length to declare for an array that may be empty, which C does not allow. */
#define AT_LEAST_ONE(n) ((n) > 0 ? (n) : 1)

SELDOM static int is_each_finite(const double *a, int length) {
    int finite = 1;
    for (int i = 0; i < length; i++) {
        finite &= isfinite(a[i]) != 0;
    }
    return finite;
}

static inline int is_finite(const double *a, int length) {
    double sum = length > 0 ? a[0] : 0;
    for (int i = 1; i < length; i++) {
        sum += a[i];
    }
    /* The sum is finite only if all are. It may also overflow, though. */
    return isfinite(sum) || (length > 1 && is_each_finite(a, length));
}

static inline void copy(const double *source, double *target, int length) {
    memcpy(target, source, (size_t)length * sizeof(double));
}

static inline void fill(double *target, double value, int length) {
    for (int i = 0; i < length; i++) {
        target[i] = value;
    }
}

static inline double dot(const double *a, const double *b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* Adds a multiple of the source to the target. The two do not overlap. */
static inline void add_multiple(double factor, const double *restrict source, double *restrict target, int length) {
    for (int i = 0; i < length; i++) {
        target[i] += factor * source[i];
    }
}

/* The value moved into [low, high]. NaN counts as zero. */
static inline double clamp(double value, double low, double high) {
    const double number = value != value ? 0 : value;
    const double raised = number < low ? low : number;
    return raised > high ? high : raised;
}

/* As Java's Math.min and Math.max, these give NaN if either operand is. */
static inline double minimum(double a, double b) {
    return a < b || a != a ? a : b;
}

static inline double maximum(double a, double b) {
    return a > b || a != a ? a : b;
}

#endif

/* 0 if the points increase, and else NaN. */
static double table_increasing(const double *points, int from, int length) {
    for (int i = 1; i < length; i++) {
        if (!(points[from + i] > points[from + i - 1])) {
            return NAN;
        }
    }
    return 0;
}

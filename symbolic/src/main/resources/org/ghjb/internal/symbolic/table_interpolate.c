/* The last point that is not above x, or else the first. */
static int table_search(double x, const double *points, int from, int length) {
    int low = 0;
    int high = length;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (points[from + middle] <= x) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

/* The line from (x0, a) to (x1, b), or for order 1 its slope. It is level outside, and exact at both ends. */
static double table_blend(double x, double order, double x0, double x1, double a, double b) {
    if (isnan(x)) {
        return x;
    }
    if (order != 0) {
        return x < x0 || x > x1 || x0 == x1 ? 0 : (b - a) / (x1 - x0);
    }
    return x <= x0 ? a : x >= x1 ? b : a + (x - x0) / (x1 - x0) * (b - a);
}

/* Linear interpolation, differentiated once by each coordinate whose order is 1. The values z go by rows. */
static double table_interpolate(double x, double y, double x_order, double y_order, const double *xs, int x_from,
                                int rows, const double *ys, int y_from, int columns, const double *z, int z_from,
                                int size) {
    const int i = table_search(x, xs, x_from, rows - 1);
    const int j = table_search(y, ys, y_from, columns - 1);
    const int down = rows > 1 ? 1 : 0;
    const int across = columns > 1 ? 1 : 0;
    const int first = z_from + i * columns + j;
    const int second = first + down * columns;
    const double a = table_blend(y, y_order, ys[y_from + j], ys[y_from + j + across], z[first], z[first + across]);
    const double b = table_blend(y, y_order, ys[y_from + j], ys[y_from + j + across], z[second], z[second + across]);
    (void)size;
    return table_blend(x, x_order, xs[x_from + i], xs[x_from + i + down], a, b);
}

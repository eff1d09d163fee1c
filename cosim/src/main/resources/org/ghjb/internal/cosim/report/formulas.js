// What the problem's formulas call, under the names that they have in C.
"use strict";

const { pow, sqrt, exp, log, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh } = Math;
const fabs = Math.abs;
const rint = Math.round;
const NAN = NaN;

const table_increasing = (points) => (points.every((point, i) => i === 0 || point > points[i - 1]) ? 0 : NaN);

/** Interpolates valueAt(index) between the points that x lies between, or for order 1 gives the slope there. */
function along(x, order, points, valueAt) {
  let [low, high] = [0, points.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = points[middle] <= x ? [middle, high] : [low, middle];
  }
  const slope = low === high ? 0 : (valueAt(high) - valueAt(low)) / (points[high] - points[low]);
  const inside = Math.min(Math.max(x, points[low]), points[high]);
  return order === 0 ? valueAt(low) + slope * (inside - points[low]) : inside === x ? slope : 0;
}

function table_interpolate(x, y, xOrder, yOrder, xs, ys, values) {
  return along(x, xOrder, xs, (i) => along(y, yOrder, ys, (j) => values[i * ys.length + j]));
}

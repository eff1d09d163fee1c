// A plane through the space of states, and the part of it that a constraint forbids.
"use strict";

/** The plane of two axes through one frame. What the axes do not fix stays as near to the frame's values as it can. */
class Slice {
  static NEWTON_STEPS = 25;
  static DAMPING = 1e-4;
  static NUDGE = 1e-6;
  static LONGEST_STEP = 0.5;

  constructor(across, up, frame) {
    this.axes = [across, up].map((i) => report.plan.axes[i]);
    this.functions = [across, up].map((i) => axisFunctions[i]);
    this.states = [...new Set(this.axes.flatMap((axis) => axis.states))];
    this.isPlain = this.axes.every((axis) => axis.isState) && across !== up;
    this.frame = frame;
  }

  /** The frame that has these coordinates, to within these distances; null if none is found. */
  at(x, y, within) {
    const v = this.frame.slice();
    if (this.isPlain) {
      [v[this.states[0]], v[this.states[1]]] = [x, y];
      return v;
    }
    const miss = () => [(x - this.functions[0](v)) / within[0], (y - this.functions[1](v)) / within[1]];
    for (let k = 0; k < Slice.NEWTON_STEPS; k++) {
      const before = miss();
      if (Math.hypot(...before) <= 1) {
        return v;
      }
      const slopes = this.states.map((i) => {
        const kept = v[i];
        v[i] += Slice.NUDGE * report.plan.sizes[i - 1];
        const after = miss();
        v[i] = kept;
        return before.map((value, axis) => (value - after[axis]) / Slice.NUDGE);
      });
      Slice.shortestStep(slopes, before).forEach((step, j) => {
        v[this.states[j]] += step * report.plan.sizes[this.states[j] - 1];
      });
    }
    return null;
  }

  /** The damped least change of the states, in units of their sizes, that makes up for both misses. */
  static shortestStep(slopes, [first, second]) {
    const sum = (i, j) => slopes.reduce((total, slope) => total + slope[i] * slope[j], 0);
    const [a, b, d] = [sum(0, 0) * (1 + Slice.DAMPING) + 1, sum(0, 1), sum(1, 1) * (1 + Slice.DAMPING) + 1];
    const steps = slopes.map(([p, q]) => (p * (d * first - b * second) + q * (a * second - b * first)) / (a * d - b * b));
    const excess = Math.max(1, Math.hypot(...steps) / Slice.LONGEST_STEP);
    return steps.map((step) => step / excess);
  }
}

/** A grid of a slice's frames over a view {left, right, bottom, top}. Its rows count from the top. */
class Field {
  static SEARCH_STEPS = 40;

  constructor(slice, view, columns, rows) {
    Object.assign(this, { slice, view, columns, rows });
    this.cell = [(view.right - view.left) / columns, (view.top - view.bottom) / rows];
    this.within = this.cell.map((size) => size / 100);
    this.frames = Array.from({ length: rows + 1 }, (_, j) => {
      return Array.from({ length: columns + 1 }, (_, i) => this.frameAt(i, j));
    });
  }

  frameAt(i, j) {
    return this.slice.at(this.view.left + i * this.cell[0], this.view.top - j * this.cell[1], this.within);
  }

  /** Where no state has the coordinates. */
  unreachable() {
    return contour(this.frames.map((row) => row.map((frame) => (frame ? 1 : -1))));
  }

  /** Where a margin is negative or undefined. */
  forbidden(margin) {
    const valueOf = (frame) => {
      const value = frame ? margin(frame) : Infinity;
      return Number.isNaN(value) ? -Infinity : value;
    };
    const values = this.frames.map((row) => row.map(valueOf));
    const sharpened = values.map((row, j) => row.map((value, i) => Math.min(
      Field.dip(row[i - 1], value, row[i + 1], (s) => valueOf(this.frameAt(i + s, j))),
      Field.dip(values[j - 1]?.[i], value, values[j + 1]?.[i], (s) => valueOf(this.frameAt(i, j + s))),
    )));
    return contour(sharpened);
  }

  /** A wall that is thinner than a cell shows as a dip. Its bottom is searched for, and counts if it is negative. */
  static dip(before, value, after, valueAt) {
    if (!(value >= 0 && value <= before && value < after && 2 * value < Math.max(before, after) && before + after < Infinity)) {
      return value;
    }
    let [low, high] = [-1, 1];
    for (let k = 0; k < Field.SEARCH_STEPS; k++) {
      const [p, q] = [(2 * low + high) / 3, (low + 2 * high) / 3];
      [low, high] = valueAt(p) < valueAt(q) ? [low, q] : [p, high];
    }
    return valueAt(low) < 0 ? -1e-3 * Math.max(before, after) : value;
  }
}

/** Marching squares: the area and the outline of where a grid is negative, as lists of polygons and lines in cells. */
function contour(values) {
  const area = [];
  const outline = [];
  for (let j = 0; j + 1 < values.length; j++) {
    let run = null;
    for (let i = 0; i + 1 < values[j].length; i++) {
      const corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
      const at = corners.map(([x, y]) => values[y][x]);
      if (at.every((value) => value < 0)) {
        // Whole cells in a row make one rectangle.
        run ??= area[area.push(corners) - 1];
        run.splice(1, 2, corners[1], corners[2]);
        continue;
      }
      run = null;
      if (at.some((value) => value < 0)) {
        const polygon = [];
        const crossings = [];
        corners.forEach((corner, k) => {
          const next = (k + 1) % 4;
          polygon.push(...(at[k] < 0 ? [corner] : []));
          if (at[k] < 0 !== at[next] < 0) {
            const share = Number.isFinite(at[k] - at[next]) ? at[k] / (at[k] - at[next]) : 0.5;
            const crossing = corner.map((value, axis) => value + share * (corners[next][axis] - value));
            polygon.push(crossing);
            crossings.push(...(Math.max(at[k], at[next]) < Infinity ? [crossing] : []));
          }
        });
        area.push(polygon);
        outline.push(crossings.slice(0, 2), crossings.slice(2));
      }
    }
  }
  return { area, outline: outline.filter((line) => line.length === 2) };
}

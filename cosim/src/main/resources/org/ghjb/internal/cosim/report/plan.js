// The plan view: the runs' paths over two axes, and what the constraints forbid at the slider's time.
"use strict";

const extent = (values) => values.filter(Number.isFinite).reduce(
  ([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** About so many round numbers in a range. */
function ticksIn(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power * count >= high - low);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

function shape(parent, tag, attributes, text = "") {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.textContent = text;
  return node;
}

class Plan {
  static MARGIN = { left: 74, right: 14, top: 8, bottom: 28 };
  /** A cell of the shading, in pixels, between states and between formulas, which are slower. */
  static CELL = { plain: 4, solved: 7 };
  /** A boundary is brought into view if it is within this many times the path's extent. */
  static REACH = 4;
  /** Like axes start at the same scale unless the path is longer than this many times its width. */
  static LONGEST = 40;
  static GHOSTS = 8;
  static PLAY_SECONDS = 8;

  constructor(parent, runs) {
    this.runs = runs;
    this.frames = new Map(runs.map((run) => [run, run.frames[0].map((_, k) => {
      return run.frames.map((column) => column[column.length > 1 ? k : 0] ?? NaN);
    })]));
    this.own = this.frames.get(runs[0]);
    element(parent, "h2", "", "Plan view");
    const figure = element(parent, "figure", "plan");
    const choices = element(figure, "div", "controls");
    this.selects = this.firstPair().map((chosen, i) => {
      const select = element(element(choices, "label", "", i === 0 ? "Across " : "Up "), "select");
      report.plan.axes.forEach((axis) => element(select, "option", "", axis.unit ? `${axis.name} (${axis.unit})` : axis.name));
      select.selectedIndex = chosen;
      select.onchange = () => this.choose();
      return select;
    });
    const label = element(choices, "label");
    this.sameScale = Object.assign(element(label, "input"), { type: "checkbox", onchange: () => this.layOut() });
    label.append(" Same scale");
    this.key = element(choices, "span", "soft");
    this.svg = shape(figure, "svg", { role: "img", "aria-label": "Plan view" });
    const time = element(figure, "div", "controls");
    this.button = Object.assign(element(time, "button", "", "Play"), { onclick: () => this.play(!this.timer) });
    this.slider = Object.assign(element(time, "input"), { type: "range", max: this.own.length - 1, ariaLabel: "Time" });
    this.slider.oninput = () => this.draw();
    this.clock = element(time, "span", "clock");
    this.choose();
    this.slider.value = this.closestFrame();
    this.draw();
    new ResizeObserver(() => this.svg.clientWidth !== this.pageWidth && requestAnimationFrame(() => this.layOut())).observe(figure);
  }

  firstPair() {
    const travel = (axis) => extent(this.own.map(axisFunctions[axis])).reduce((low, high) => high - low);
    const furthest = report.plan.first.toSorted((a, b) => travel(b) - travel(a)).slice(0, 2);
    return report.plan.first.filter((axis) => furthest.includes(axis));
  }

  /** Takes the chosen axes, and the constraints that depend on their states. */
  choose() {
    this.pair = this.selects.map((select) => select.selectedIndex);
    const slice = new Slice(...this.pair, this.own[0]);
    this.constraints = report.plan.constraints
      .map((constraint, i) => ({ ...constraint, margin: marginFunctions[i] }))
      .filter((constraint) => constraint.states.some((state) => slice.states.includes(state)));
    const sliced = (constraint) => constraint.states.filter((state) => slice.states.includes(state)).length;
    this.moving = this.constraints.filter((constraint) => {
      return sliced(constraint) === constraint.states.length && constraint.variables > sliced(constraint);
    });
    this.paths = new Map(this.runs.map((run) => [run, this.frames.get(run).map((frame) => this.place(frame))]));
    this.goals = this.own.map((frame) => {
      return this.place(frame.map((value, i) => (slice.states.includes(i) ? frame[report.plan.goalAt + i - 1] : value)));
    });
    this.ranges = [0, 1].map((axis) => this.rangeOf(axis));
    const [wide, tall] = this.ranges.map(([low, high]) => high - low);
    const [first, second] = slice.axes;
    const alike = first.unit === second.unit && (first.unit !== "" || this.constraints.some((c) => sliced(c) > 1));
    const isVector = first.name.split("[")[0] === second.name.split("[")[0];
    this.sameScale.checked = isVector || (alike && wide < Plan.LONGEST * tall && tall < Plan.LONGEST / 4 * wide);
    const names = this.constraints.map((constraint) => constraint.name);
    const isCut = this.constraints.some((constraint) => sliced(constraint) < constraint.states.length);
    this.key.textContent = names.length === 0 ? "No constraint depends on these."
      : `Red: forbidden by ${names.length > 6 ? `${names.length} constraints` : names.join(", ")}`
        + `${isCut ? ", with the other states as at this time" : ""}.${slice.isPlain ? "" : " Grey: out of reach."}`;
    this.layOut();
  }

  place(frame) {
    return this.pair.map((axis) => axisFunctions[axis](frame));
  }

  /** The frame in which a shaded constraint is violated most, or comes closest, for its own range. */
  closestFrame() {
    const series = this.constraints.map(({ margin }) => {
      const values = this.own.map(margin);
      const scale = Math.max(...extent(values).map(Math.abs)) || 1;
      return values.map((value) => value / scale);
    });
    const least = this.own.map((_, k) => Math.min(...series.map((values) => values[k])));
    return series.length === 0 ? this.own.length - 1 : Math.max(0, least.indexOf(extent(least)[0]));
  }

  /** The range of the paths and the goal along one axis, widened to the nearest boundary on each side. */
  rangeOf(axis) {
    const points = [...this.paths.values(), this.goals].flat();
    const spans = [0, 1].map((i) => extent(points.map((point) => point[i])));
    const reaches = spans.map(([low, high], i) => {
      const { isState, states } = report.plan.axes[this.pair[i]];
      return Math.max(Plan.REACH * (high - low), isState ? 2 * report.plan.sizes[states[0] - 1] : 0) || Math.abs(high) || 1;
    });
    if (!(spans[axis][0] <= spans[axis][1])) {
      return [-1, 1];
    }
    const ends = spans[axis].map((end, side) => {
      const path = this.paths.get(this.runs[0]).map((point) => point[axis]);
      const frame = this.own[Math.max(0, path.indexOf(extent(path)[side]))];
      const slice = new Slice(...this.pair, frame);
      const point = this.place(frame);
      for (let k = 0; k <= 200; k++) {
        point[axis] = end + (2 * side - 1) * reaches[axis] * (k / 200) ** 2;
        const probe = slice.at(...point, reaches.map((reach) => reach / 1e4));
        if (probe && this.constraints.some(({ margin }) => margin(probe) < 0)) {
          return point[axis];
        }
      }
      return end;
    });
    const pad = 0.12 * (ends[1] - ends[0]) + 1e-9 * Math.abs(ends[1]) || reaches[axis] / 10;
    return [ends[0] - pad, ends[1] + pad];
  }

  /** Fits the view to the page, and draws what does not change with time. */
  layOut() {
    const { left, right, top, bottom } = Plan.MARGIN;
    this.pageWidth = this.svg.clientWidth;
    this.width = Math.max(100, this.pageWidth - left - right);
    let [wide, tall] = this.ranges.map(([low, high]) => high - low);
    this.height = this.sameScale.checked ? Math.min(480, Math.max(200, 3 * this.width * tall / wide)) : 380;
    if (this.sameScale.checked) {
      const perPixel = Math.max(wide / this.width, tall / this.height);
      [wide, tall] = [perPixel * this.width, perPixel * this.height];
    }
    const [x, y] = this.ranges.map(([low, high]) => (low + high) / 2);
    this.view = { left: x - wide / 2, right: x + wide / 2, bottom: y - tall / 2, top: y + tall / 2 };
    this.svg.style.height = `${this.height + top + bottom}px`;
    this.svg.replaceChildren();
    const labels = shape(this.svg, "g", { transform: `translate(${left} ${top})`, fill: SOFT });
    const inside = shape(this.svg, "svg", { x: left, y: top, width: this.width, height: this.height });
    for (const tick of ticksIn(this.view.left, this.view.right, this.width / 80)) {
      const [at] = this.pixel([tick, 0]);
      shape(inside, "path", { class: "rule", d: `M${at} 0v${this.height}` });
      shape(labels, "text", { x: at, y: this.height + 18, "text-anchor": "middle" }, figureText(tick, 12));
    }
    for (const tick of ticksIn(this.view.bottom, this.view.top, this.height / 40)) {
      const [, at] = this.pixel([0, tick]);
      shape(inside, "path", { class: "rule", d: `M0 ${at}h${this.width}` });
      shape(labels, "text", { x: -8, y: at + 4, "text-anchor": "end" }, figureText(tick, 12));
    }
    for (let k = 0; this.moving.length > 0 && k <= Plan.GHOSTS; k++) {
      const field = this.fieldAt(this.own[Math.round(k / Plan.GHOSTS * (this.own.length - 1))]);
      const outlines = this.moving.flatMap(({ margin }) => field.forbidden(margin).outline);
      shape(inside, "path", { class: "ghost", d: this.inCells(field, outlines, "") });
    }
    this.now = shape(inside, "g", {});
    this.draw();
  }

  pixel([x, y]) {
    const { left, right, bottom, top } = this.view;
    return [(x - left) / (right - left) * this.width, (top - y) / (top - bottom) * this.height];
  }

  fieldAt(frame) {
    const slice = new Slice(...this.pair, frame);
    const cell = slice.isPlain ? Plan.CELL.plain : Plan.CELL.solved;
    return new Field(slice, this.view, Math.ceil(this.width / cell), Math.ceil(this.height / cell));
  }

  inCells(field, lines, ending) {
    const pixel = ([i, j]) => `${(i * this.width / field.columns).toFixed(1)} ${(j * this.height / field.rows).toFixed(1)}`;
    return lines.map((line) => `M${line.map(pixel).join("L")}${ending}`).join("");
  }

  line(points, attributes) {
    const pixels = points.filter((point) => point.every(Number.isFinite)).map((point) => this.pixel(point));
    shape(this.now, "polyline", { fill: "none", points: pixels.map((p) => p.map((v) => v.toFixed(1))).join(" "), ...attributes });
  }

  mark(point, attributes, title) {
    if (point.every(Number.isFinite)) {
      const [cx, cy] = this.pixel(point);
      shape(shape(this.now, "circle", { cx, cy, ...attributes }), "title", {}, title);
    }
  }

  /** Draws the slider's time. */
  draw() {
    const index = Number(this.slider.value);
    const time = this.own[index][0];
    this.clock.textContent = `${figureText(time, 9)} s`;
    this.now.replaceChildren();
    const field = this.fieldAt(this.own[index]);
    const outside = shape(this.now, "path", { class: "unreachable", d: this.inCells(field, field.unreachable().area, "Z") });
    shape(outside, "title", {}, "No state near this time's has these coordinates");
    for (const { name, margin } of this.constraints) {
      const { area, outline } = field.forbidden(margin);
      shape(shape(this.now, "path", { class: "forbidden", d: this.inCells(field, area, "Z") }), "title", {}, name);
      shape(this.now, "path", { class: "boundary", d: this.inCells(field, outline, "") });
    }
    this.line(this.goals, { class: "goal", "stroke-dasharray": "4 4" });
    this.mark(this.goals[index], { class: "goal", r: 8 }, "Goal");
    for (const run of this.runs.filter(({ shown }) => shown).toReversed()) {
      const path = this.paths.get(run);
      const reached = this.frames.get(run).findLastIndex((frame) => frame[0] <= time);
      const stroke = { stroke: run.color, "stroke-width": run === this.runs[0] ? 2.2 : 1.3 };
      this.line(path, { ...stroke, opacity: 0.35 });
      this.line(path.slice(0, reached + 1), stroke);
      this.mark(path[0], { ...stroke, r: 3.5, fill: "white" }, "Start");
      this.mark(path[reached], { class: "now", r: 5, fill: run.color }, run.label);
    }
  }

  /** Moves the slider to the time that the pointer is over in a plot. */
  follow(time) {
    const index = this.own.findLastIndex((frame) => frame[0] <= time);
    const { top, bottom } = this.svg.getBoundingClientRect();
    if (index !== Number(this.slider.value) && bottom > 0 && top < innerHeight) {
      this.slider.value = index;
      this.draw();
    }
  }

  play(on) {
    clearInterval(this.timer);
    this.button.textContent = on ? "Pause" : "Play";
    const last = this.own.length - 1;
    const from = Number(this.slider.value) % last || 0;
    const began = performance.now();
    this.timer = on && setInterval(() => {
      this.slider.value = from + (performance.now() - began) / 1000 / Plan.PLAY_SECONDS * last;
      this.draw();
      if (Number(this.slider.value) === last) {
        this.play(false);
      }
    }, 40);
  }
}

// The time plots of one run, or of several overlaid. All share one legend, one cursor and one zoom.
"use strict";

const runs = report.runs.map((run) => ({ ...run, shown: true }));
const root = document.getElementById("plots");
const stop = Math.max(...runs.map((run) => run.time.at(-1))) || 1;
const charts = [];
const PLOT_HEIGHT = 190;
const DRAWN_AT_ONCE = 24;
const BAND = 3; // deviations
const ESTIMATE = "#d97a1a";
let zoom = null;
let sphere = null;
let plan = null;

/** A channel that never changes is stored as its one value. */
function channel(run, index) {
  const values = run.channels[index];
  return Array.isArray(values) ? values : run.time.map(() => values);
}

/** Calls paint(left, width, value) for each stretch of time over which a channel holds one value other than 0. */
function stretches(chart, run, index, paint) {
  const values = channel(run, index);
  for (let from = 0, to = 1; from < values.length; to++) {
    if (to === values.length || values[to] !== values[from]) {
      const left = chart.valToPos(run.time[from], "x", true);
      const right = chart.valToPos(run.time[Math.min(to, values.length - 1)], "x", true);
      if (values[from]) {
        paint(left, Math.max(right - left, 2), values[from]);
      }
      from = to;
    }
  }
}

/** A hook that paints inside the chart's axes. */
function painter(paint) {
  return (chart) => {
    const { ctx, bbox } = chart;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    paint(chart, (color, ...rectangle) => {
      ctx.fillStyle = color;
      ctx.fillRect(...rectangle);
    });
    ctx.restore();
  };
}

/** Marks a margin's forbidden side, when its constraint was active, and when the QP was infeasible. */
function marginMarks(plot) {
  return painter((chart, fill) => {
    const { left, top, width, height } = chart.bbox;
    const zero = chart.valToPos(0, "y", true);
    const lane = 4 * devicePixelRatio;
    fill(`${RED}14`, left, zero, width, top + height - zero);
    fill(RED, left, zero, width, devicePixelRatio);
    runs.filter((run) => run.shown).forEach((run, i, shown) => {
      stretches(chart, run, plot.active, (x, w) => {
        fill(run.color, x, top + i * lane, w, 0.75 * lane);
        if (shown.length === 1) {
          fill(`${run.color}1c`, x, top, w, height);
        }
      });
      stretches(chart, run, report.infeasible, (x, w) => fill(`${RED}38`, x, top, w, height));
    });
  });
}

function zoomTo(range) {
  zoom = range;
  charts.forEach((chart) => chart.setScale("x", range ?? { min: 0, max: stop }));
}

function timeChart(host, options, tables, valueAt) {
  const chart = chartIn(host, {
    height: options.height,
    padding: [6, 16, 0, 0],
    series: [{}, ...options.series],
    scales: { x: { time: false, range: () => (zoom ? [zoom.min, zoom.max] : [0, stop]) }, y: options.scale },
    axes: [axis({ size: 28, values: (_, ticks) => ticks.map((t) => `${figureText(t, 9)} s`), space: 64 }), options.axis],
    cursor: { y: false, points: { show: false }, sync: { key: "time" }, drag: { setScale: false } },
    hooks: {
      drawAxes: options.marks ? [options.marks] : [],
      setSelect: [({ select, posToVal, setSelect }) => {
        if (select.width > 2) {
          const [min, max] = [select.left, select.left + select.width].map((x) => posToVal(x, "x"));
          queueMicrotask(() => zoomTo({ min, max }));
          setSelect({ width: 0, height: 0 }, false);
        }
      }],
    },
  }, uPlot.join(tables));
  chart.over.addEventListener("dblclick", () => zoomTo(null));
  chart.over.addEventListener("mouseleave", () => sphere?.follow(null));
  onHover(chart, (index) => {
    const time = chart.data[0][index];
    sphere?.follow(time);
    plan?.follow(time);
    const rows = runs.filter((run) => run.shown && time <= run.time.at(-1)).map((run) => {
      return { color: run.color, label: run.label, value: valueAt(run, run.time.findLastIndex((t) => t <= time)) };
    });
    return { title: `${figureText(time, 9)} s`, rows };
  });
  charts.push(chart);
}

/** The range of the data, with a limit only if it is near enough not to flatten the curves. */
function valueRange(plot) {
  const limits = plot.limits.flatMap((index) => channel(runs[0], index)).filter((value) => value !== null);
  return (_, low, high) => {
    const isMargin = plot.active !== undefined;
    const reach = 4 * Math.max(high - low, Math.abs(low), Math.abs(high)) || Infinity;
    const near = isMargin ? [0] : limits.filter((limit) => limit > low - reach && limit < high + reach);
    const min = near.reduce((a, b) => Math.min(a, b), low ?? 0);
    const max = near.reduce((a, b) => Math.max(a, b), high ?? 0);
    const pad = 0.07 * (max - min) + 1e-6 * Math.abs(max) || 1;
    return [min - pad, max + pad * (isMargin ? 1 + runs.length / 3 : 1)];
  };
}

/** The first run's estimate, or that less the truth, and the edges of its band. */
function estimateOf(plot) {
  const [truth, estimate, deviation] = [plot.channel, plot.estimate, plot.estimate + 1].map((index) => channel(runs[0], index));
  const edge = (side) => estimate.map((value, i) => (plot.error ? 0 : value) + side * BAND * deviation[i]);
  const line = plot.error ? estimate.map((value, i) => (truth[i] === null ? null : value - truth[i])) : estimate;
  return { line, deviation, low: edge(-1), high: edge(1) };
}

function bandMarks({ low, high }) {
  return painter((chart) => {
    const point = (value, i) => [chart.valToPos(runs[0].time[i], "x", true), chart.valToPos(value, "y", true)];
    chart.ctx.beginPath();
    [...high.map(point), ...low.map(point).reverse()].forEach((corner) => chart.ctx.lineTo(...corner));
    chart.ctx.fillStyle = `${ESTIMATE}38`;
    chart.ctx.fill();
  });
}

/** A state's errors are mostly too small to see beside its motion, so they get plots of their own. */
function errorGroup() {
  const plots = report.groups.flatMap((group) => group.plots).filter((plot) => plot.estimate !== undefined);
  const remark = "The estimate less the truth, in the filter's own band of three deviations. The band's widest tenth may be cut off.";
  return plots.length === 0 ? [] : [{ title: "Estimation errors", remark, plots: plots.map((plot) => ({ ...plot, error: true })) }];
}

function errorChart(host, plot) {
  const estimate = estimateOf(plot);
  const sizes = estimate.high.map((edge, i) => Math.max(edge, Math.abs(estimate.line[i]))).sort((a, b) => a - b);
  const reach = 1.5 * sizes[Math.floor(0.9 * (sizes.length - 1))] || 1;
  const series = [{ points: { show: false }, pxAlign: 0, stroke: ESTIMATE, width: 1.3 }];
  const scale = { range: () => [-reach, reach] };
  const options = { height: PLOT_HEIGHT, series, marks: bandMarks(estimate), scale, axis: axis({ size: 58, space: 26 }) };
  timeChart(host, options, [[runs[0].time, estimate.line]], (run, i) => (run === runs[0] ? spread(estimate, i, plot.unit) : ""));
}

function spread({ line, deviation }, i, unit) {
  return `${figureText(line[i])} ± ${figureText(deviation[i])} ${unit}`;
}

function signalChart(host, plot) {
  if (plot.error) {
    errorChart(host, plot);
    return;
  }
  const estimate = plot.estimate === undefined ? null : estimateOf(plot);
  const held = plot.held ? { paths: uPlot.paths.stepped({ align: 1 }) } : {};
  const common = { points: { show: false }, pxAlign: 0, ...held };
  // The first run is the one that the report is about, so it is drawn last, on top.
  const order = runs.toReversed();
  const series = [
    ...plot.limits.map(() => ({ ...common, stroke: RED, width: 1, dash: [5, 4], auto: false })),
    ...order.map((run) => ({ ...common, run, show: run.shown, stroke: run.color, width: run === runs[0] ? 2.2 : 1.3 })),
    ...(estimate ? [{ ...common, stroke: ESTIMATE, width: 1.5, dash: [6, 4] }] : []),
  ];
  const tables = [
    ...plot.limits.map((index) => [runs[0].time, channel(runs[0], index)]),
    ...order.map((run) => [run.time, channel(run, plot.channel)]),
    ...(estimate ? [[runs[0].time, estimate.line]] : []),
  ];
  const marks = plot.active === undefined ? estimate && bandMarks(estimate) : marginMarks(plot);
  const options = { height: PLOT_HEIGHT, series, marks, scale: { range: valueRange(plot) }, axis: axis({ size: 58, space: 26 }) };
  timeChart(host, options, tables, (run, i) => {
    const estimated = estimate && run === runs[0] ? `, estimated ${spread(estimate, i, plot.unit)}` : "";
    return `${figureText(channel(run, plot.channel)[i])} ${plot.unit}${estimated}`;
  });
}

function statusChart() {
  element(root, "h2", "", "Controller status");
  const key = element(root, "p", "soft key");
  const seen = new Set(runs.flatMap((run) => channel(run, report.status)));
  report.statuses.filter((_, code) => seen.has(code)).forEach((status) => {
    const entry = element(key, "span");
    entry.title = status.description;
    swatch(entry, status.color, status.label);
  });
  const marks = painter((chart, fill) => {
    const lane = chart.bbox.height / runs.length;
    runs.forEach((run, i) => {
      const bar = (x, w, code) => fill(report.statuses[code].color, x, chart.bbox.top + (i + 0.15) * lane, w, 0.7 * lane);
      if (run.shown) {
        const start = chart.valToPos(0, "x", true);
        bar(start, chart.valToPos(run.time.at(-1), "x", true) - start, 0);
        stretches(chart, run, report.status, bar);
      }
    });
  });
  const names = axis({
    size: runs.length > 1 ? 140 : 58,
    grid: { show: false },
    splits: () => runs.map((_, i) => runs.length - i - 0.5),
    values: () => runs.map((run) => run.label),
  });
  const series = runs.map(() => ({ paths: () => null, points: { show: false } }));
  const options = { height: 36 + 22 * runs.length, series, marks, scale: { range: () => [0, runs.length] }, axis: names };
  const tables = runs.map((run) => [run.time, channel(run, report.status)]);
  const host = element(element(root, "figure"), "div");
  timeChart(host, options, tables, (run, i) => report.statuses[channel(run, report.status)[i]].label);
}

function legend() {
  const bar = element(root, "div", "legend");
  for (const run of runs.length > 1 ? runs : []) {
    const button = element(bar, "button");
    swatch(button, run.color, run.label);
    button.setAttribute("aria-pressed", true);
    button.onclick = () => {
      run.shown = !run.shown;
      button.setAttribute("aria-pressed", run.shown);
      for (const chart of charts) {
        chart.series.forEach((series, i) => series.run?.label === run.label && chart.setSeries(i, { show: run.shown }));
        chart.redraw();
      }
      sphere?.draw();
      plan?.draw();
    };
  }
  element(bar, "span", "soft", "Drag a plot to zoom, double-click to reset.");
}

function drawPlots() {
  legend();
  if (report.sphere && runs[0].track.length > 0) {
    sphere = new Sphere(root, report.sphere, runs);
  }
  if (report.plan) {
    plan = new Plan(root, runs);
  }
  statusChart();
  const frames = [...report.groups, ...errorGroup()].flatMap((group) => {
    element(root, "h2", "", group.title);
    element(root, "p", "soft", group.remark);
    const grid = element(root, "div", "grid");
    return group.plots.map((plot) => {
      const host = frame(grid, plot.unit ? `${plot.name} (${plot.unit})` : plot.name, plot.description);
      host.style.height = `${PLOT_HEIGHT}px`;
      return { host, plot };
    });
  });
  // A large plant's page opens quickly because most of its charts wait until they are scrolled to.
  frames.slice(0, DRAWN_AT_ONCE).forEach(({ host, plot }) => signalChart(host, plot));
  for (const { host, plot } of frames.slice(DRAWN_AT_ONCE)) {
    new IntersectionObserver((entries, observer) => {
      if (entries.some((entry) => entry.isIntersecting)) {
        observer.disconnect();
        signalChart(host, plot);
      }
    }, { rootMargin: "400px" }).observe(host);
  }
}

drawPlots();

// A campaign's distributions. A histogram is {name, range, start, width, counts, violated}.
"use strict";

function histogram(host, { start, width, counts, violated }) {
  const edge = (i) => start + i * width;
  const isViolation = (i) => violated && edge(i + 0.5) < 0;
  const most = Math.max(...counts);
  // A single bad run among thousands must still show.
  const heights = counts.map((count) => (count === 0 ? null : Math.max(count, most / 50)));
  const bars = (color) => ({ fill: color, width: 0, points: { show: false }, paths: uPlot.paths.bars({ size: [0.85, 60] }) });
  const chart = chartIn(host, {
    height: 200,
    padding: [8, 20, 0, 0],
    series: [{}, bars(report.color), bars(RED)],
    scales: { x: { time: false, range: () => [edge(-1), edge(counts.length + 1)] }, y: { range: () => [0, 1.05 * most] } },
    axes: [axis({ size: 28, space: 64 }), axis({ size: 54, incrs: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((e) => [1, 2, 5].map((m) => m * 10 ** e)) })],
    cursor: { y: false, points: { show: false }, drag: { x: false } },
  }, [
    counts.map((_, i) => edge(i + 0.5)),
    heights.map((height, i) => (isViolation(i) ? null : height)),
    heights.map((height, i) => (isViolation(i) ? height : null)),
  ]);
  onHover(chart, (i) => ({
    title: `${figureText(edge(i))} to ${figureText(edge(i + 1))}`,
    rows: [{ color: isViolation(i) ? RED : report.color, label: "runs", value: String(counts[i]) }],
  }));
}

// Every frame is placed before a chart takes its width.
const hosts = report.histograms.map(({ name, range }) => {
  const host = frame(document.getElementById("histograms"), name, "");
  element(host, "div", "soft range", range);
  return host;
});
hosts.forEach((host, i) => histogram(host, report.histograms[i]));

// What every report's script shares. Text from the problem file reaches the page through text nodes only.
"use strict";

const report = JSON.parse(document.getElementById("data").textContent);
const RED = "#c22b2b";
const SOFT = "#5b6675";

function element(parent, tag, className = "", text = "") {
  const node = parent.appendChild(document.createElement(tag));
  node.className = className;
  node.textContent = text;
  return node;
}

function swatch(parent, color, text) {
  element(parent, "span", "swatch").style.setProperty("--color", color);
  parent.append(text);
}

function figureText(value, digits = 5) {
  if (value == null) {
    return "not finite";
  }
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replace("-", "−");
}

/** A captioned frame; returns the element that takes the chart. */
function frame(parent, name, remark) {
  const figure = element(parent, "figure");
  const caption = element(figure, "figcaption");
  element(caption, "b", "", name);
  element(caption, "span", "soft", remark).title = remark;
  return element(figure, "div");
}

function axis(options) {
  return {
    stroke: SOFT,
    font: "12px system-ui, sans-serif",
    grid: { stroke: "#eef0f4", width: 1 },
    ticks: { show: false },
    values: (chart, ticks) => ticks.map((tick) => figureText(tick, 9)),
    ...options,
  };
}

/** A uPlot chart that follows its frame's width. */
function chartIn(host, options, data) {
  const chart = new uPlot({ width: host.clientWidth, legend: { show: false }, ...options }, data, host);
  new ResizeObserver(() => {
    if (host.clientWidth !== chart.width) {
      requestAnimationFrame(() => chart.setSize({ width: host.clientWidth, height: options.height }));
    }
  }).observe(host);
  return chart;
}

const tip = element(document.body, "div", "tip");
tip.hidden = true;

/** While the pointer is over the chart, shows what describe(index) gives: {title, rows: [{color, label, value}]}. */
function onHover(chart, describe) {
  chart.over.addEventListener("mouseleave", () => (tip.hidden = true));
  chart.over.addEventListener("mousemove", (event) => {
    const { title, rows } = describe(chart.posToIdx(event.clientX - chart.over.getBoundingClientRect().left));
    tip.replaceChildren(title);
    for (const row of rows) {
      const line = element(tip, "div");
      swatch(line, row.color, row.label);
      element(line, "b", "", row.value);
    }
    tip.hidden = false;
    const fits = event.clientX + tip.offsetWidth + 32 < innerWidth;
    tip.style.left = `${fits ? event.clientX + 16 : Math.max(0, event.clientX - 16 - tip.offsetWidth)}px`;
    tip.style.top = `${Math.min(event.clientY + 12, innerHeight - tip.offsetHeight - 4)}px`;
  });
}

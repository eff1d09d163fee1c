// Uses a report as a reader would, and logs what the page then shows.
"use strict";

const see = (name, value) => console.info(`seen ${name}=${value};`);
const pause = () => new Promise((resolve) => setTimeout(resolve, 50));

function mouse(target, type, fraction) {
  const box = target.getBoundingClientRect();
  const place = { clientX: box.left + fraction * box.width, clientY: box.top + box.height / 2 };
  target.dispatchEvent(new MouseEvent(type, { ...place, bubbles: true, movementX: 1 }));
}

/** The centre and the size of the first forbidden region, in the axes' units, at the end of the slider. */
function shaded() {
  plan.slider.value = plan.slider.max;
  plan.slider.dispatchEvent(new Event("input"));
  const region = document.querySelector(".forbidden");
  const { x, y, width, height } = region.getBBox();
  const { left, right, bottom, top } = plan.view;
  const [across, up] = [(right - left) / plan.width, (top - bottom) / plan.height];
  return [left + (x + width / 2) * across, top - (y + height / 2) * up, width * across, height * up].map((v) => v.toFixed(1));
}

async function read() {
  see("charts", document.querySelectorAll("canvas").length);
  see("requests", performance.getEntriesByType("resource").length);
  see("images", document.querySelectorAll("img").length);
  const over = [...document.querySelectorAll(".u-over")].at(-1);
  mouse(over, "mouseenter", 0.5);
  mouse(over, "mousemove", 0.5);
  see("hovered", tip.children.length);
  if (report.histograms) {
    return;
  }
  if (plan) {
    see("shaded", shaded());
    plan.selects[0].selectedIndex = plan.selects[0].length - 1;
    plan.selects[0].dispatchEvent(new Event("change"));
    see("shadedOverLastAxis", shaded());
  }
  see("spherePaths", document.querySelectorAll("svg path[stroke-width='1.8']").length / 2);
  document.querySelector(".legend button:nth-of-type(2)")?.click();
  mouse(over, "mousemove", 0.25);
  see("hoveredAfterToggle", tip.children.length);
  see("hiddenSeries", charts.at(-1).series.filter((series) => !series.show).length);
  mouse(over, "mousedown", 0.25);
  mouse(over, "mousemove", 0.5);
  mouse(over, "mouseup", 0.5);
  await pause();
  see("zoomed", charts.every(({ scales }) => Math.abs((scales.x.max - scales.x.min) / stop - 0.25) < 0.02));
  mouse(over, "dblclick", 0.5);
  await pause();
  see("unzoomed", charts.every(({ scales }) => scales.x.max === stop));
  see("leastMargin", Math.min(...charts[1].data.at(-1)).toFixed(4));
}

read().then(() => see("done", true));

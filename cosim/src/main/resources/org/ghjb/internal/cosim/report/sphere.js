// A direction's path on the unit sphere, with its keep-out cones, as an SVG picture that turns when dragged.
"use strict";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const blend = (s, a, t, b) => a.map((value, i) => s * value + t * b[i]);
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const normalTo = (a) => unit(cross(Math.abs(a[2]) < 0.9 * Math.hypot(...a) ? [0, 0, 1] : [0, 1, 0], a));
const degrees = (angle) => `${((angle * 180) / Math.PI).toFixed(3).replace("-", "−")}°`;

/** The points at the given angle from an axis. */
function smallCircle(centre, angle) {
  const first = normalTo(centre);
  const second = cross(centre, first);
  return Array.from({ length: 73 }, (_, i) => {
    const turn = (i * Math.PI) / 36;
    return blend(Math.cos(angle), centre, Math.sin(angle), blend(Math.cos(turn), first, Math.sin(turn), second));
  });
}

class Sphere {
  static RADIUS = 235;
  static CENTRE = 255;

  /** A run's track is a list of {time, direction, cones: [{axis, halfAngle}]}; its closest is one such point. */
  constructor(parent, view, runs) {
    this.view = view;
    this.runs = runs.filter((run) => run.track.length > 0);
    this.time = null;
    const figure = element(parent, "figure", "sphere");
    this.svg = figure.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
    this.svg.setAttribute("viewBox", "0 0 860 510");
    this.svg.setAttribute("font-family", "system-ui, Helvetica, Arial, sans-serif");
    this.svg.setAttribute("font-size", "14");
    const controls = element(figure, "div", "soft", "Drag to turn. ");
    element(controls, "button", "", "Save as SVG").onclick = () => this.save();
    this.svg.onpointermove = (event) => event.buttons === 1 && this.turn(event.movementX, event.movementY);
    this.faceThePaths();
    this.draw();
  }

  /** Looks from where the point furthest round the sphere is least so. */
  faceThePaths() {
    const points = this.runs.flatMap((run) => run.track.map((point) => point.direction));
    points.push(...this.runs[0].closest.cones.map((cone) => cone.axis));
    let eye = points[0];
    for (let k = 2; k < 200; k++) {
      const furthest = points.reduce((a, b) => (dot(a, eye) < dot(b, eye) ? a : b));
      eye = blend(1 - 1 / k, eye, 1 / k, furthest);
    }
    this.eye = Math.hypot(...eye) > 1e-3 ? unit(eye) : points[0];
    this.right = normalTo(this.eye);
  }

  turn(x, y) {
    const up = cross(this.eye, this.right);
    this.eye = unit(blend(1, this.eye, 1 / Sphere.RADIUS, blend(-x, this.right, y, up)));
    this.right = unit(blend(1, this.right, -dot(this.right, this.eye), this.eye));
    this.draw();
  }

  /** Shows the directions and the cones at a time, or the first run's closest approach for null. */
  follow(time) {
    if (time !== this.time) {
      this.time = time;
      this.draw();
    }
  }

  save() {
    const link = document.createElement("a");
    link.href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(this.svg))}`;
    link.download = "sphere.svg";
    link.click();
  }

  add(tag, attributes, text = "") {
    const node = this.svg.appendChild(document.createElementNS(this.svg.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.textContent = text;
  }

  /** The place in the picture; with toLimb, a point on the far side moves out to the sphere's outline. */
  project(point, toLimb = false) {
    const flat = [dot(point, this.right), -dot(point, cross(this.eye, this.right))];
    const length = toLimb && dot(point, this.eye) < 0 ? Math.hypot(...flat) || 1 : 1;
    return flat.map((value) => Number((Sphere.CENTRE + (Sphere.RADIUS * value) / length).toFixed(1)));
  }

  /** The path data of a line's parts on the near side (1) or the far side (-1). */
  parts(points, side) {
    const seen = (i) => i >= 0 && side * dot(points[i], this.eye) >= 0;
    return points.map((point, i) => (seen(i - 1) ? "L" : seen(i) ? "M" : "") + (seen(i - 1) || seen(i) ? this.project(point) : "")).join("");
  }

  line(points, style) {
    const common = { fill: "none", "stroke-linejoin": "round", ...style };
    this.add("path", { ...common, d: this.parts(points, -1), opacity: 0.35, "stroke-dasharray": "2 4" });
    this.add("path", { ...common, d: this.parts(points, 1) });
  }

  marker(point, style, label = "") {
    const [cx, cy] = this.project(point);
    const opacity = dot(point, this.eye) < 0 ? 0.4 : 1;
    this.add("circle", { cx, cy, r: 4.5, opacity, ...style });
    if (label) {
      this.add("text", { x: cx + 9, y: cy + 5, opacity, fill: style.stroke ?? style.fill }, label);
    }
  }

  cone({ axis: centre, halfAngle }, name) {
    const rim = smallCircle(centre, halfAngle);
    const outline = (points) => `M${points.map((point) => this.project(point, true)).join("L")}Z`;
    // The rim encloses the side without the far pole, so a cone that holds the far pole is the rest of the disc.
    const rest = -dot(centre, this.eye) > Math.cos(halfAngle) ? outline(smallCircle(this.eye, Math.PI / 2)) : "";
    this.add("path", { d: outline(rim) + rest, fill: RED, "fill-opacity": 0.18, "fill-rule": "evenodd" });
    this.line(rim, { stroke: RED, "stroke-width": 1.2 });
    this.marker(centre, { fill: RED, r: 3 }, name);
  }

  draw() {
    const at = (run) => run.track.findLast((point) => point.time <= this.time) ?? run.track[0];
    const lead = this.runs[0];
    const moment = this.time === null ? lead.closest : at(lead);
    const shown = this.runs.filter((run) => run.shown);
    this.svg.replaceChildren();
    this.add("rect", { width: 860, height: 510, fill: "#fff" });
    this.add("circle", { cx: Sphere.CENTRE, cy: Sphere.CENTRE, r: Sphere.RADIUS, fill: "#f6f8fb", stroke: "#b9c2cf" });
    for (let k = 1; k <= 6; k++) {
      const angle = (k * Math.PI) / 6;
      const circles = [smallCircle([0, 0, 1], angle), smallCircle([Math.cos(angle), Math.sin(angle), 0], Math.PI / 2)];
      this.add("path", { d: circles.map((points) => this.parts(points, 1)).join(""), fill: "none", stroke: "#dbe0e8" });
    }
    moment.cones.forEach((cone, i) => {
      const axes = lead.track.map((point) => point.cones[i].axis);
      if (axes.some((other) => dot(other, axes[0]) < 0.9999)) {
        this.line(axes, { stroke: RED, "stroke-opacity": 0.5, "stroke-dasharray": "5 4" });
      }
      this.cone(cone, this.view.cones[i]);
    });
    for (const run of shown.toReversed()) {
      this.line(run.track.map((point) => point.direction), { stroke: run.color, "stroke-width": run === lead ? 3 : 1.8 });
      this.marker((this.time === null ? run.track.at(-1) : at(run)).direction, { fill: run.color });
    }
    this.marker(lead.track[0].direction, { fill: "#fff", stroke: "#1b2330", "stroke-width": 1.5 }, "start");
    this.legend(shown, moment);
  }

  legend(shown, moment) {
    const hasCones = this.view.cones.length > 0;
    let y = 215 - 14 * shown.length;
    this.add("text", { x: 520, y, "font-size": 17, "font-weight": 600, fill: "#1b2330" }, this.view.label);
    y += 32;
    const columns = (cost, clearance, fill) => {
      this.add("text", { x: 770, y, fill, "text-anchor": "end" }, cost);
      this.add("text", { x: 852, y, fill, "text-anchor": "end" }, hasCones ? clearance : "");
    };
    columns("cost", "clearance", SOFT);
    for (const run of shown) {
      y += 26;
      this.add("rect", { x: 520, y: y - 7, width: 18, height: 4, rx: 2, fill: run.color });
      this.add("text", { x: 545, y, fill: "#1b2330" }, run.label);
      columns(run.cost, degrees(run.closest.clearance), "#1b2330");
    }
    if (hasCones) {
      const when = `Cones at ${figureText(moment.time, 4)} s. Clearance at the samples.`;
      this.add("text", { x: 520, y: y + 34, fill: SOFT, "font-size": 12.5 }, when);
    }
  }
}

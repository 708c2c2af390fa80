// The timeline: a slider over a graph of the stack's height, with the breakpoints that the run meets.

import { byId, svg } from "./dom.js";

/** @import { Player } from "./player.js" */

/** The width and height of the graph's own coordinates. */
const GRAPH = { width: 1000, height: 30 };

export class Timeline {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.slider = /** @type {HTMLInputElement} */ (byId("timeline"));
    this.slider.max = String(player.run.last);
    this.slider.addEventListener("input", () => {
      const moment = this.slider.valueAsNumber;
      player.pause();
      player.goTo(moment);
    });
    this.hits = svg("path", { class: "hits" });
    this.breakpointsDrawn = "";
    const attributes = {
      viewBox: `0 0 ${GRAPH.width} ${GRAPH.height}`,
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    };
    this.slider.before(svg("svg", attributes, [svg("path", { class: "height", d: this.stackHeights() }), this.hits]));
  }

  /** @param {number} moment */
  column(moment) {
    return Math.round((moment / Math.max(this.player.run.last, 1)) * GRAPH.width);
  }

  /** Global variables may dwarf the frames, so the graph starts from the lowest height after `ssp` and `sep`. */
  stackHeights() {
    /** For each column that some moment falls in. @type {number[]} */
    const highest = [];
    const { sp } = this.player.run;
    sp.forEach((top, moment) => (highest[this.column(moment)] = Math.max(highest[this.column(moment)] ?? top, top)));
    const floor = sp.slice(2).reduce((low, top) => Math.min(low, top), sp.at(-1) ?? 0);
    const range = Math.max(highest.reduce((high, top) => Math.max(high, top)) - floor, 1);
    const y = (/** @type {number} */ top) => (GRAPH.height - 2) * (1 - Math.max(top - floor, 0) / range);
    const stairs = highest.map((top, x) => `H${x}V${y(top).toFixed(1)}`);
    return `M0 ${GRAPH.height}${stairs.join("")}H${GRAPH.width}V${GRAPH.height}z`;
  }

  show() {
    const { moment, run, breakpoints } = this.player;
    this.slider.value = String(moment);
    byId("moment").textContent = moment.toLocaleString("en");
    if (this.breakpointsDrawn === [...breakpoints].join()) return;
    this.breakpointsDrawn = [...breakpoints].join();
    const columns = new Set();
    run.next.forEach((next, at) => breakpoints.has(next) && columns.add(this.column(at)));
    this.hits.setAttribute("d", [...columns].map((x) => `M${x} 0v8`).join(""));
  }
}

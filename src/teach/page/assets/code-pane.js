// The listing, in the machine's own mnemonics and addresses.

import { Highlight, LazyRows, byId, dataAt, html, reveal } from "./dom.js";

/** @import { Focus, Program } from "./program.js" */

/** Of a step with more instructions, such as the whole program, only this many are lit. */
const MOST_LIT_ROWS = 600;

export class CodePane {
  /**
   * @param {Program} program
   * @param {{ point: (focus: Focus | undefined) => void, toggleInstruction: (index: number) => void }} actions
   */
  constructor(program, actions) {
    this.pane = byId("code");
    this.current = new Highlight("current");
    this.lit = new Highlight("lit");
    this.breakpoints = new Highlight("breakpoint");
    this.rows = new LazyRows(this.pane, program.code.length, (index) => {
      const { address, text, labels, stop } = program.code[index];
      const kind = program.isPascal && stop >= 0 ? "line statement" : "line";
      const row = html("div", { class: kind, "data-instruction": index }, [
        html("span", { class: "gutter", "data-gutter": index }, [String(address)]),
        html("span", { class: "text" }, [text]),
      ]);
      return [...labels.map((name) => html("div", { class: "label" }, [`${name}:`])), row];
    });

    this.pane.addEventListener("pointermove", (event) => {
      const index = dataAt(event, "instruction");
      if (index !== undefined) actions.point(program.focusOnInstruction(Number(index)));
    });
    this.pane.addEventListener("pointerdown", (event) => {
      const index = dataAt(event, "gutter");
      if (index !== undefined) actions.toggleInstruction(Number(index));
    });
  }

  /** @param {number} next @param {Focus | undefined} pointed @param {boolean} mayScroll */
  show(next, pointed, mayScroll) {
    this.current.moveTo([this.rows.at(next)]);
    const { first, after } = pointed ?? { first: 0, after: 0 };
    this.lit.moveTo(Array.from({ length: Math.min(after - first, MOST_LIT_ROWS) }, (_, i) => this.rows.at(first + i)));
    if (mayScroll) reveal(this.pane, this.rows.at(pointed?.first ?? next));
  }

  /** @param {number[]} instructions */
  showBreakpoints(instructions) {
    this.breakpoints.moveTo(instructions.map((index) => this.rows.at(index)));
  }
}

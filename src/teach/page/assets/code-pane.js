// The listing, in the machine's own mnemonics and addresses.

import { Highlight, appendInBlocks, byId, dataAt, html, reveal } from "./dom.js";

/** @import { Focus, Program } from "./program.js" */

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
    this.rows = program.code.map(({ address, text, stop }, index) => {
      const kind = program.isPascal && stop >= 0 ? "line statement" : "line";
      return html("div", { class: kind, "data-instruction": index }, [
        html("span", { class: "gutter", "data-gutter": index }, [String(address)]),
        html("span", { class: "text" }, [text]),
      ]);
    });
    const labelRow = (/** @type {string} */ name) => html("div", { class: "label" }, [`${name}:`]);
    appendInBlocks(this.pane, this.rows.flatMap((row, index) => [...program.code[index].labels.map(labelRow), row]));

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
    this.current.moveTo([this.rows[next]]);
    this.lit.moveTo(pointed ? this.rows.slice(pointed.first, pointed.after) : []);
    if (mayScroll) reveal(this.pane, this.rows[pointed?.first ?? next]);
  }

  /** @param {number[]} instructions */
  showBreakpoints(instructions) {
    this.breakpoints.moveTo(instructions.map((index) => this.rows[index]));
  }
}

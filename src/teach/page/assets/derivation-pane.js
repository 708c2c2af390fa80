// The derivation of one statement: the one that runs, or the one pointed at.

import { Highlight, byId, dataAt, html, reveal, shorten } from "./dom.js";
import { pathTo } from "./program.js";

/** @import { Focus, Program, Step } from "./program.js" */

/** Steps that lie deeper are indented no further. */
const DEEPEST_INDENT = 12;

export class DerivationPane {
  /** @param {Program} program @param {{ point: (focus: Focus | undefined) => void }} actions */
  constructor(program, actions) {
    this.program = program;
    this.pane = byId("derivation");
    /** @type {Step | undefined} */
    this.root = undefined;
    /** @type {Map<Step | number, HTMLElement>} */
    this.rows = new Map();
    this.onPath = new Highlight("on-path");
    this.current = new Highlight("current");
    this.lit = new Highlight("lit");

    this.pane.addEventListener("pointermove", (event) => {
      const [instruction, step] = [dataAt(event, "instruction"), dataAt(event, "step")];
      if (instruction !== undefined) actions.point(program.focusOnInstruction(Number(instruction)));
      else if (step !== undefined) actions.point(program.focusOnStep(program.steps[Number(step)]));
    });
  }

  /**
   * @param {Focus | undefined} current @param {Focus | undefined} pointed
   * @param {boolean} mayMove False while the pointer is over this pane, which must then hold still.
   */
  show(current, pointed, mayMove) {
    const focus = pointed ?? current;
    const path = pathTo(focus?.step);
    const root = path.findLast(isUnit) ?? path[0] ?? this.root;
    if (root && root !== this.root && (mayMove || !this.root)) this.build(root);

    const row = (/** @type {Step | number | undefined} */ part) =>
      part === undefined ? undefined : this.rows.get(part);
    this.onPath.moveTo(pathTo(current?.step).map(row));
    this.current.moveTo([row(current?.instruction)]);
    const litInstructions = [...this.rows.keys()].filter((part) => {
      return pointed && typeof part === "number" && part >= pointed.first && part < pointed.after;
    });
    this.lit.moveTo([pointed?.step, ...litInstructions].map(row));
    if (mayMove) reveal(this.pane, row(focus?.instruction) ?? row(focus?.step));
  }

  /** @param {Step} root */
  build(root) {
    this.root = root;
    this.rows.clear();
    const list = html("div");
    /** @type {{ part: Step | number | string, depth: number }[]} */
    const waiting = [{ part: root, depth: 0 }];
    for (let item = waiting.pop(); item; item = waiting.pop()) {
      const { part, depth } = item;
      const isOpen = typeof part === "object" && (part === root || !isUnit(part));
      const row = typeof part === "object" ? this.stepRow(part, isOpen) : this.leafRow(part);
      row.style.setProperty("--depth", String(Math.min(depth, DEEPEST_INDENT)));
      if (typeof part !== "string") this.rows.set(part, row);
      list.append(row);
      if (isOpen) for (const inner of part.parts.toReversed()) waiting.push({ part: inner, depth: depth + 1 });
    }
    this.pane.replaceChildren(list);
    this.pane.scrollTop = 0;
    byId("derived").textContent = this.program.quote(root);
  }

  /** @param {Step} step @param {boolean} isOpen A statement within the one shown takes one line. */
  stepRow(step, isOpen) {
    const quote = shorten(this.program.quote(step), 60);
    const head = html("div", { class: "applied" }, [...notation(step.scheme), " ", html("code", {}, [quote])]);
    const row = html("div", { class: `part step${isOpen ? "" : " closed"}`, "data-step": step.number }, [head]);
    if (!isOpen) return row;
    row.append(html("div", { class: "equation" }, notation(step.equation)));
    if (step.facts.length)
      row.append(
        html(
          "div",
          { class: "facts" },
          step.facts.map((fact) => html("span", {}, notation(fact))),
        ),
      );
    return row;
  }

  /** @param {number | string} leaf An instruction or a label. */
  leafRow(leaf) {
    if (typeof leaf === "string") return html("div", { class: "part label" }, [`${leaf}:`]);
    return html("div", { class: "part leaf", "data-instruction": leaf }, [
      html("code", {}, [this.program.code[leaf].text]),
    ]);
  }
}

/** Whether a step is shown on its own: a statement as written, a routine or the program. @param {Step} step */
function isUnit(step) {
  return step.isStatement || / ssp /.test(step.equation);
}

/** Sets `code_R` as the book does. @param {string} text */
function notation(text) {
  return text.split(/\b(code(?:_[A-Z]d?)?)\b/).map((part, i) => {
    return i % 2 ? html("var", {}, ["code", html("sub", {}, [part.slice("code_".length)])]) : part;
  });
}

// The Pascal source, with the piece that runs next and the piece pointed at lit up.

import { Highlight, LazyRows, byId, dataAt, html, reveal } from "./dom.js";

/** @import { Focus, Program } from "./program.js" */
/** @typedef {{ start: number, end: number, kind: string }} Token */

const KEYWORDS = new Set(
  (
    "and array begin case const div do downto else end file for forward function goto if implementation in interface " +
    "label mod nil not of or otherwise packed procedure program record repeat set shl shr then to type unit until " +
    "uses var while with xor"
  ).split(" "),
);

/** A comment, a string, a word or number, or any other sign. */
const TOKEN = /(\{[^}]*\}|\(\*[^]*?\*\)|\/\/.*)|('[^'\n]*')|[\p{L}\p{N}_]+|\S/gu;

/** Of a piece that is longer, such as a whole procedure, only this many lines are lit. */
const MOST_LIT_LINES = 120;

export class SourcePane {
  /**
   * @param {Program} program
   * @param {{ point: (focus: Focus | undefined) => void, toggleLine: (line: number) => void }} actions
   */
  constructor(program, actions) {
    this.program = program;
    this.pane = byId("source");
    this.currentLine = new Highlight("current");
    this.breakpoints = new Highlight("breakpoint");
    /** The lines that now hold marks. @type {number[]} */
    this.marked = [];

    /** @type {Token[][]} */
    this.tokens = program.lines.map(() => []);
    for (const { 0: text, 1: comment, 2: literal, index: start } of program.text.matchAll(TOKEN)) {
      const kind = comment ? "comment" : literal ? "literal" : KEYWORDS.has(text.toLowerCase()) ? "keyword" : "";
      const token = { start, end: start + text.length, kind };
      for (let line = program.lineAt(start); program.lines[line]?.start < token.end; line++)
        this.tokens[line].push(token);
    }
    this.rows = new LazyRows(this.pane, program.lines.length, (line) => {
      const { file, number, text } = program.lines[line];
      const gutter = html("span", { class: "gutter", "data-line": line, title: "Set or clear a breakpoint" }, [
        String(number),
      ]);
      const indent = Math.min(text.length - text.trimStart().length + 2, 12);
      const code = html("span", { class: "text", style: `--hang: ${indent}ch` }, this.paint(line, []));
      return [html("div", { class: "line", "data-file": number === 1 && line > 0 ? file : undefined }, [gutter, code])];
    });

    this.pane.addEventListener("pointermove", (event) => {
      const place = dataAt(event, "place");
      if (place !== undefined) actions.point(program.focusOnPlace(Number(place)));
    });
    this.pane.addEventListener("pointerdown", (event) => {
      const line = dataAt(event, "line");
      if (line !== undefined) actions.toggleLine(Number(line));
    });
  }

  /** @param {Focus | undefined} current @param {Focus | undefined} pointed @param {boolean} mayScroll */
  show(current, pointed, mayScroll) {
    const { program } = this;
    // A jump belongs to a whole loop or `if`, whose first line is enough to name it.
    const firstLine = current && program.lines[program.lineAt(current.start)];
    const end = Math.min(current?.end ?? 0, firstLine ? firstLine.start + firstLine.text.length : 0);
    const marks = [current && { ...current, end, kind: "now" }, pointed && { ...pointed, kind: "lit" }]
      .filter((mark) => mark !== undefined)
      .filter(({ start }) => start >= 0);
    const lines = marks.flatMap(({ start, end }) => {
      const first = program.lineAt(start);
      return Array.from({ length: Math.min(program.lineAt(end) - first + 1, MOST_LIT_LINES) }, (_, i) => first + i);
    });
    for (const line of new Set([...this.marked, ...lines])) {
      this.rows.at(line)?.lastElementChild?.replaceChildren(...this.paint(line, marks));
    }
    this.marked = lines;
    const rowOf = (/** @type {Focus | undefined} */ focus) => focus && this.rows.at(program.lineAt(focus.start));
    this.currentLine.moveTo([rowOf(current)]);
    if (mayScroll) reveal(this.pane, rowOf(pointed ?? current));
  }

  /** @param {number[]} lines */
  showBreakpoints(lines) {
    this.breakpoints.moveTo(lines.map((line) => this.rows.at(line)));
  }

  /** A line's text, cut wherever a token or a mark starts or ends. @param {number} line @param {Token[]} marks */
  paint(line, marks) {
    const { start, text } = this.program.lines[line];
    const end = start + text.length;
    // A mark that runs on from an earlier line starts after the indentation.
    const firstWord = this.tokens[line][0]?.start ?? end;
    const pieces = [
      ...this.tokens[line],
      ...marks.map((mark) => ({ ...mark, start: Math.max(mark.start, firstWord) })),
    ];
    const cuts = [...new Set([start, end, ...pieces.flatMap((piece) => [piece.start, piece.end])])]
      .filter((cut) => cut >= start && cut <= end)
      .sort((one, other) => one - other);
    let token = 0;
    return cuts.slice(0, -1).map((from, i) => {
      while (this.tokens[line][token]?.end <= from) token++;
      const around = [this.tokens[line][token], ...pieces.slice(this.tokens[line].length)];
      const kinds = around.filter((piece) => piece?.start <= from && from < piece.end).map(({ kind }) => kind);
      const part = text.slice(from - start, cuts[i + 1] - start);
      return kinds.length
        ? html("span", { class: kinds.join(" ").trim() || undefined, "data-place": from }, [part])
        : part;
    });
  }
}

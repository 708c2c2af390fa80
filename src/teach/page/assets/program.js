// The program: its source, its derivation, its code, and the names and types of its cells.

import { countPassing } from "./dom.js";

/**
 * @typedef {object} MachineLayout
 * @property {string} name
 * @property {(string | null)[]} registers What it calls PC, SP, MP, EP and NP.
 * @property {string[]} header The roles of a frame's first cells.
 * @property {number} staticLink
 * @property {number} dynamicLink
 * @property {number} returnAddress
 * @property {number} stackBase
 *
 * @typedef {{ name: string, offset: number, type: number }} Field
 * @typedef {Field & { role: "result" | "parameter" | "variable" | "temporary", isReference: boolean }} Variable
 * @typedef {{ name: string, entry: number, size: number, isLibrary: boolean, variables: Variable[] }} Routine
 *
 * @typedef {object} Type
 * @property {string} name
 * @property {number} size
 * @property {string} shape
 * @property {number | null} [element] Also a pointer's target.
 * @property {number[]} [indexes]
 * @property {number} [low]
 * @property {string[]} [names]
 * @property {Field[]} [fields]
 *
 * A place in the source counts UTF-16 units through all files, and is -1 in pascalc's own units.
 * @typedef {[address: number, text: string, labels: string[], meaning: number,
 *            start: number, end: number, statement: number]} InstructionData
 * @typedef {[equation: number, subject: number | null, facts: number[], start: number, end: number,
 *            first: number, after: number, isStatement: number]} StepData
 *
 * @typedef {object} ProgramData
 * @property {string | null} name
 * @property {MachineLayout} machine
 * @property {string | null} codePage The character of each byte, unless the bytes are UTF-8.
 * @property {{ name: string, text: string, start: number }[]} files
 * @property {InstructionData[]} code
 * @property {[depth: number, part: StepData | number | string][] | null} derivation Steps, instructions and labels.
 * @property {string[]} phrases The meanings, equations and facts, which the others give by number.
 * @property {Routine[]} routines
 * @property {Type[]} types
 */

/**
 * @typedef {object} Instruction
 * @property {number} address
 * @property {string} text
 * @property {string[]} labels
 * @property {string} meaning
 * @property {number} start
 * @property {number} end
 * @property {number} stop The line of the statement that starts here, as an index into `lines`, or -1.
 * @property {Step} [step] The step whose equation names it.
 *
 * @typedef {object} Step
 * @property {number} number
 * @property {string} scheme
 * @property {string} equation
 * @property {string} [subject] What the scheme is applied to, if its piece of source does not say it.
 * @property {string[]} facts
 * @property {number} start
 * @property {number} end
 * @property {number} first Its first instruction.
 * @property {number} after The instruction after its last.
 * @property {boolean} isStatement
 * @property {Step | undefined} parent
 * @property {(Step | number | string)[]} parts Inner steps, instructions and labels.
 *
 * @typedef {{ file: string, number: number, start: number, text: string }} SourceLine
 *
 * What is lit up in the three panes together.
 * @typedef {{ start: number, end: number, first: number, after: number, step?: Step, instruction?: number }} Focus
 */

export class Program {
  /** @param {ProgramData} data */
  constructor(data) {
    this.name = data.name?.replace(/^.*[\\/]/, "") ?? "P-code";
    this.machine = data.machine;
    this.types = data.types;
    this.codePage = data.codePage;
    this.text = data.files.map((file) => `${file.text}\n`).join("");
    this.lines = data.files.flatMap(splitLines);
    this.isPascal = data.routines.length > 0;
    this.routines = new Map(data.routines.map((routine) => [routine.entry, routine]));

    /** @type {Instruction[]} */
    this.code = data.code.map(([address, text, labels, meaning, start, end, statement], index) => {
      const stop = !this.isPascal ? index : statement < 0 ? -1 : this.lineAt(statement);
      return { address, text, labels, meaning: data.phrases[meaning], start, end, stop };
    });

    /** @type {Step[]} */
    this.steps = [];
    /** By the instruction that follows it, the outermost step that leaves a value on the stack. */
    this.valueSteps = /** @type {Map<number, Step>} */ (new Map());
    this.readDerivation(data);
  }

  /** @param {ProgramData} data */
  readDerivation({ derivation, phrases }) {
    /** @type {Step[]} */
    const open = [];
    for (const [depth, part] of derivation ?? []) {
      open.length = depth;
      const parent = open.at(-1);
      if (!Array.isArray(part)) {
        parent?.parts.push(part);
        if (typeof part === "number") this.code[part].step = parent;
        continue;
      }
      const [equationNumber, subjectNumber, factNumbers, start, end, first, after, isStatement] = part;
      const [equation, facts] = [phrases[equationNumber], factNumbers.map((fact) => phrases[fact])];
      const [number, scheme, subject] = [this.steps.length, equation.split(" ")[0], phrases[subjectNumber ?? -1]];
      /** @type {Step} */
      const step = {
        number,
        scheme,
        equation,
        subject,
        facts,
        start,
        end,
        first,
        after,
        isStatement: !!isStatement,
        parent,
        parts: [],
      };
      parent?.parts.push(step);
      this.steps.push(step);
      open.push(step);
      if (/^code_(R|L|Ld)$/.test(scheme) && !this.valueSteps.has(after)) this.valueSteps.set(after, step);
    }
  }

  /** The index into `lines` of a place in the source. @param {number} place */
  lineAt(place) {
    return countPassing(this.lines, (line) => line.start <= place) - 1;
  }

  /** What a step is applied to, on one line. @param {Step} step */
  quote({ subject, start, end }) {
    return subject ?? this.text.slice(start, Math.min(end, start + 300)).replace(/\s+/g, " ");
  }

  /** The index of the instruction at an address, or -1. @param {number} address */
  indexAt(address) {
    const index = countPassing(this.code, (instruction) => instruction.address < address);
    return this.code[index]?.address === address ? index : -1;
  }

  /** @param {number} index @returns {Focus} */
  focusOnInstruction(index) {
    const { step, start, end } = this.code[index];
    return { start, end, first: index, after: index + 1, step, instruction: index };
  }

  /** @param {Step} step @returns {Focus} */
  focusOnStep(step) {
    return { start: step.start, end: step.end, first: step.first, after: step.after, step };
  }

  /**
   * The smallest piece of source around a place that has code of its own.
   * @param {number} place @returns {Focus | undefined}
   */
  focusOnPlace(place) {
    const step = smallestAround(this.steps, place);
    if (step) return this.focusOnStep(step);
    // A saved listing has no derivation, but still knows where each instruction comes from.
    const piece = smallestAround(this.code, place);
    if (!piece) return undefined;
    const isWithin = (/** @type {Instruction} */ { start, end }) => start >= piece.start && end <= piece.end;
    const [first, last] = [this.code.findIndex(isWithin), this.code.findLastIndex(isWithin)];
    return { start: piece.start, end: piece.end, first, after: last + 1 };
  }
}

/**
 * Of several equally small pieces, the first, which encloses the others.
 * @template {{ start: number, end: number }} Piece
 * @param {Piece[]} pieces @param {number} place
 */
function smallestAround(pieces, place) {
  /** @type {Piece | undefined} */
  let best;
  for (const piece of pieces) {
    const isAround = piece.start >= 0 && piece.start <= place && place < piece.end;
    if (isAround && (!best || piece.end - piece.start < best.end - best.start)) best = piece;
  }
  return best;
}

/** @param {ProgramData["files"][0]} file @returns {SourceLine[]} */
function splitLines({ name, text, start }) {
  let place = start;
  return text
    .trimEnd()
    .split("\n")
    .map((line, index) => {
      place += line.length + 1;
      return { file: name, number: index + 1, start: place - line.length - 1, text: line };
    });
}

/** A step and those that enclose it, outermost first. @param {Step | undefined} step */
export function pathTo(step) {
  const path = [];
  for (let outer = step; outer; outer = outer.parent) path.push(outer);
  return path.reverse();
}

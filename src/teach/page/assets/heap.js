// The heap: which block holds an address, what type a block has, and which blocks have leaked.

import { Store } from "./cells.js";
import { countPassing } from "./dom.js";
import { addTo, cellOf } from "./run.js";

/** @import { Program } from "./program.js" */
/** @import { Block, Cell, Run, State } from "./run.js" */

export class Heap {
  /** @param {Program} program @param {Run} run */
  constructor(program, run) {
    this.program = program;
    this.run = run;
    /** The blocks that have started at each address, the earliest first. @type {Map<number, Block[]>} */
    this.byStart = new Map();
    this.largest = 0;
    let variables = 0;
    for (const block of run.blocks) {
      addTo(this.byStart, block.address, block);
      this.largest = Math.max(this.largest, block.size);
      const isVector = program.machine.name === "wilhelm" && program.code[run.next[block.born - 1]]?.text !== "new";
      if (!isVector) block.number = ++variables;
    }
    this.starts = Float64Array.from(this.byStart.keys()).sort();
    /** On a machine whose cells have no type letters, any number may be a pointer. */
    this.pointerKind = run.writes.some(({ value }) => typeof value === "string" && value[0] === "a") ? "a" : "i";
    /** The cells that point into the heap at some time, in order. */
    this.pointerCells = this.findPointers();
  }

  /** Also gives each block the type that the first variable to point at it is declared with. */
  findPointers() {
    /** @type {Set<number>} */
    const cells = new Set();
    for (const { moment, address, count, value } of this.starts.length ? this.run.writes : []) {
      if (typeof value === "number" && this.pointerKind === "a") continue;
      const cell = cellOf(value);
      if (!this.isInRange(cell)) continue;
      for (let offset = 0; offset < count; offset++) cells.add(address + offset);
      const block = this.byStart.get(cell.number)?.findLast((block) => block.born <= moment);
      if (!block || block.type) continue;
      const type = new Store(this.program, this, this.run.at(moment)).describe(address)?.type;
      if (type?.shape === "pointer" && block.number) block.type = this.program.types[type.element ?? -1];
      if ((type?.shape === "string" || type?.shape === "growableArray") && !block.number) block.type = type;
    }
    return Float64Array.from(cells).sort();
  }

  /** Whether a cell holds an address in the part of the store that the heap ever takes. @param {Cell} cell */
  isInRange({ kind, number }) {
    return kind === this.pointerKind && number >= this.starts[0] && number < (this.starts.at(-1) ?? 0) + this.largest;
  }

  /** @param {number} address @param {State} state */
  blockAt(address, state) {
    for (let i = countPassing(this.starts, (start) => start <= address) - 1; this.starts[i] + this.largest > address; i--) {
      const blocks = this.byStart.get(this.starts[i]) ?? [];
      const block = blocks[countPassing(blocks, ({ born }) => born <= state.moment) - 1];
      if (block && state.holds(block)) return address < block.address + block.size ? block : undefined;
    }
    return undefined;
  }

  /** The block that a cell points into. @param {number} address @param {State} state */
  targetOf(address, state) {
    const cell = state.cell(address);
    return this.isInRange(cell) ? this.blockAt(cell.number, state) : undefined;
  }

  /** The blocks that a chain of pointers from the stack leads to, the nearest first. @param {State} state */
  reachable(state) {
    /** @type {Set<Block>} */
    const reached = new Set();
    const follow = (/** @type {number} */ first, /** @type {number} */ last) => {
      for (let i = countPassing(this.pointerCells, (cell) => cell < first); this.pointerCells[i] <= last; i++) {
        const target = this.targetOf(this.pointerCells[i], state);
        if (target) reached.add(target);
      }
    };
    follow(this.program.machine.stackBase, state.sp);
    for (const block of reached) follow(block.address, block.address + block.size - 1);
    return reached;
  }
}

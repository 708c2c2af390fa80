// The heap: which block holds an address, what type a block has, and which blocks have leaked.

import { Store } from "./cells.js";
import { countPassing } from "./dom.js";
import { addTo, cellOf } from "./run.js";

/** @import { Program } from "./program.js" */
/** @import { Block, Cell, Run, State, Write } from "./run.js" */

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
    this.pointerKind = run.writes.some(({ value }) => isAddress(value)) ? "a" : "i";
    /** @type {Set<number>} */
    const cells = new Set();
    for (const write of run.blocks.length ? run.writes : []) this.notePointers(write, cells);
    /** The cells that point into the heap at some time, in order. */
    this.pointerCells = Float64Array.from(cells).sort();
  }

  /** @param {Write} write @param {Set<number>} cells */
  notePointers({ moment, address, count, value }, cells) {
    if (Array.isArray(value)) {
      if (this.pointerKind === "a" && !value.some(isAddress)) return;
      value.forEach((one, i) =>
        this.notePointers({ moment, address: address + i, count: 1, value: one, order: 0 }, cells),
      );
    } else if ((isAddress(value) || this.pointerKind === "i") && this.isInRange(cellOf(value))) {
      for (let offset = 0; offset < count; offset++) cells.add(address + offset);
      const block = this.byStart.get(cellOf(value).number)?.findLast(({ born }) => born <= moment);
      // What has just been pushed is an operand, and has no declared type.
      const isPushed = address === this.run.sp[moment] && address >= this.run.sp[moment - 1] + 1;
      if (block && !block.type && this.program.isPascal && !isPushed) this.inferType(block, address, moment);
    }
  }

  /**
   * A block has the type that the first variable to point at it is declared with.
   * @param {Block} block @param {number} pointer @param {number} moment
   */
  inferType(block, pointer, moment) {
    const type = new Store(this.program, this, this.run.at(moment)).describe(pointer)?.type;
    if (type?.shape === "pointer" && block.number) block.type = this.program.types[type.element ?? -1];
    if ((type?.shape === "string" || type?.shape === "growableArray") && !block.number) block.type = type;
  }

  /** Whether a cell holds an address in the part of the store that the heap ever takes. @param {Cell} cell */
  isInRange({ kind, number }) {
    return kind === this.pointerKind && number >= this.starts[0] && number < (this.starts.at(-1) ?? 0) + this.largest;
  }

  /** @param {number} address @param {State} state */
  blockAt(address, state) {
    for (
      let i = countPassing(this.starts, (start) => start <= address) - 1;
      this.starts[i] + this.largest > address;
      i--
    ) {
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

/** @param {Write["value"]} value */
function isAddress(value) {
  return typeof value === "string" && value[0] === "a";
}

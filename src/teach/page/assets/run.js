// The recorded run. A moment is the state after that many steps.
//
// Nothing is replayed: every cell keeps the list of its writes, so any moment is as near as any other.

import { countPassing } from "./dom.js";

/**
 * `recording.rs` documents each list.
 * @typedef {object} RunData
 * @property {Outcome} outcome
 * @property {number[]} next
 * @property {number[]} sp
 * @property {number[]} mp
 * @property {number[]} ep
 * @property {number[]} np
 * @property {number[]} topFrame
 * @property {number[]} frames
 * @property {(number | string)[]} writes
 * @property {number[]} heap
 * @property {(number | string)[]} output
 * @property {(number | string)[]} texts
 *
 * @typedef {{ kind: "finished" | "failed" | "cut", status?: number, message?: string, report?: string }} Outcome
 *
 * The kind is a type letter: i, r, b, c, a, p for a place in the code, s for part of a set, or "" if never set.
 * @typedef {{ kind: string, number: number, digits: string }} Cell
 *
 * @typedef {{ moment: number, address: number, count: number, value: number | string, order: number }} Write
 * @typedef {{ below: Frame | undefined, base: number, call: number, entry: number, depth: number }} Frame
 *
 * @typedef {object} Block
 * @property {number} address
 * @property {number} size
 * @property {number} born
 * @property {number} freed
 * @property {number} [number] Counts the variables that `new` has made. A string or a growable array has none.
 * @property {import("./program.js").Type} [type] Of the variable, or of what refers to the string or array.
 */

/** A write to more cells than this is kept by the page of the store, and not by the cell. */
const FEW_CELLS = 8;
const PAGE_SIZE = 256;

export class Run {
  /** @param {RunData} data */
  constructor(data) {
    this.outcome = data.outcome;
    this.next = data.next;
    this.sp = data.sp;
    this.last = data.next.length - 1;
    this.changing = { mp: pairs(data.mp), ep: pairs(data.ep), np: pairs(data.np), topFrame: pairs(data.topFrame) };
    this.texts = new Map(pairs(data.texts));

    /** @type {Frame[]} */
    this.frames = [];
    for (let i = 0; i < data.frames.length; i += 4) {
      const [below, base, call, entry] = [this.frames[data.frames[i]], ...data.frames.slice(i + 1, i + 4)];
      this.frames.push({ below, base, call, entry, depth: (below?.depth ?? -1) + 1 });
    }

    this.output = "";
    this.outputLengths = pairs(data.output).map(([moment, text]) => [moment, (this.output += text).length]);

    /** @type {Write[]} */
    this.writes = [];
    /** @type {Map<number, Write[]>} */
    this.writesByCell = new Map();
    /** @type {Map<number, Write[]>} */
    this.fillsByPage = new Map();
    this.readWrites(data.writes);

    /** In the order in which they were taken. @type {Block[]} */
    this.blocks = [];
    this.readHeap(data.heap);
  }

  /** @param {RunData["writes"]} list */
  readWrites(list) {
    let [moment, address] = [0, 0];
    for (let i = 0; i < list.length; i += 4) {
      moment += Number(list[i]);
      address += Number(list[i + 1]);
      const write = { moment, address, count: Number(list[i + 2]), value: list[i + 3], order: i };
      this.writes.push(write);
      const [index, unit] = write.count > FEW_CELLS ? [this.fillsByPage, PAGE_SIZE] : [this.writesByCell, 1];
      const first = Math.floor(address / unit);
      const more = Math.floor((address + write.count - 1) / unit) - first;
      for (let offset = 0; offset <= more; offset++) addTo(index, first + offset, write);
    }
  }

  /** @param {number[]} list */
  readHeap(list) {
    /** @type {Map<number, Block>} */
    const inUse = new Map();
    for (let i = 0; i < list.length; i += 3) {
      const [moment, address, size] = list.slice(i, i + 3);
      const old = inUse.get(address);
      if (old) old.freed = Math.min(old.freed, moment);
      if (size === 0) continue;
      const block = { address, size, born: moment, freed: Infinity };
      inUse.set(address, block);
      this.blocks.push(block);
    }
  }

  /** @param {number} moment */
  at(moment) {
    return new State(this, moment);
  }
}

/** The machine at one moment. */
export class State {
  /** @param {Run} run @param {number} moment */
  constructor(run, moment) {
    this.run = run;
    this.moment = moment;
    /** The index of the instruction that runs next, or -1. */
    this.next = moment === run.last && run.outcome.kind === "finished" ? -1 : run.next[moment];
    this.sp = run.sp[moment];
    this.mp = valueAt(run.changing.mp, moment);
    this.ep = valueAt(run.changing.ep, moment);
    this.np = valueAt(run.changing.np, moment);
    this.topFrame = run.frames[valueAt(run.changing.topFrame, moment)];
  }

  /** The main program's first. */
  frames() {
    const frames = [];
    for (let /** @type {Frame | undefined} */ frame = this.topFrame; frame; frame = frame.below) frames.push(frame);
    return frames.reverse();
  }

  /** The frame whose code is running. Those above it are only marked. */
  currentFrame() {
    let frame = this.topFrame;
    while (frame.entry < 0 && frame.below) frame = frame.below;
    return frame;
  }

  /** @param {number} address @returns {Write | undefined} */
  lastWrite(address) {
    const isPast = (/** @type {Write} */ write) => write.moment <= this.moment;
    const writes = this.run.writesByCell.get(address) ?? [];
    const single = writes[countPassing(writes, isPast) - 1];
    const fills = this.run.fillsByPage.get(Math.floor(address / PAGE_SIZE)) ?? [];
    for (let i = countPassing(fills, isPast) - 1; i >= 0 && fills[i].order > (single?.order ?? -1); i--) {
      if (covers(fills[i], address, 1)) return fills[i];
    }
    return single;
  }

  /** @param {number} address */
  cell(address) {
    return cellOf(this.lastWrite(address)?.value ?? "");
  }

  /** The latest writes, the last at the end. @param {number} count */
  recentWrites(count) {
    const end = countPassing(this.run.writes, (write) => write.moment <= this.moment);
    return this.run.writes.slice(Math.max(end - count, 0), end);
  }

  /** What the step that led here wrote. */
  changes() {
    const upTo = (/** @type {number} */ moment) => countPassing(this.run.writes, (write) => write.moment <= moment);
    return this.moment === 0 ? [] : this.run.writes.slice(upTo(this.moment - 1), upTo(this.moment));
  }

  /** @param {Block} block */
  holds(block) {
    return block.born <= this.moment && this.moment < block.freed;
  }

  /** How much of the run's output has been written. */
  outputLength() {
    return valueAt(this.run.outputLengths, this.moment);
  }
}

/** @param {number | string} value @returns {Cell} */
export function cellOf(value) {
  if (typeof value === "number") return { kind: "i", number: value, digits: String(value) };
  return { kind: value.slice(0, 1), number: value ? Number(value.slice(1)) : NaN, digits: value.slice(1) };
}

/** Whether a write touches some cells. @param {Write} write @param {number} address @param {number} count */
export function covers(write, address, count) {
  return write.address < address + count && address < write.address + write.count;
}

/** @template K, V @param {Map<K, V[]>} lists @param {K} key @param {V} value */
export function addTo(lists, key, value) {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** @template T @param {(number | T)[]} list */
function pairs(list) {
  return Array.from({ length: list.length / 2 }, (_, i) => /** @type {[number, T]} */ ([list[2 * i], list[2 * i + 1]]));
}

/** @param {number[][]} changes Moments with their values. @param {number} moment */
function valueAt(changes, moment) {
  return changes[countPassing(changes, (change) => change[0] <= moment) - 1]?.[1] ?? 0;
}

// The recorded run. A moment is the state after that many steps.
//
// Nothing is replayed: every cell keeps the list of its writes, so any moment is as near as any other.

import { countPassing, countWhile } from "./dom.js";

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
 * @property {(Value | [number])[]} writes
 * @property {Value[][]} rows
 * @property {number[]} heap
 * @property {(number | string)[]} output
 * @property {(number | string)[]} texts
 *
 * @typedef {{ kind: "finished" | "failed" | "cut", status?: number, message?: string, report?: string }} Outcome
 *
 * The kind is a type letter: i, r, b, c, a, p for a place in the code, s for part of a set, or "" if never set.
 * @typedef {{ kind: string, number: number, digits: string }} Cell
 *
 * @typedef {number | string} Value A cell as the recording has it.
 * @typedef {{ moment: number, address: number, count: number, value: Value | Value[], order: number }} Write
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
const PAGE_SIZE = 64;

export class Run {
  /** @param {RunData} data */
  constructor(data) {
    this.outcome = data.outcome;
    this.next = data.next;
    this.sp = data.sp;
    this.last = data.next.length - 1;
    this.changing = { mp: data.mp, ep: data.ep, np: data.np, topFrame: data.topFrame };

    /** @type {Map<number, string>} */
    this.texts = new Map();
    for (let i = 0; i < data.texts.length; i += 2) this.texts.set(Number(data.texts[i]), String(data.texts[i + 1]));

    /** @type {Frame[]} */
    this.frames = [];
    for (let i = 0, list = data.frames; i < list.length; i += 4) {
      const below = list[i] < 0 ? undefined : this.frames[list[i]];
      this.frames.push({
        below,
        base: list[i + 1],
        call: list[i + 2],
        entry: list[i + 3],
        depth: (below?.depth ?? -1) + 1,
      });
    }

    this.output = "";
    this.outputLengths = data.output.map((item, i) => (i % 2 ? (this.output += item).length : Number(item)));

    /** @type {Write[]} */
    this.writes = [];
    /** @type {Map<number, Write[]>} */
    this.writesByCell = new Map();
    /** @type {Map<number, Write[]>} */
    this.writesByPage = new Map();
    this.readWrites(data);

    /** In the order in which they were taken. @type {Block[]} */
    this.blocks = [];
    this.readHeap(data.heap);
  }

  /** @param {RunData} data */
  readWrites({ writes: list, rows }) {
    let moment = 0;
    let address = 0;
    for (let i = 0; i < list.length; i += 4) {
      moment += Number(list[i]);
      address += Number(list[i + 1]);
      const count = Number(list[i + 2]);
      const value = list[i + 3];
      const write = { moment, address, count, value: Array.isArray(value) ? rows[value[0]] : value, order: i };
      this.writes.push(write);
      const index = count > FEW_CELLS ? this.writesByPage : this.writesByCell;
      const unit = count > FEW_CELLS ? PAGE_SIZE : 1;
      const first = Math.floor(address / unit);
      const more = Math.floor((address + count - 1) / unit) - first;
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
    const bulk = this.run.writesByPage.get(Math.floor(address / PAGE_SIZE)) ?? [];
    for (let i = countPassing(bulk, isPast) - 1; i >= 0 && bulk[i].order > (single?.order ?? -1); i--) {
      if (covers(bulk[i], address, 1)) return bulk[i];
    }
    return single;
  }

  /** @param {number} address */
  cell(address) {
    const write = this.lastWrite(address);
    return cellOf(write ? writtenAt(write, address) : "");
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

/** @param {Value} value @returns {Cell} */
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

/** What a write put into one of its cells. @param {Write} write @param {number} address */
function writtenAt({ address: first, value }, address) {
  return Array.isArray(value) ? value[address - first] : value;
}

/** @param {number[]} changes Moments in order, each followed by its value. @param {number} moment */
export function valueAt(changes, moment) {
  const passed = countWhile(changes.length / 2, (position) => changes[2 * position] <= moment);
  return changes[2 * passed - 1] ?? 0;
}

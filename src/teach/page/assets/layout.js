// What the picture of the store shows: boxes of rows, with whatever is too large folded away.

import { addressText, plainCells, positionAt } from "./cells.js";
import { counted } from "./dom.js";
import { covers } from "./run.js";

/** @import { Piece, Store } from "./cells.js" */
/** @import { Block, Frame, Write } from "./run.js" */

/**
 * @typedef {object} Row
 * @property {number} address
 * @property {number} size
 * @property {string} name
 * @property {string} role
 * @property {string} value
 * @property {boolean} isChanged
 * @property {string} [fold] The key that unfolds it, if it stands for rows that are not shown.
 * @property {"static" | "dynamic" | "pointer"} [arrow]
 * @property {number} [target] The address that the arrow leads to.
 *
 * @typedef {object} Box A frame, a heap block, or a fold that stands for several.
 * @property {"frame" | "current" | "marked" | "block" | "leaked" | "fold"} kind
 * @property {string} title
 * @property {string} note
 * @property {Row[]} rows
 * @property {string} [fold]
 * @property {number} [base] Where a frame starts, if its first cell is not shown.
 */

/** How many parts, frames and blocks are shown before the rest is folded. */
const MOST_PARTS = 10;
const MOST_FRAMES = 9;
const MOST_BLOCKS = 12;

/** How many frames at the top of the stack are always shown in full. */
const FULL_FRAMES = 2;

/** How many more a click on a fold shows. */
const UNFOLD = 24;

export class Layout {
  /** @param {Store} store @param {Map<string, number>} unfolded How often each fold has been clicked. */
  constructor(store, unfolded) {
    this.store = store;
    this.state = store.state;
    this.unfolded = unfolded;
    this.changes = this.state.changes();
    const top = this.state.cell(this.state.sp);
    const written = this.state
      .recentWrites(2000)
      .filter(({ count }) => count === 1)
      .map(({ address }) => address);
    /** The cells that a fold should not hide, the most wanted first. */
    this.wanted = [...new Set([...(top.kind === "a" ? [top.number] : []), ...written.reverse()])];
    /** For a cell on the stack, the latest moment at which it was the top. @type {Map<number, number>} */
    this.lastOnTop = new Map();
    this.scan = { moment: this.state.moment, lowest: Infinity };

    this.stack = this.stackBoxes();
    this.heap = [...this.heapBoxes(), ...this.strayBoxes()];
  }

  /** @param {string} key */
  extra(key) {
    return UNFOLD * (this.unfolded.get(key) ?? 0);
  }

  stackBoxes() {
    const frames = this.state.frames();
    const current = this.state.currentFrame();
    const firstRecent = frames.length - (MOST_FRAMES - 2) - this.extra("frames");
    const shown = new Set([0, 1]);
    for (let i = frames.length - 1; i >= Math.max(firstRecent - (firstRecent === 3 ? 1 : 0), 0); i--) shown.add(i);
    for (const i of shown) {
      const link =
        i > 0 && i < frames.length
          ? this.state.cell(frames[i].base + this.store.program.machine.staticLink)
          : undefined;
      const owner = link && shown.size < 3 * MOST_FRAMES ? this.store.frameAt(link.number) : undefined;
      if (owner) shown.add(owner.depth);
    }
    const boxes = (/** @type {number} */ i) => {
      // On UCO's machine the main program is itself called, and nothing lies below its frame.
      if (frames[i + 1]?.base === frames[i].base) return [];
      const box = this.frameBox(frames[i], (frames[i + 1]?.base ?? Infinity) - 1, frames[i] === current);
      const isWaiting = i > 0 && i < frames.length - FULL_FRAMES && i < current.depth;
      return [isWaiting && !this.unfolded.has("waiting") ? this.abridged(box, frames[i]) : box];
    };
    return withFolds(frames.length, shown, boxes, (from, to) => foldBox(counted(to - from, "more frame"), "frames"));
  }

  /**
   * A frame with only its links and variables, so that a chain of calls fits the pane.
   * @param {Box} box @param {Frame} frame
   */
  abridged(box, frame) {
    const matters = (/** @type {Row} */ { role, value, arrow, isChanged }) => {
      if (arrow || isChanged) return true;
      if (role === "operand") return !this.store.program.isPascal;
      return role === "result" ? value !== "?" : role !== "header" && role !== "temporary";
    };
    const rows = box.rows.filter(matters);
    const hidden = box.rows.length - rows.length;
    return hidden > 0 ? { ...box, rows, base: frame.base, note: `⋯ ${hidden} more cells`, fold: "waiting" } : box;
  }

  /**
   * @param {Frame} frame
   * @param {number} limit Its highest possible address. @param {boolean} isCurrent @returns {Box}
   */
  frameBox(frame, limit, isCurrent) {
    const { store } = this;
    const [routine, top] = [store.routineOf(frame), Math.min(limit, this.state.sp)];
    let address = frame.below || routine ? frame.base : store.program.machine.stackBase;
    /** @type {Row[]} */
    const rows = [];
    const addUnnamedBefore = (/** @type {number} */ end) => {
      const staticEnd = Math.min(Math.max(frame.base + (routine?.size ?? 0), address), end);
      for (const [last, role] of /** @type {const} */ ([
        [staticEnd, "temporary"],
        [end, "operand"],
      ])) {
        const cells = { address, size: last - address, name: "", role };
        if (cells.size > 0) rows.push(...this.rowsOf({ ...cells, parts: plainCells(cells) }));
        address = Math.max(address, last);
      }
    };
    for (const piece of store.piecesOf(frame)) {
      if (piece.address < address || piece.address > top) continue;
      addUnnamedBefore(piece.address);
      rows.push(...this.rowsOf(piece));
      address = piece.address + piece.size;
    }
    addUnnamedBefore(top + 1);
    if (frame.below) this.markLinks(frame, rows);
    const kind = frame.entry < 0 ? "marked" : isCurrent ? "current" : "frame";
    const note = frame.entry < 0 ? "being prepared" : routine?.isLibrary ? "library" : isCurrent ? "running" : "";
    return { kind, title: store.nameOf(frame), note, rows };
  }

  /** @param {Frame} frame @param {Row[]} rows */
  markLinks(frame, rows) {
    const { staticLink, dynamicLink } = this.store.program.machine;
    for (const row of rows.filter(({ role }) => role === "header")) {
      const [offset, { number }] = [row.address - frame.base, this.state.cell(row.address)];
      if (offset !== staticLink && offset !== dynamicLink) continue;
      Object.assign(row, { arrow: offset === staticLink ? "static" : "dynamic", target: number });
    }
  }

  heapBoxes() {
    const { heap } = this.store;
    const reached = heap.reachable(this.state);
    // A string that nothing refers to is not leaked: the machine collects it.
    const blocks = this.state.run.blocks.filter(
      (block) => this.state.holds(block) && (block.number || reached.has(block)),
    );
    const most = MOST_BLOCKS + this.extra("blocks");
    const touched = this.wanted
      .slice(0, 40)
      .flatMap((address) => heap.blockAt(address, this.state) ?? [])
      .slice(0, 3);
    const leaked = blocks.filter((block) => !reached.has(block));
    const chosen = new Set(
      [...new Set([...touched, ...leaked.slice(-2), ...[...reached].slice(0, most), ...leaked.slice(-most)])].slice(
        0,
        most,
      ),
    );
    const shown = new Set(blocks.flatMap((block, i) => (chosen.has(block) ? [i] : [])));
    const fold = (/** @type {number} */ from, /** @type {number} */ to) => {
      const lost = blocks.slice(from, to).filter((block) => !reached.has(block)).length;
      return foldBox(lost ? `${to - from} more, ${lost} leaked` : counted(to - from, "more block"), "blocks");
    };
    return withFolds(blocks.length, shown, (i) => [this.blockBox(blocks[i], reached.has(blocks[i]))], fold);
  }

  /** @param {Block} block @param {boolean} isReached @returns {Box} */
  blockBox(block, isReached) {
    const rows = this.rowsOf({ ...this.store.pieceOf(block), name: "" });
    for (const row of rows) row.name = row.name.replace(/^\./, "");
    const title = [block.number ? `#${block.number}` : "", block.type?.name ?? (block.number ? "" : "string")]
      .join(" ")
      .trim();
    return { kind: isReached ? "block" : "leaked", title, note: isReached ? "" : "leaked", rows };
  }

  /** Cells that a listing has written outside the stack and the heap. @returns {Box[]} */
  strayBoxes() {
    const rows = strayCells(this.store)
      .filter((address) => address > this.state.sp || address < this.store.program.machine.stackBase)
      .filter((address) => this.state.lastWrite(address))
      .sort((one, other) => (this.state.lastWrite(other)?.moment ?? 0) - (this.state.lastWrite(one)?.moment ?? 0))
      .slice(0, 2 * MOST_PARTS)
      .sort((one, other) => one - other)
      .map((address) => this.row({ address, size: 1, name: "", role: "variable" }));
    return rows.length ? [{ kind: "block", title: "other cells", note: "", rows }] : [];
  }

  /** @param {Piece} piece @param {boolean} isTight Whether it is one of many. @returns {Row[]} */
  rowsOf(piece, isTight = false) {
    const parts = this.store.partsOf(piece);
    const isText = piece.type?.shape === "array" && this.store.elementType(piece.type).shape === "character";
    const key = `${piece.address}+${piece.size}`;
    if (!parts || (isText && piece.size > 4 && !this.unfolded.has(key)))
      return [{ ...this.row(piece), fold: parts && key }];

    const isList = ["record", "descriptor", "file"].includes(piece.type?.shape ?? "");
    const isOperands = piece.role === "operand";
    const room = (isTight ? 4 : isOperands ? 2 * MOST_PARTS : MOST_PARTS) * (isList ? 2 : 1) + this.extra(key);
    const wanted = this.wanted.filter((address) => address >= piece.address && address < piece.address + piece.size);
    const shown = new Set(
      wanted
        .slice(0, 2)
        .map((address) => positionAt(parts, address))
        .filter((i) => i >= 0),
    );
    const isWide = parts.count > 0 && this.store.partsOf(parts.at(0)) !== undefined;
    const fits = (isList || !isWide ? parts.count : piece.size) <= room || parts.count <= 2;
    const [head, tail] = fits ? [parts.count, 0] : isOperands ? [2, MOST_PARTS] : [isWide || isTight ? 1 : 3, 1];
    for (let i = 0; i < Math.min(head + this.extra(key), parts.count); i++) shown.add(i);
    for (let i = Math.max(parts.count - tail, 0); i < parts.count; i++) shown.add(i);
    /** @type {(from: number, to: number) => Row} */
    const fold = (from, to) => {
      const [first, last] = [parts.at(from), parts.at(to - 1)];
      const [address, size] = [first.address, last.address + last.size - first.address];
      const name = `⋯ ${counted(size, "more cell")}`;
      return { address, size, name, role: "fold", value: "", isChanged: this.isChanged(address, size), fold: key };
    };
    return withFolds(parts.count, shown, (i) => this.rowsOf(parts.at(i), isTight || (!fits && !isList)), fold);
  }

  /** @param {Piece} piece @returns {Row} */
  row(piece) {
    const { store, state } = this;
    const { address, size, role } = piece;
    const cell = state.cell(address);
    /** @type {Row} */
    const row = {
      address,
      size,
      name: piece.name,
      role,
      value: store.valueText(piece),
      isChanged: this.isChanged(address, size),
    };
    if (role === "header" && size > 1) row.value = "";
    if (role === "operand") row.name = this.operandName(address);
    if (role === "operand" && !row.name && store.program.isPascal)
      Object.assign(row, { name: "operand", role: "temporary" });
    if (piece.referent && cell.kind) {
      row.name += ` → ${store.describe(cell.number, piece.referent)?.name || addressText(cell.number)}`;
    }
    if (role === "header" || (role === "descriptor" && cell.kind !== "a")) return row;
    const target = store.heap.targetOf(address, state);
    if (target && (cell.kind === "a" || target.address === cell.number)) {
      Object.assign(row, { arrow: "pointer", target: cell.number });
    } else if (piece.type?.shape === "pointer" && store.heap.isInRange(cell)) {
      row.value = "dangling";
    }
    return row;
  }

  /** @param {number} address @param {number} size */
  isChanged(address, size) {
    return this.changes.some((write) => covers(write, address, size));
  }

  /** The expression that a cell on the stack holds the value or the address of. @param {number} address */
  operandName(address) {
    const { program } = this.store;
    const { run } = this.state;
    for (const { scan } = this; scan.lowest > address && scan.moment >= 0 && program.steps.length; scan.moment--) {
      if (run.sp[scan.moment] >= scan.lowest) continue;
      scan.lowest = run.sp[scan.moment];
      this.lastOnTop.set(scan.lowest, scan.moment);
    }
    const step = program.valueSteps.get(run.next[this.lastOnTop.get(address) ?? -1]);
    if (!step) return "";
    return step.scheme === "code_R" ? program.quote(step) : `@${program.quote(step)}`;
  }
}

/** @type {number[] | undefined} */
let knownStrayCells;

/** The cells that were ever written while they were neither on the stack nor in the heap. @param {Store} store */
function strayCells({ program, heap, state: { run } }) {
  const isStray = (/** @type {Write} */ { address, moment }) => {
    const top = Math.max(run.sp[moment], run.sp[moment - 1] ?? -Infinity);
    return (address > top || address < program.machine.stackBase) && !heap.blockAt(address, run.at(moment));
  };
  const addresses = (/** @type {Write} */ { address, count }) =>
    Array.from({ length: Math.min(count, 2 * MOST_PARTS) }, (_, i) => address + i);
  knownStrayCells ??= program.isPascal ? [] : [...new Set(run.writes.filter(isStray).flatMap(addresses))];
  return knownStrayCells;
}

/** Whether the picture ever needs a second column. @param {Store} store */
export function hasSecondColumn(store) {
  return store.state.run.blocks.length > 0 || strayCells(store).length > 0;
}

/**
 * Some of a list's items, with one fold for each gap between them.
 * @template T
 * @param {number} count @param {Set<number>} shown
 * @param {(position: number) => T[]} item @param {(from: number, to: number) => T} fold
 */
function withFolds(count, shown, item, fold) {
  /** @type {T[]} */
  const result = [];
  let next = 0;
  for (const position of [...[...shown].filter((i) => i < count).sort((one, other) => one - other), count]) {
    if (position > next) result.push(fold(next, position));
    if (position < count) result.push(...item(position));
    next = position + 1;
  }
  return result;
}

/** @param {string} title @param {string} key @returns {Box} */
function foldBox(title, key) {
  return { kind: "fold", title: `⋯ ${title}`, note: "", rows: [], fold: key };
}

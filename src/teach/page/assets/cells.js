// What the cells of the store mean: which variable each belongs to, and its value in Pascal's notation.

import { countWhile } from "./dom.js";

/** @import { Program, Type } from "./program.js" */
/** @import { Block, Cell, Frame, State } from "./run.js" */
/** @import { Heap } from "./heap.js" */

/**
 * Cells that belong together: a variable, or a part of one.
 * @typedef {object} Piece
 * @property {number} address
 * @property {number} size
 * @property {string} name
 * @property {string} role
 * @property {Type} [type]
 * @property {Type} [referent] For a `var` parameter, the type of the variable that it stands for.
 * @property {Parts} [parts] For cells that no type describes, such as the elements behind a descriptor.
 *
 * Parts are made on demand, since an array may have millions.
 * @typedef {{ count: number, at: (position: number) => Piece }} Parts
 */

/** How many characters of a string are read. */
const LONGEST_STRING = 80;

/** The store at one moment, seen through the program's names and types. */
export class Store {
  /** @param {Program} program @param {Heap} heap @param {State} state */
  constructor(program, heap, state) {
    this.program = program;
    this.heap = heap;
    this.state = state;
  }

  /** @param {Frame} frame */
  routineOf(frame) {
    return this.program.routines.get(frame.entry);
  }

  /** @param {Frame} frame */
  nameOf(frame) {
    if (frame.entry < 0) return "next call";
    const { labels, address } = this.program.code[frame.entry] ?? { labels: [], address: 0 };
    return this.routineOf(frame)?.name ?? (frame.below ? (labels.at(-1) ?? `routine at ${address}`) : "main program");
  }

  /** A frame's header, its variables and the elements of its arrays with run-time bounds. @param {Frame} frame */
  piecesOf(frame) {
    const { machine, types } = this.program;
    const routine = this.routineOf(frame);
    /** @type {Piece[]} */
    const pieces = (routine?.variables ?? []).map(({ name, offset, type, role, isReference }) => {
      const address = frame.base + offset;
      if (isReference) return { address, size: 1, name, role, referent: types[type] };
      return { address, size: types[type].size, name: role === "result" ? "result" : name, role, type: types[type] };
    });
    const elements = pieces
      .filter((piece) => piece.type?.shape === "descriptor")
      .map((piece) => this.elementsBehind(piece));
    pieces.push(...elements.filter(({ address, size }) => size > 0 && address >= frame.base + (routine?.size ?? 0)));
    if (frame.below) {
      const header = machine.header.map((name, offset) => ({
        address: frame.base + offset,
        size: 1,
        name,
        role: "header",
      }));
      pieces.push(...header.filter((cell) => !pieces.some((piece) => piece.address === cell.address)));
    } else if (routine) {
      pieces.push({ address: frame.base, size: machine.header.length, name: "unused header", role: "header" });
    }
    return pieces.filter((piece) => piece.size > 0).sort((one, other) => one.address - other.address);
  }

  /** @param {Piece} descriptor @returns {Piece} */
  elementsBehind({ address, name, type }) {
    const number = (/** @type {number} */ offset) => this.state.cell(address + offset).number || 0;
    const dimensions = (type?.indexes ?? []).map((index, j) => ({
      index,
      low: number(3 + 2 * j),
      high: number(4 + 2 * j),
    }));
    const elements = { address: number(0) + number(2), size: number(1), name, role: "variable" };
    return { ...elements, parts: this.elements(elements, this.elementType(type), dimensions) };
  }

  /** @param {Block} block @returns {Piece} */
  pieceOf({ address, size, type, number }) {
    const whole = { address, size, name: number ? `#${number}` : "", role: "variable" };
    if (type && number) return { ...whole, type };
    if (!type) return { ...whole, parts: plainCells(whole) };
    const length = { address, size: 1, name: "length", role: "header" };
    const count = Math.min(this.state.cell(address).number || 0, size - 1);
    /** @type {Piece} */
    const elements = { ...whole, address: address + 1, size: count };
    if (type.shape === "string") {
      elements.type = { name: type.name, size: count, shape: "characters" };
    } else {
      const element = this.elementType(type);
      elements.size = count * element.size;
      elements.parts = this.elements(elements, element, [{ index: -1, low: 0, high: count - 1 }]);
    }
    return { ...whole, parts: listed(count > 0 ? [length, elements] : [length]) };
  }

  /** The fields, elements or descriptor cells of a piece. @param {Piece} piece @returns {Parts | undefined} */
  partsOf(piece) {
    const { address, name, role, type } = piece;
    const cell = (/** @type {string} */ part, /** @type {number} */ offset) => {
      return { address: address + offset, size: 1, name: `${name}: ${part}`, role: "descriptor" };
    };
    switch (type?.shape) {
      case "array": {
        const [element, low] = [this.elementType(type), type.low ?? 0];
        const high = low + type.size / Math.max(element.size, 1) - 1;
        return this.elements(piece, element, [{ index: type.indexes?.[0] ?? -1, low, high }]);
      }
      case "record":
        return listed(this.fields(piece, type));
      case "descriptor": {
        const dimensions = (type.indexes ?? []).map((_, j) => j + 1);
        const bounds = dimensions.flatMap((j) => [`low ${j}`, `high ${j}`]);
        const extents = dimensions.slice(1).map((j) => `extent ${j}`);
        return listed(["fictitious start", "size", "subtracted part", ...bounds, ...extents].map(cell));
      }
      case "routine":
        return type.size === 2 ? listed(["code", "static link"].map(cell)) : undefined;
      case "file": {
        const buffer = {
          address: address + 1,
          size: type.size - 1,
          name: `${name}^`,
          role,
          type: this.elementType(type),
        };
        return listed([cell("file", 0), buffer]);
      }
      default:
        return piece.parts;
    }
  }

  /**
   * @param {Piece} array @param {Type} type Of an element.
   * @param {{ index: number, low: number, high: number }[]} dimensions @returns {Parts}
   */
  elements({ address, size, name, role }, type, dimensions) {
    const at = (/** @type {number} */ position) => {
      let rest = position;
      const indexes = dimensions.toReversed().map(({ index, low, high }) => {
        const extent = Math.max(high - low + 1, 1);
        const number = low + (rest % extent);
        rest = Math.floor(rest / extent);
        return scalarText({ kind: "i", number, digits: String(number) }, this.program.types[index]);
      });
      const opening = name.endsWith("]") ? `${name.slice(0, -1)},` : `${name}[`;
      const elementName = `${opening}${indexes.reverse().join(",")}]`;
      return { address: address + position * type.size, size: type.size, name: elementName, role, type };
    };
    return { count: type.size > 0 ? Math.floor(size / type.size) : 0, at };
  }

  /** Where variants overlap, the field whose type fits what the cell holds. @param {Piece} record @param {Type} type */
  fields({ address, name, role }, type) {
    /** @type {Piece[]} */
    const pieces = [];
    let end = 0;
    for (const offset of [...new Set(type.fields?.map((field) => field.offset))].sort((one, other) => one - other)) {
      const starting = (type.fields ?? []).filter(
        (field) => field.offset === offset && this.program.types[field.type].size,
      );
      const shape = SHAPE_OF_KIND[this.state.cell(address + offset).kind];
      const field = starting.find((field) => this.program.types[field.type].shape === shape) ?? starting[0];
      if (!field || offset < end) continue;
      const alike = starting.filter(
        (other) => this.program.types[other.type].shape === this.program.types[field.type].shape,
      );
      const fieldType = this.program.types[field.type];
      const fieldName = `${name}.${alike.map((other) => other.name).join("|")}`;
      pieces.push({ address: address + offset, size: fieldType.size, name: fieldName, role, type: fieldType });
      end = offset + fieldType.size;
    }
    return pieces;
  }

  /** @param {Type | undefined} type @returns {Type} */
  elementType(type) {
    return this.program.types[type?.element ?? -1] ?? { name: "", size: 1, shape: "" };
  }

  /**
   * The variable, field or element that holds an address.
   * @param {number} address @param {Type} [type] Stops at a part of this type, and else at the smallest.
   * @returns {Piece | undefined}
   */
  describe(address, type) {
    const block = this.heap.blockAt(address, this.state);
    const frame = block ? undefined : this.frameAt(address);
    let piece = partAt(listed(block ? [this.pieceOf(block)] : frame ? this.piecesOf(frame) : []), address);
    while (piece && !(type && piece.type === type)) {
      const part = partAt(this.partsOf(piece), address);
      if (!part) break;
      piece = part;
    }
    return piece;
  }

  /** @param {number} address */
  frameAt(address) {
    if (address > this.state.sp) return undefined;
    // Global variables are the common case, and would be at the far end of the chain.
    const main = this.state.run.frames[0];
    if (address >= main.base && address < main.base + (this.routineOf(main)?.size ?? 0)) return main;
    let /** @type {Frame | undefined} */ frame = this.state.topFrame;
    while (frame && frame.base > address) frame = frame.below;
    return frame;
  }

  /** The value of a piece that is shown in one row. @param {Piece} piece @returns {string} */
  valueText({ address, size, type }) {
    const cell = this.state.cell(address);
    switch (cell.kind && type?.shape) {
      case "shortString":
        return this.stringText(address + 1, Math.min(cell.number, size - 1));
      case "characters":
      case "array":
        return this.stringText(address, size);
      case "string": {
        const constant = this.state.run.texts.get(cell.number);
        if (constant !== undefined) return String(constant);
        return this.stringText(cell.number + 1, cell.number === 0 ? 0 : this.state.cell(cell.number).number);
      }
      case "set":
        return this.setText(address, size, this.elementType(type));
      case "character":
        return cell.number > 127 && this.program.codePage ? this.stringText(address, 1) : scalarText(cell, type);
      default:
        return scalarText(cell, type);
    }
  }

  /** @param {number} address @param {number} length */
  stringText(address, length) {
    const count = Math.min(Math.max(length || 0, 0), LONGEST_STRING);
    const bytes = Uint8Array.from({ length: count }, (_, offset) => this.state.cell(address + offset).number);
    const { codePage } = this.program;
    const text = codePage ? Array.from(bytes, (byte) => codePage[byte]).join("") : new TextDecoder().decode(bytes);
    return `'${text.replace(/\p{Cc}/gu, "·")}${length > count ? "…" : ""}'`;
  }

  /** @param {number} address @param {number} size @param {Type} type */
  setText(address, size, type) {
    /** @type {number[][]} */
    const ranges = [];
    for (let offset = 0; offset < size; offset++) {
      const { kind, digits } = this.state.cell(address + offset);
      const bits = kind === "s" || kind === "i" ? BigInt(digits) : 0n;
      for (let bit = 0; bit < 64; bit++) {
        if (!((bits >> BigInt(bit)) & 1n)) continue;
        const [member, last] = [64 * offset + bit, ranges.at(-1)];
        if (last?.at(-1) === member - 1) last[1] = member;
        else ranges.push([member]);
      }
    }
    const text = (/** @type {number} */ number) => scalarText({ kind: "i", number, digits: String(number) }, type);
    return `[${ranges.map((range) => range.map(text).join("..")).join(",")}]`;
  }
}

/** @type {Record<string, string>} */
const SHAPE_OF_KIND = { i: "integer", r: "real", b: "boolean", c: "character", a: "pointer", s: "set" };

/** One cell, as its declared type or else its own type letter would have it. @param {Cell} cell @param {Type} [type] */
export function scalarText({ kind, number, digits }, type) {
  if (kind === "") return "?";
  if (kind === "r") return digits;
  switch (type?.shape || SHAPE_OF_KIND[kind]) {
    case "real":
      return number === 0 ? "0.0" : digits;
    case "boolean":
      return number ? "true" : "false";
    case "character":
      return number >= 32 && number < 127 ? `'${String.fromCharCode(number)}'` : `#${digits}`;
    case "enumeration":
      return type?.names?.[number] ?? digits;
    case "pointer":
    case "growableArray":
      return number === 0 && type ? "nil" : addressText(number);
    case "set":
      return `$${BigInt(digits).toString(16).toUpperCase()}`;
    default:
      return digits;
  }
}

/**
 * The heap lies at the far end of a large store, where the last digits tell addresses apart.
 * @param {number} address
 */
export function addressText(address) {
  return address >= 1e7 ? `…${String(address).slice(-4)}` : String(address);
}

/** Cells with no name. @param {Piece} piece @returns {Parts} */
export function plainCells({ address, size, role }) {
  return { count: size, at: (position) => ({ address: address + position, size: 1, name: "", role }) };
}

/** @param {Piece[]} pieces @returns {Parts} */
function listed(pieces) {
  return { count: pieces.length, at: (position) => pieces[position] };
}

/** The position of the part that holds an address, or -1. @param {Parts} parts @param {number} address */
export function positionAt(parts, address) {
  const position = countWhile(parts.count, (position) => parts.at(position).address <= address) - 1;
  return position >= 0 && address < parts.at(position).address + parts.at(position).size ? position : -1;
}

/** @param {Parts | undefined} parts @param {number} address */
function partAt(parts, address) {
  const position = parts ? positionAt(parts, address) : -1;
  return position < 0 ? undefined : parts?.at(position);
}

// Draws the store as SVG: the stack on the left with its links, the heap on the right.

import { addressText } from "./cells.js";
import { counted, shorten, svg } from "./dom.js";
import { addTo } from "./run.js";

/** @import { Box, Layout, Row } from "./layout.js" */
/** @typedef {{ row: Row, y: number, column: Column }} Placed */
/** @typedef {{ x: number, width: number, valueWidth: number }} Column */
/** @typedef {ReturnType<typeof drawColumn>} Drawn */

const ROW_HEIGHT = 18;
const TITLE_HEIGHT = 21;
const BOX_GAP = 7;
const CHARACTER_WIDTH = 7.25;
const ADDRESS_WIDTH = 39;
const TAG_WIDTH = 27;

export class Picture {
  /** @param {boolean} hasHeap */
  constructor(hasHeap) {
    this.hasHeap = hasHeap;
    this.width = hasHeap ? 540 : 420;
    /** @type {Column} */
    this.stackColumn = { x: 50, width: hasHeap ? 222 : 290, valueWidth: hasHeap ? 62 : 84 };
    /** @type {Column} */
    this.heapColumn = { x: 340, width: 166, valueWidth: 62 };
  }

  /**
   * @param {Layout} layout
   * @param {number} viewHeight How much of the picture the pane shows. The heap stays within sight of SP.
   */
  draw(layout, viewHeight) {
    const stackHeight = heightOf(layout.stack) + 2 * ROW_HEIGHT;
    const heapTop = Math.max(0, stackHeight - Math.max(heightOf(layout.heap) + 2 * ROW_HEIGHT, viewHeight));
    const stack = drawColumn(layout.stack, this.stackColumn, BOX_GAP);
    const heap = drawColumn(layout.heap, this.heapColumn, heapTop + BOX_GAP);
    const placed = [...stack.placed, ...heap.placed];
    const height = Math.max(stackHeight, heap.bottom + ROW_HEIGHT + BOX_GAP);
    const arrows = [...drawLinks(stack.placed), ...drawPointers(placed, heap.placed)];
    const tags = this.drawRegisters(layout, stack, heap);
    const attributes = {
      class: "picture",
      viewBox: `0 0 ${this.width} ${height}`,
      role: "img",
      "aria-label": "The store",
    };
    return svg("svg", attributes, [...stack.boxes, ...heap.boxes, ...arrows, ...tags]);
  }

  /**
   * Tags beside the cells that SP, MP, EP and NP point at. A cell that is in no box is drawn below its column.
   * @param {Layout} layout @param {Drawn} stack @param {Drawn} heap
   */
  drawRegisters({ state, store }, stack, heap) {
    const [, sp, mp, ep, np] = store.program.machine.registers;
    const registers = [
      { name: sp, address: state.sp, drawn: stack },
      { name: mp, address: state.mp, drawn: stack },
      // Before `sep`, EP is still the caller's. A listing may never set it.
      {
        name: state.ep > state.mp && ep,
        address: state.ep,
        drawn: stack,
        room: state.ep > state.sp && `room for ${counted(state.ep - state.sp, "operand")}`,
      },
      {
        name: heap.placed.length > 0 && state.run.blocks.length > 0 && np,
        address: state.np,
        drawn: heap,
        room: "end of the heap",
      },
    ];
    /** @type {Map<Placed, string[]>} */
    const tags = new Map();
    const rooms = registers.flatMap(({ name, address, drawn, room }) => {
      const at = placedAt(drawn.placed, address);
      if (name && at) addTo(tags, at, name);
      if (!name || at || !room) return [];
      const [{ x, width }, y] = [drawn.column, drawn.bottom - BOX_GAP + 3 + ROW_HEIGHT / 2];
      tags.set({ row: blankRow(address), y, column: drawn.column }, [name]);
      return [
        svg("rect", { class: "room", x, y: y - ROW_HEIGHT / 2, width, height: ROW_HEIGHT, rx: 3 }),
        label("address", x + ADDRESS_WIDTH - 4, y, addressText(address)),
        label("name header", x + ADDRESS_WIDTH + 2, y, room),
      ];
    });
    return [...rooms, ...[...tags].flatMap(([at, names]) => names.map((name, i) => drawTag(name, at, i)))];
  }

  /** What the kinds of arrow and of cell mean. */
  legend() {
    const items = [
      ["static", "static link"],
      ["dynamic", "dynamic link"],
      ...(this.hasHeap ? [["pointer", "pointer"]] : []),
    ];
    let x = 12;
    const parts = items.flatMap(([kind, text]) => {
      const start = x;
      x += 50 + 6.2 * text.length;
      return [arrow(kind, `M${start} 12H${start + 22}`, start + 28, 12, 1), label("legend", start + 34, 12, text)];
    });
    parts.push(
      svg("rect", { class: "cell changed", x, y: 5, width: 24, height: 14 }),
      label("legend", x + 30, 12, "just written"),
    );
    return svg("svg", { class: "picture", viewBox: `0 0 ${this.width} 24`, "aria-hidden": "true" }, parts);
  }
}

/** @param {number} address @returns {Row} */
function blankRow(address) {
  return { address, size: 1, name: "", role: "", value: "", isChanged: false };
}

/** @param {Box[]} boxes */
function heightOf(boxes) {
  return boxes.reduce((sum, box) => sum + TITLE_HEIGHT + box.rows.length * ROW_HEIGHT + BOX_GAP, 0);
}

/** @param {Box[]} boxes @param {Column} column @param {number} top */
function drawColumn(boxes, column, top) {
  const { x, width } = column;
  /** @type {Placed[]} */
  const placed = [];
  let y = top;
  const groups = boxes.map((box) => {
    const height = TITLE_HEIGHT + box.rows.length * ROW_HEIGHT;
    const titleRoom = (width - 16) / CHARACTER_WIDTH - box.note.length * 0.8;
    const group = svg(
      "g",
      { class: `box ${box.kind}`, "data-box": box.title, "data-base": box.base, "data-fold": box.fold },
      [
        svg("rect", { class: "paper", x, y, width, height, rx: 4 }),
        svg("rect", { class: "banner", x, y, width, height: TITLE_HEIGHT, rx: 4 }),
        label("title", x + 8, y + TITLE_HEIGHT / 2, shorten(box.title, Math.floor(titleRoom))),
        label("note", x + width - 7, y + TITLE_HEIGHT / 2, box.note),
      ],
    );
    if (box.base !== undefined && box.rows[0]?.address !== box.base) {
      // Links to a frame whose first cell is not shown end at its title.
      placed.push({ row: blankRow(box.base), column, y: y + TITLE_HEIGHT / 2 });
    }
    const rows = box.rows.map((row, i) => ({ row, column, y: y + TITLE_HEIGHT + (i + 0.5) * ROW_HEIGHT }));
    group.append(...rows.map(drawRow), svg("rect", { class: "outline", x, y, width, height, rx: 4 }));
    placed.push(...rows);
    y += height + BOX_GAP;
    return group;
  });
  return { boxes: groups, column, placed, bottom: y };
}

/** @param {Placed} placed */
function drawRow({ row, y, column: { x, width, valueWidth } }) {
  const changed = row.isChanged ? " changed" : "";
  const group = svg("g", { class: `row${changed}`, "data-address": row.address, "data-fold": row.fold });
  const left = x + ADDRESS_WIDTH + 2;
  const top = y - ROW_HEIGHT / 2;
  const columns = Math.floor((x + width - left - 12) / CHARACTER_WIDTH);
  const value = shorten(row.value, columns - Math.min(row.name.length, 8));
  const cellWidth =
    row.role === "fold" ? x + width - left + 2 : Math.max(valueWidth, value.length * CHARACTER_WIDTH + 9);
  const isItalic = ["header", "temporary", "descriptor", "fold"].includes(row.role);
  const nameRoom =
    row.role === "fold" ? Infinity : (x + width - cellWidth - left - 2) / (isItalic ? 5.6 : CHARACTER_WIDTH);
  const cells = row.size > 1 ? `${row.address}..${row.address + row.size - 1}` : row.address;
  const inset = row.isChanged ? 1 : 0;
  group.append(
    svg("title", {}, [`${cells}  ${row.name}${row.value ? ` = ${row.value}` : ""}`]),
    svg("rect", {
      class: `cell ${row.role}${changed}`,
      x: x + width - cellWidth,
      y: top + inset,
      width: cellWidth - inset,
      height: ROW_HEIGHT - 2 * inset,
    }),
    label(
      "address",
      x + ADDRESS_WIDTH - 4,
      y,
      row.role === "fold" ? "" : String(cells).length <= 5 ? String(cells) : addressText(row.address),
    ),
    label(`name ${row.role}`, row.role === "fold" ? left + 4 : left, y, shorten(row.name, Math.floor(nameRoom))),
    label(`value ${row.value === "dangling" ? "dangling" : row.role}${changed}`, x + width - 5, y, value),
  );
  return group;
}

/**
 * Links run up the left margin: dynamic ones in two lanes close by, static ones in a lane for each target.
 * @param {Placed[]} placed
 */
function drawLinks(placed) {
  /** @type {number[]} */
  const lanes = [];
  let dynamicLinks = 0;
  return placed.flatMap(({ row, y, column: { x } }) => {
    if ((row.arrow !== "static" && row.arrow !== "dynamic") || row.target === undefined) return [];
    const target = placedAt(placed, row.target) ?? placed.find((other) => other.row.address >= (row.target ?? 0));
    if (!target || target.y >= y) return [];
    // A link into a folded frame ends at the fold.
    const isFolded = target.row.address > row.target && target !== placed[0];
    const isStatic = row.arrow === "static";
    const end = isFolded ? target.y - ROW_HEIGHT / 2 - 1.5 * TITLE_HEIGHT - BOX_GAP : target.y + (isStatic ? -4 : 4);
    if (isStatic && !lanes.includes(row.target)) lanes.push(row.target);
    const lane = isStatic ? x - 46 + 7 * (lanes.indexOf(row.target) % 3) : x - 14 - 9 * (dynamicLinks++ % 2);
    const path = `M${x} ${y}H${lane + 5}q-5 0 -5 -5V${end + 5}q0 -5 5 -5H${x - 7}`;
    return [arrow(row.arrow, path, x - 1, end, 1, row)];
  });
}

/**
 * Pointers from the stack cross to the heap. Those within the heap loop round on the right.
 * @param {Placed[]} sources @param {Placed[]} heap
 */
function drawPointers(sources, heap) {
  return sources.flatMap(({ row, y, column }) => {
    const target = row.arrow === "pointer" ? placedAt(heap, row.target ?? NaN) : undefined;
    if (!target) return [];
    const [from, left, right] = [column.x + column.width, target.column.x, target.column.x + target.column.width];
    const isStart = heap[heap.indexOf(target) - 1]?.y !== target.y - ROW_HEIGHT;
    const end = isStart ? target.y - (ROW_HEIGHT + TITLE_HEIGHT) / 2 : target.y;
    const dot = svg("circle", { class: "dot", cx: from, cy: y, r: 2.5 });
    if (column !== target.column) {
      return [
        arrow(
          "pointer",
          `M${from} ${y}C${left - 14} ${y} ${left - 44} ${end} ${left - 7} ${end}`,
          left - 1,
          end,
          1,
          row,
        ),
        dot,
      ];
    }
    const reach = right + 16 + Math.min(26, Math.abs(end - y) / 9);
    return [
      arrow("pointer", `M${from} ${y}C${reach} ${y} ${reach} ${end} ${right + 7} ${end}`, right + 1, end, -1, row),
      dot,
    ];
  });
}

/**
 * @param {string} kind @param {string} path
 * @param {number} x The tip. @param {number} y @param {1 | -1} direction To the right or the left. @param {Row} [row]
 */
function arrow(kind, path, x, y, direction, row) {
  return svg("g", { class: `arrow ${kind}`, "data-from": row?.address, "data-to": row?.target }, [
    svg("path", { class: "shaft", d: path }),
    svg("path", { class: "head", d: `M${x} ${y}l${-7 * direction} -3.5v7z` }),
  ]);
}

/** @param {string} name @param {Placed} at @param {number} position Among the tags of its row. */
function drawTag(name, { y, column }, position) {
  const x = column.x + column.width + 3 + position * (TAG_WIDTH - 2);
  return svg("g", { class: "tag", "data-register": name }, [
    svg("path", { d: `M${x} ${y}l6 -7h${TAG_WIDTH - 7}v14h${7 - TAG_WIDTH}z` }),
    label("", x + 15, y, name),
  ]);
}

/** @param {Placed[]} placed @param {number} address */
function placedAt(placed, address) {
  return placed.find(({ row }) => row.address <= address && address < row.address + row.size);
}

/**
 * Text centred on a height. Not every program that shows SVG knows `dominant-baseline`.
 * @param {string} kind @param {number} x @param {number} y @param {string} text
 */
function label(kind, x, y, text) {
  return svg("text", { class: kind, x, y: y + 4 }, [text]);
}

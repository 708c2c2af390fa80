// What an instruction does at one step of the run, in words and in the book's notation.
//
// Every value here is read from the recording, before or after the step. None is computed.

import { addressText, scalarText } from "./cells.js";
import { counted } from "./dom.js";

/** @import { Store } from "./cells.js" */

/** The machines whose mnemonics mean what the book's do. */
const BOOK_MACHINES = ["wilhelm", "antwerp", "madrid"];

/** How many written cells are listed. */
const MOST_EFFECTS = 4;

/** @type {Record<string, string>} */
const OPERATOR_SIGNS = {
  add: "+",
  sub: "−",
  mul: "·",
  div: "/",
  mod: "mod",
  rem: "mod",
  and: "and",
  or: "or",
  shl: "shl",
  shr: "shr",
  equ: "=",
  neq: "≠",
  les: "<",
  leq: "≤",
  grt: ">",
  geq: "≥",
};

/** The step with its values put in, or "" if its effects say it all. @param {Store} before @param {Store} after */
export function sentence(before, after) {
  const { program, state } = before;
  const [mnemonic, ...operands] = program.code[state.next].text.toLowerCase().split(/\s+/);
  if (!BOOK_MACHINES.includes(program.machine.name) || operands[0] === "s") return "";
  const [p, q] = operands.filter((operand) => !/^[a-z]$/.test(operand));
  const [topCell, belowCell, resultCell] = [
    state.cell(state.sp),
    state.cell(state.sp - 1),
    after.state.cell(after.state.sp),
  ];
  const [top, below, result] = [topCell, belowCell, resultCell].map((cell) => scalarText(cell));
  const place = (/** @type {number} */ address) => cellName(after, address);
  const pointing = resultCell.kind === "a" ? nameAt(after, resultCell.number) : "";
  const address = pointing ? `${result}, the address of ${pointing}` : result;
  const target = after.state.next < 0 ? "" : program.code[after.state.next].address;
  const callee = after.nameOf(after.state.topFrame);

  if (mnemonic in OPERATOR_SIGNS) {
    const sign = mnemonic === "div" && resultCell.kind === "i" ? "div" : OPERATOR_SIGNS[mnemonic];
    return `${below} ${sign} ${top} gives ${result}.`;
  }
  switch (mnemonic) {
    case "neg":
    case "not":
    case "abs":
    case "odd":
    case "conv":
      return `${top} becomes ${result}.`;
    case "inc":
    case "dec":
      return `${top} ${mnemonic === "inc" ? "+" : "−"} ${p} gives ${address}.`;
    case "ldc":
      return operands[0] === "v" || result === "0" ? "" : `Pushes ${address}.`;
    case "lda":
      return `base(${p}, MP) + ${q} is ${q === "0" ? result : address}.`;
    case "lod":
      return `STORE[base(${p}, MP) + ${q}] is ${address}.`;
    case "ldo":
      return `${place(Number(p))} holds ${result}.`;
    case "ind":
      return `${place(topCell.number)} holds ${result}.`;
    case "sto":
      return `${top} goes into ${place(belowCell.number)}.`;
    case "sro":
      return `${top} goes into ${place(Number(p))}.`;
    case "ixa":
      return `${below} + ${top} · ${p} gives ${result}.`;
    case "chk":
      return `${p} ≤ ${top} ≤ ${q} holds.`;
    case "chn":
      return `${top} is not nil.`;
    case "ujp":
      return `Jumps to ${target}.`;
    case "ssp":
      return `The frame's first ${p} cells now reach up to ${after.state.sp}.`;
    case "sep":
      return `Operands may go up to ${state.sp} + ${p} = ${after.state.ep}.`;
    case "fjp":
      return topCell.number ? "The top is true, so there is no jump." : `The top is false, so it jumps to ${target}.`;
    case "ixj":
      return `Entry ${top} of the table is at ${target}.`;
    case "new": {
      const start = addressText(after.state.cell(belowCell.number).number);
      return `Takes ${counted(topCell.number, "cell")} at ${start}, and points ${place(belowCell.number)} there.`;
    }
    case "mst":
    case "mstf": {
      const link = after.state.cell(after.state.topFrame.base + program.machine.staticLink).number;
      const owner = after.frameAt(link);
      const whose = owner ? `, the frame of ${after.nameOf(owner)}` : "";
      return `The new frame's static link is ${link}${whose}.`;
    }
    case "cup":
    case "cupi":
      return `Enters ${callee}, whose frame starts at ${after.state.mp}.`;
    case "retp":
      return `Back to ${after.nameOf(after.state.currentFrame())}.`;
    case "retf":
      return `Back to ${after.nameOf(after.state.currentFrame())}, with the result ${result}.`;
    default:
      return "";
  }
}

/** What the step assigns, such as `STORE[7] := 3` and `SP := 9`. @param {Store} before @param {Store} after */
export function effects(before, after) {
  const changes = after.state.changes().filter(({ value }) => value !== "");
  const cells = changes.slice(0, MOST_EFFECTS).map(({ address, count }) => {
    const range = count === 1 ? addressText(address) : `${addressText(address)}..${addressText(address + count - 1)}`;
    return `STORE[${range}] := ${scalarText(after.state.cell(address))}`;
  });
  if (changes.length > MOST_EFFECTS) cells.push("…");

  const [old, now] = [before, after].map(registerValues);
  const isJump = after.state.next >= 0 && after.state.next !== before.state.next + 1;
  const registers = before.program.machine.registers.flatMap((name, i) => {
    return name && (i === 0 ? isJump : old[i] !== now[i]) ? [`${name} := ${addressText(now[i])}`] : [];
  });
  const written = after.state.run.output.slice(before.state.outputLength(), after.state.outputLength());
  return [...cells, ...registers, ...(written ? [`writes ${JSON.stringify(written.slice(0, 40))}`] : [])];
}

/** PC, SP, MP, EP and NP. @param {Store} store */
export function registerValues({ program, state }) {
  return [program.code[state.run.next[state.moment]]?.address ?? NaN, state.sp, state.mp, state.ep, state.np];
}

/** @param {Store} store @param {number} address */
function nameAt(store, address) {
  const piece = store.describe(address);
  return piece && piece.role !== "header" ? piece.name : "";
}

/** `STORE[7] (n)`. @param {Store} store @param {number} address */
function cellName(store, address) {
  const name = nameAt(store, address);
  return `STORE[${addressText(address)}]${name ? ` (${name})` : ""}`;
}

// Below the code: what the next instruction will do, or how the run ended; and the output so far.

import { Store } from "./cells.js";
import { byId, counted, html } from "./dom.js";
import { effects, sentence } from "./narration.js";

/** How much of a long output is shown. */
const OUTPUT_TAIL = 6000;

/** @param {Store} store @param {number | undefined} pointed An instruction to explain in place of the next. */
export function showNarration(store, pointed) {
  const { program, heap, state } = store;
  const { run, moment } = state;
  const isEnd = moment === run.last && (pointed === undefined || pointed === state.next);
  byId("notes").classList.toggle("failed", moment === run.last && run.outcome.kind === "failed");
  if (isEnd) return showOutcome(store);

  const index = pointed ?? state.next;
  if (index < 0) return narrate("Next instruction", ["PC lies outside the code."]);
  // Another instruction is shown with the values of its latest step, or else of its first.
  const latest = run.next.lastIndexOf(index, Math.min(moment, run.last - 1));
  const when = latest >= 0 ? latest : run.next.slice(0, run.last).indexOf(index);
  const { text, meaning } = program.code[index];
  const [before, after] = when < 0 ? [] : [when, when + 1].map((at) => new Store(program, heap, run.at(at)));
  const withValues = before ? sentence(before, after) : "";
  const heading =
    when === moment ? "Next instruction" : before ? `At step ${when.toLocaleString("en")}` : "Not reached in this run";
  narrate(heading, [
    html("p", {}, [
      html("code", { class: "instruction" }, [text]),
      html("span", { class: "sentence" }, withValues ? [withValues] : withCode(meaning)),
    ]),
    html("p", { class: "effects" }, before ? effects(before, after).map((effect) => html("code", {}, [effect])) : []),
    html("p", { class: "meaning" }, withValues ? withCode(meaning) : []),
  ]);
}

/** @param {Store} store */
function showOutcome({ state: { run } }) {
  const { kind, status, report } = run.outcome;
  const steps = counted(run.last, "step");
  if (kind === "failed") return narrate("Run-time error", [html("pre", { role: "alert" }, [report?.trimEnd() ?? ""])]);
  if (kind === "cut") {
    return narrate("The run was cut here", [
      html("p", {}, [`The program goes on, but a page holds only these ${steps}.`]),
    ]);
  }
  narrate("The end", [
    html("p", {}, [`The program has ended after ${steps}${status ? `, with status ${status}` : ""}.`]),
  ]);
}

/** @param {string} heading @param {(Node | string)[]} parts */
function narrate(heading, parts) {
  byId("narration-heading").textContent = heading;
  byId("narration").replaceChildren(...parts);
}

/** Text whose `quoted` parts are code. @param {string} text */
function withCode(text) {
  return text.split("`").map((part, i) => (i % 2 ? html("code", {}, [part]) : part));
}

/** @param {Store} store */
export function showOutput({ state }) {
  const { run, moment } = state;
  const [before, now] = [run.at(Math.max(moment - 1, 0)).outputLength(), state.outputLength()];
  const first = Math.max(now - OUTPUT_TAIL, 0);
  const fresh = Math.max(moment > 0 ? before : now, first);
  const pane = byId("output");
  pane.replaceChildren(
    (first > 0 ? "…" : "") + run.output.slice(first, fresh),
    html("mark", {}, [run.output.slice(fresh, now)]),
  );
  pane.scrollTop = pane.scrollHeight;
}

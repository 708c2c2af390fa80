// Starts the page, and keeps its panes, its controls and its URL in step.

import { Store } from "./cells.js";
import { CodePane } from "./code-pane.js";
import { DerivationPane } from "./derivation-pane.js";
import { byId, dataAt } from "./dom.js";
import { Heap } from "./heap.js";
import { showNarration, showOutput } from "./notes-pane.js";
import { Player } from "./player.js";
import { Program } from "./program.js";
import { Run } from "./run.js";
import { SourcePane } from "./source-pane.js";
import { StorePane } from "./store-pane.js";
import { Timeline } from "./timeline.js";

/** @import { Focus } from "./program.js" */

/** The action of each key. The buttons name the same actions. @type {Record<string, string>} */
const KEYS = {
  ArrowRight: "forward",
  ArrowLeft: "back",
  ArrowDown: "nextLine",
  ArrowUp: "previousLine",
  PageDown: "nextLine",
  PageUp: "previousLine",
  Home: "start",
  End: "end",
  " ": "play",
  c: "continue",
  r: "reverse",
  b: "breakpoint",
  j: "pointDown",
  k: "pointUp",
  Escape: "release",
  "+": "faster",
  "=": "faster",
  "-": "slower",
  s: "save",
  f: "fit",
  t: "theme",
  "?": "help",
  1: "source",
  2: "derivation",
  3: "code",
};

/** Browsers limit how often a page may rewrite its URL. In milliseconds. */
const URL_PAUSE = 350;

class Page {
  /** @param {{ program: import("./program.js").ProgramData, run: import("./run.js").RunData }} data */
  constructor(data) {
    this.program = new Program(data.program);
    this.run = new Run(data.run);
    this.heap = new Heap(this.program, this.run);
    this.player = new Player(this.program, this.run, () => this.show());
    /** What the pointer is over, and what a click or a key has chosen until the next step. @type {Focus | undefined} */
    this.pointed = undefined;
    /** @type {Focus | undefined} */
    this.chosen = undefined;
    /** The pane under the pointer, which must not scroll away from it. */
    this.pointedPane = "";
    this.shownMoment = -1;
    /** @type {number | undefined} */
    this.urlTimer = undefined;

    const actionsOf = (/** @type {string} */ pane) => ({
      point: (/** @type {Focus | undefined} */ focus) => this.point(focus, pane),
      toggleLine: (/** @type {number} */ line) => this.player.toggleLine(line),
      toggleInstruction: (/** @type {number} */ index) => this.player.toggleInstruction(index),
    });
    this.sourcePane = new SourcePane(this.program, actionsOf("source"));
    this.derivationPane = new DerivationPane(this.program, actionsOf("derivation"));
    this.codePane = new CodePane(this.program, actionsOf("code"));
    this.storePane = new StorePane(this.store());
    this.timeline = new Timeline(this.player);
    this.describe();
    this.listen();
    this.followUrl();
  }

  store() {
    return new Store(this.program, this.heap, this.run.at(this.player.moment));
  }

  /** Fills in what never changes, and leaves out the panes that have nothing to show. */
  describe() {
    const { program, run } = this;
    document.title = `${program.name} · pascalc`;
    byId("name").textContent = program.name;
    byId("last").textContent = run.last.toLocaleString("en");
    const machine = program.machine.name === "wilhelm" ? "" : `--machine ${program.machine.name}`;
    byId("machine").textContent = machine;
    const verdicts = {
      finished: "",
      failed: "Ends with an error",
      cut: `Cut after ${run.last.toLocaleString("en")} steps`,
    };
    Object.assign(byId("verdict"), {
      textContent: verdicts[run.outcome.kind],
      hidden: run.outcome.kind === "finished",
    });
    byId("verdict").classList.add(run.outcome.kind);
    for (const [pane, isThere] of Object.entries({ source: program.lines.length, derivation: program.steps.length })) {
      if (isThere) continue;
      byId(`${pane}-button`).hidden = true;
      document.body.classList.add(`no-${pane}`);
    }
  }

  listen() {
    const actions = this.actions();
    addEventListener("keydown", (event) => {
      const action = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
      const isTaken =
        event.target instanceof Element && event.target.matches(event.key === " " ? "button, select" : "select");
      if (!action || isTaken || event.ctrlKey || event.metaKey || event.altKey || byId("help").hasAttribute("open"))
        return;
      event.preventDefault();
      actions[action]();
    });
    addEventListener("click", (event) => actions[dataAt(event, "action") ?? ""]?.());
    // A button that kept the focus after a click would take the space bar from "play".
    addEventListener("mousedown", (event) => dataAt(event, "action") && event.preventDefault());
    addEventListener("hashchange", () => this.followUrl());
    addEventListener("resize", () => this.storePane.show(this.store()));
    byId("speed").addEventListener("change", () => this.changeSpeed(0));
    for (const pane of ["source", "derivation", "code"]) {
      byId(pane).addEventListener("pointerleave", () => this.point(undefined, ""));
      byId(pane).addEventListener("pointerup", (event) => {
        if (dataAt(event, "line") ?? dataAt(event, "gutter")) return;
        this.chosen = this.pointed;
        this.light("");
      });
    }
  }

  /** @returns {Record<string, () => void>} */
  actions() {
    const { player, storePane } = this;
    const paused = (/** @type {() => void} */ move) => () => {
      player.pause();
      move();
    };
    return {
      forward: paused(() => player.stepInstruction(1)),
      back: paused(() => player.stepInstruction(-1)),
      nextLine: paused(() => player.stepLine(1)),
      previousLine: paused(() => player.stepLine(-1)),
      continue: paused(() => player.continue(1)),
      reverse: paused(() => player.continue(-1)),
      start: paused(() => player.goTo(0)),
      end: paused(() => player.goTo(this.run.last)),
      play: () => (player.isPlaying() ? player.pause() : player.play()),
      faster: () => this.changeSpeed(1),
      slower: () => this.changeSpeed(-1),
      breakpoint: () => player.toggleInstruction((this.pointed ?? this.chosen)?.first ?? this.store().state.next),
      pointDown: () => this.chooseStatement(1),
      pointUp: () => this.chooseStatement(-1),
      release: () => {
        this.chosen = undefined;
        this.point(undefined, "");
      },
      save: () => storePane.save(),
      fold: () => storePane.foldAll(),
      fit: () => this.toggle("fit", "fit", true),
      source: () => this.toggle("source", "no-source", false),
      derivation: () => this.toggle("derivation", "no-derivation", false),
      code: () => this.toggle("code", "no-code", false),
      theme: () => {
        const { dataset } = document.documentElement;
        const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
        dataset.theme = isDark ? "light" : "dark";
      },
      help: () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
    };
  }

  /** @param {string} name Of the button. @param {string} bodyClass @param {boolean} isPressedWithClass */
  toggle(name, bodyClass, isPressedWithClass) {
    const button = byId(`${name}-button`);
    if (button.hidden) return;
    button.ariaPressed = String(document.body.classList.toggle(bodyClass) === isPressedWithClass);
    this.storePane.show(this.store());
    this.light("");
  }

  /** @param {number} notches */
  changeSpeed(notches) {
    const menu = /** @type {HTMLSelectElement} */ (byId("speed"));
    menu.selectedIndex = Math.min(Math.max(menu.selectedIndex + notches, 0), menu.length - 1);
    this.player.speed = Number(menu.value);
    menu.blur();
  }

  /** Points with the keyboard, at the statement below or above. @param {1 | -1} direction */
  chooseStatement(direction) {
    const { code } = this.program;
    let index = (this.chosen?.first ?? Math.max(this.store().state.next, 0)) + direction;
    while (code[index]?.stop < 0) index += direction;
    if (!code[index]) return;
    this.chosen = this.program.focusOnInstruction(index);
    this.point(undefined, "");
  }

  /** @param {Focus | undefined} focus @param {string} pane */
  point(focus, pane) {
    const key = (/** @type {Focus | undefined} */ it) =>
      [it?.start, it?.end, it?.first, it?.after, it?.step?.number].join();
    if (focus && pane === this.pointedPane && key(focus) === key(this.pointed)) return;
    [this.pointed, this.pointedPane] = [focus, pane];
    this.light(pane);
  }

  /** Lights up what runs next and what is pointed at. @param {string} still The pane that must not move. */
  light(still) {
    const store = this.store();
    const { next } = store.state;
    const pointed = this.pointed ?? this.chosen;
    const current = next < 0 ? undefined : this.program.focusOnInstruction(next);
    this.sourcePane.show(this.ownSource(store), pointed, still !== "source");
    this.derivationPane.show(current, pointed, still !== "derivation");
    this.codePane.show(next, pointed, still !== "code");
    showNarration(store, pointed?.instruction);
  }

  /**
   * The source of the next instruction or, within pascalc's library, of the call that led there.
   * @param {Store} store
   */
  ownSource({ state }) {
    for (
      let index = state.next, /** @type {import("./run.js").Frame | undefined} */ frame = state.currentFrame();
      index >= 0 && frame;
    ) {
      const focus = this.program.focusOnInstruction(index);
      if (focus.start >= 0) return focus;
      [index, frame] = [frame.call, frame.below];
    }
    return undefined;
  }

  show() {
    const { player, program } = this;
    if (player.moment !== this.shownMoment) {
      this.shownMoment = player.moment;
      this.pointed = this.chosen = undefined;
      const store = this.store();
      this.storePane.show(store);
      showOutput(store);
      this.light("");
      this.writeUrl();
    }
    const breakpoints = [...player.breakpoints];
    this.codePane.showBreakpoints(breakpoints);
    this.sourcePane.showBreakpoints(
      breakpoints.map((index) => {
        const { stop, start } = program.code[index];
        return stop >= 0 ? stop : program.lineAt(start);
      }),
    );
    this.timeline.show();
    byId("play").ariaPressed = String(player.isPlaying());
  }

  /** A run that fails opens on its error. */
  followUrl() {
    const step = new URLSearchParams(location.hash.slice(1)).get("step");
    this.player.goTo(step === null ? (this.run.outcome.kind === "failed" ? this.run.last : 0) : Number(step));
  }

  writeUrl() {
    const hash = `#step=${this.player.moment}`;
    if (this.urlTimer !== undefined || location.hash === hash) return;
    try {
      history.replaceState(null, "", hash);
    } catch {
      // A preview in a mail program may have no URL to change.
      return;
    }
    this.urlTimer = window.setTimeout(() => {
      this.urlTimer = undefined;
      this.writeUrl();
    }, URL_PAUSE);
  }
}

new Page(JSON.parse(byId("data").textContent ?? ""));

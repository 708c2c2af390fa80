// Moving through the run: by instruction, by line, to a breakpoint, or playing.

import { countPassing } from "./dom.js";
import { valueAt } from "./run.js";

/** @import { Program } from "./program.js" */
/** @import { Run } from "./run.js" */

export class Player {
  /** @param {Program} program @param {Run} run @param {() => void} onChange */
  constructor(program, run, onChange) {
    this.program = program;
    this.run = run;
    this.onChange = onChange;
    this.moment = 0;
    /** Instructions. @type {Set<number>} */
    this.breakpoints = new Set();
    /** In steps a second. */
    this.speed = 3;
    /** @type {number | undefined} */
    this.timer = undefined;
    this.lineStarts = this.findLineStarts();
  }

  /** The moments at which a line begins to run. As in the debugger, a loop on one line begins it each time round. */
  findLineStarts() {
    const moments = [];
    let last = { stop: -1, next: -1, mp: NaN };
    for (let moment = 0; moment <= this.run.last; moment++) {
      const next = this.run.next[moment];
      const stop = this.program.code[next]?.stop ?? -1;
      if (stop < 0) continue;
      const mp = valueAt(this.run.changing.mp, moment);
      if (stop !== last.stop || mp !== last.mp || next <= last.next) moments.push(moment);
      last = { stop, next, mp };
    }
    return moments;
  }

  /** @param {number} moment */
  goTo(moment) {
    this.moment = Math.min(Math.max(Math.round(moment) || 0, 0), this.run.last);
    this.onChange();
  }

  /** @param {1 | -1} direction */
  stepInstruction(direction) {
    this.goTo(this.moment + direction);
  }

  /** @param {1 | -1} direction */
  stepLine(direction) {
    const passed = countPassing(this.lineStarts, (start) =>
      direction > 0 ? start <= this.moment : start < this.moment,
    );
    this.goTo(direction > 0 ? (this.lineStarts[passed] ?? this.run.last) : (this.lineStarts[passed - 1] ?? 0));
  }

  /** Goes to the next breakpoint, but no further than some steps. @param {1 | -1} direction @param {number} most */
  continue(direction, most = this.run.last) {
    let moment = this.moment + direction;
    for (let left = most - 1; left > 0 && moment in this.run.next && !this.isBreakpoint(moment); left--)
      moment += direction;
    this.goTo(moment);
  }

  /** @param {number} moment */
  isBreakpoint(moment) {
    return this.breakpoints.has(this.run.next[moment]);
  }

  /** @param {number} instruction */
  toggleInstruction(instruction) {
    if (!this.breakpoints.delete(instruction) && instruction >= 0) this.breakpoints.add(instruction);
    this.onChange();
  }

  /** Sets a breakpoint at the first statement on a line or after it, or clears that line's. @param {number} line */
  toggleLine(line) {
    const { code } = this.program;
    const nearest = code.reduce((best, { stop }) => (stop >= line ? Math.min(best, stop) : best), Infinity);
    const set = [...this.breakpoints].find((index) => code[index].stop === nearest);
    this.toggleInstruction(set ?? code.findIndex(({ stop }) => stop === nearest));
  }

  isPlaying() {
    return this.timer !== undefined;
  }

  play() {
    if (this.moment === this.run.last) this.moment = 0;
    const tick = () => {
      const stride = Math.ceil(this.speed / 30);
      this.timer = window.setTimeout(tick, (1000 * stride) / this.speed);
      this.continue(1, stride);
      if (this.moment === this.run.last || this.isBreakpoint(this.moment)) this.pause();
    };
    tick();
  }

  pause() {
    if (!this.isPlaying()) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.onChange();
  }
}

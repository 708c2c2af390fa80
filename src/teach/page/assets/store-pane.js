// The pane around the picture of the store: its registers, its folds, and saving it as SVG.

import { addressText } from "./cells.js";
import { byId, dataAt, html, svg } from "./dom.js";
import { Layout, hasSecondColumn } from "./layout.js";
import { registerValues } from "./narration.js";
import { Picture } from "./picture.js";

/** @import { Store } from "./cells.js" */

/** What a saved picture needs from the style sheet, since it leaves the page. */
const SAVED_STYLES = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linejoin",
  "font-family",
  "font-size",
  "font-style",
  "font-weight",
  "text-anchor",
];

export class StorePane {
  /** @param {Store} store */
  constructor(store) {
    this.store = store;
    this.pane = byId("store");
    this.picture = new Picture(hasSecondColumn(store));
    /** @type {Map<string, number>} */
    this.unfolded = new Map();
    document.body.classList.toggle("with-heap", this.picture.hasHeap);
    byId("legend").append(this.picture.legend());

    this.pane.addEventListener("click", (event) => {
      const key = dataAt(event, "fold");
      if (key === undefined) return;
      this.unfolded.set(key, (this.unfolded.get(key) ?? 0) + 1);
      this.draw();
    });
  }

  /** @param {Store} store */
  show(store) {
    this.store = store;
    const values = registerValues(store);
    const registers = store.program.machine.registers.flatMap((name, i) => {
      const value = html("b", {}, [Number.isNaN(values[i]) ? "?" : addressText(values[i])]);
      return name ? [html("span", { "data-name": name, title: `${name} = ${values[i]}` }, [`${name} `, value])] : [];
    });
    byId("registers").replaceChildren(...registers);
    this.draw();
    // What has just changed matters most, and else the top of the stack.
    const changed = [...this.pane.querySelectorAll(".row.changed")].at(-1);
    this.keepInView(this.pane.querySelector(".room") ?? this.pane.querySelector(".tag"));
    this.keepInView(changed);
  }

  draw() {
    const scale = Math.min(this.pane.clientWidth, this.widest()) / this.picture.width;
    const drawing = this.picture.draw(new Layout(this.store, this.unfolded), this.pane.clientHeight / scale);
    drawing.style.maxWidth = `${this.widest()}px`;
    const { scrollTop } = this.pane;
    this.pane.replaceChildren(drawing);
    this.pane.scrollTop = scrollTop;
    byId("fold").hidden = this.unfolded.size === 0;
  }

  /** In a wide pane the picture grows, but its text stays near the size of the other panes'. */
  widest() {
    return (this.picture.width * parseFloat(getComputedStyle(this.pane).fontSize)) / 11.5;
  }

  /** Scrolls no further than needed, so that the picture holds still. @param {Element | null | undefined} element */
  keepInView(element) {
    if (!element) return;
    const [outer, inner] = [this.pane.getBoundingClientRect(), element.getBoundingClientRect()];
    this.pane.scrollTop += Math.max(inner.bottom + 16 - outer.bottom, 0) + Math.min(inner.top - 30 - outer.top, 0);
  }

  foldAll() {
    this.unfolded.clear();
    this.draw();
  }

  /** Downloads the picture with its legend, as a file that needs no style sheet. */
  save() {
    const [drawing, legend] = [this.pane, byId("legend")].map(
      (pane) => /** @type {SVGSVGElement} */ (pane.firstElementChild),
    );
    const { width, height } = drawing.viewBox.baseVal;
    const size = { width, height: height + legend.viewBox.baseVal.height };
    const file = svg("svg", { ...size, viewBox: `0 0 ${size.width} ${size.height}` }, [
      svg("rect", { ...size, fill: getComputedStyle(this.pane).backgroundColor }),
      svg("g", {}, [...drawing.children].map(styledCopy)),
      svg("g", { transform: `translate(0 ${height})` }, [...legend.children].map(styledCopy)),
    ]);
    const url = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(file)], { type: "image/svg+xml" }));
    const name = this.store.program.name.replace(/\.[^.]*$/, "");
    html("a", { href: url, download: `${name}-step-${this.store.state.moment}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  }
}

/** @param {Element} element */
function styledCopy(element) {
  const copy = /** @type {Element} */ (element.cloneNode(true));
  const copies = [copy, ...copy.querySelectorAll("*")];
  [element, ...element.querySelectorAll("*")].forEach((original, i) => {
    if (original.tagName === "g" || original.tagName === "title") return;
    const style = getComputedStyle(original);
    const names = SAVED_STYLES.filter((name) => original.tagName === "text" || !/^(font|text)/.test(name));
    for (const name of names) copies[i].setAttribute(name, style.getPropertyValue(name));
  });
  return copy;
}

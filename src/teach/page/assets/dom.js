// Small helpers for building the page. Text only ever enters it as text nodes.

/** @typedef {Record<string, string | number | undefined>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children) element.append(child);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export function html(tag, attributes = {}, children = []) {
  return fill(document.createElement(tag), attributes, children);
}

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export function svg(tag, attributes = {}, children = []) {
  return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * The value of a `data-` attribute on the element that an event hit, or on one around it.
 * @param {Event} event @param {string} name
 */
export function dataAt(event, name) {
  const element = event.target instanceof Element ? event.target.closest(`[data-${name}]`) : null;
  return element?.getAttribute(`data-${name}`) ?? undefined;
}

/** How many rows of a long list are made at a time. */
const BLOCK_SIZE = 100;

/** A list whose rows are made only when they come into view or are asked for. */
export class LazyRows {
  /**
   * @param {HTMLElement} pane @param {number} count
   * @param {(index: number) => HTMLElement[]} make Gives a row, after whatever stands above it.
   */
  constructor(pane, count, make) {
    this.count = count;
    this.make = make;
    /** @type {HTMLElement[]} */
    this.rows = [];
    this.blocks = Array.from({ length: Math.ceil(count / BLOCK_SIZE) }, () => html("div", { class: "block" }));
    pane.append(...this.blocks);
    const observer = new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) {
          if (isIntersecting) this.at(BLOCK_SIZE * this.blocks.findIndex((block) => block === target));
        }
      },
      { root: pane, rootMargin: "100%" },
    );
    for (const block of this.blocks) observer.observe(block);
  }

  /** @param {number} index @returns {HTMLElement | undefined} */
  at(index) {
    if (!(index >= 0 && index < this.count) || this.rows[index]) return this.rows[index];
    const number = Math.floor(index / BLOCK_SIZE);
    for (let row = number * BLOCK_SIZE; row < Math.min((number + 1) * BLOCK_SIZE, this.count); row++) {
      const elements = this.make(row);
      this.blocks[number].append(...elements);
      this.rows[row] = elements[elements.length - 1];
    }
    return this.rows[index];
  }
}

/**
 * Scrolls a pane, but only if an element is not comfortably within it.
 * @param {HTMLElement} pane @param {Element | null | undefined} element
 */
export function reveal(pane, element) {
  if (!element) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  const margin = Math.min(40, outer.height / 6);
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    pane.scrollTop += inner.top - outer.top - outer.height * 0.4;
  }
}

/** A CSS class that moves from one group of elements to another. */
export class Highlight {
  /** @param {string} name */
  constructor(name) {
    this.name = name;
    /** @type {Element[]} */
    this.elements = [];
  }

  /** @param {(Element | undefined)[]} elements */
  moveTo(elements) {
    for (const element of this.elements) element.classList.remove(this.name);
    this.elements = elements.filter((element) => element !== undefined);
    for (const element of this.elements) element.classList.add(this.name);
  }
}

/**
 * How many items at the start of a sorted list pass a test.
 * @template T
 * @param {ArrayLike<T>} list @param {(item: T) => boolean} passes
 */
export function countPassing(list, passes) {
  return countWhile(list.length, (position) => passes(list[position]));
}

/**
 * How many of the numbers from 0 pass a test that, once failed, always fails.
 * @param {number} count @param {(position: number) => boolean} passes
 */
export function countWhile(count, passes) {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {string} text @param {number} width */
export function shorten(text, width) {
  if (text.length <= width) return text;
  return `${[...text].slice(0, Math.max(width - 1, 0)).join("")}…`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

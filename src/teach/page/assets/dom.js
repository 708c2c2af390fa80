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

/**
 * Appends rows in blocks, which the browser lays out only when they come into view.
 * @param {HTMLElement} pane @param {HTMLElement[]} rows
 */
export function appendInBlocks(pane, rows) {
  for (let first = 0; first < rows.length; first += 100) {
    pane.append(html("div", { class: first > 0 ? "block" : undefined }, rows.slice(first, first + 100)));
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
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(list[middle])) low = middle + 1;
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

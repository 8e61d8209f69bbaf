// A text area with line numbers, and with marks and colours behind it. Only the lines that show get those, so a long text costs no more.

import { element } from "./widgets.js";

/** @typedef {[number, number]} Place */
/** @typedef {{ place: Place, className: string, colour?: number | null, index?: number }} Mark */
/** @typedef {{ line: number, className: string }} Flag A line's number that stands out. Lines count from 1. */

/** How many lines are marked beyond each edge, for scrolling. */
const MARGIN = 6;

// A text area turns each carriage return into a line feed. This sign for one keeps every offset as it is.
export const toBox = (/** @type {string} */ text) => text.replaceAll("\r", "␍");
export const fromBox = (/** @type {string} */ text) => text.replaceAll("␍", "\r");

/**
 * Steps of the golden ratio keep any few kinds apart, and so does a second shade. Red is left to errors.
 * @param {HTMLElement} target
 * @param {number} colour The number of a kind.
 */
export function tint(target, colour) {
  target.style.setProperty("--hue", String(Math.round(35 + ((colour * 0.618034) % 1) * 285)));
  target.style.setProperty("--shade", String(colour % 2));
}

export class Editor {
  /**
   * @param {HTMLTextAreaElement} area
   * @param {(text: string, end: number) => Mark[]} [colours]
   */
  constructor(area, colours) {
    this.area = area;
    this.colours = colours;
    this.numbers = element("pre", "");
    this.copy = element("pre", "marks");
    this.ink = element("pre", "ink");
    const layers = [element("div", "gutter", this.numbers), element("div", "backdrop", this.copy, this.ink)];
    layers.forEach((layer) => (layer.ariaHidden = "true"));
    area.before(...layers);
    area.classList.toggle("coloured", colours !== undefined);
    /** @type {Mark[]} */
    this.marks = [];
    /** @type {Flag[]} */
    this.flags = [];
    area.addEventListener("scroll", () => this.paint());
    new ResizeObserver(() => this.paint()).observe(area);
  }

  get lineHeight() {
    return parseFloat(getComputedStyle(this.area).lineHeight);
  }

  /** The lines that are marked, from 0, and the offsets where the first starts and where the last ends. */
  window() {
    const { value, scrollTop, clientHeight } = this.area;
    const first = Math.max(0, Math.floor(scrollTop / this.lineHeight) - MARGIN);
    const count = Math.ceil(clientHeight / this.lineHeight) + 2 * MARGIN;
    const from = this.skip(0, first);
    const to = this.skip(from, count);
    return { first, count: Math.min(count, value.slice(from, to).split("\n").length), from, to };
  }

  /**
   * @param {number} offset
   * @param {number} lines
   */
  skip(offset, lines) {
    const { value } = this.area;
    for (; lines > 0 && offset < value.length; lines--) offset = value.indexOf("\n", offset) + 1 || value.length;
    return offset;
  }

  /** The number of the line that has `offset`. */
  lineOf(/** @type {number} */ offset) {
    return this.area.value.slice(0, offset).split("\n").length;
  }

  /**
   * The text of a line, without its indentation.
   * @param {number} line
   * @returns {Place}
   */
  placeOf(line) {
    const start = this.skip(0, line - 1);
    const text = this.area.value.slice(start, this.skip(start, 1));
    return [start + text.length - text.trimStart().length, start + text.trimEnd().length];
  }

  /**
   * @param {Mark[]} marks
   * @param {Flag[]} flags
   */
  mark(marks, flags = []) {
    [this.marks, this.flags] = [marks.toSorted((a, b) => a.place[0] - b.place[0]), flags];
    this.paint();
  }

  paint() {
    const { value, scrollTop, scrollLeft } = this.area;
    const { first, count, from, to } = this.window();
    const marked = (/** @type {Mark[]} */ marks) => {
      const parts = document.createDocumentFragment();
      let offset = from;
      for (const { place, className, colour, index } of marks) {
        const [start, end] = [Math.max(place[0], offset), Math.min(place[1], to)];
        if (start >= end) continue;
        const span = element("span", className, value.slice(start, end));
        if (typeof colour === "number") tint(span, colour);
        if (index !== undefined) span.dataset.index = String(index);
        parts.append(value.slice(offset, start), span);
        offset = end;
      }
      parts.append(value.slice(offset, to));
      return parts;
    };
    this.copy.replaceChildren(marked(this.marks));
    if (this.colours) this.ink.replaceChildren(marked(this.colours(value, to)));
    const number = (/** @type {number} */ line) => element("div", this.flags.find((flag) => flag.line === line)?.className ?? "", String(line));
    this.numbers.replaceChildren(...Array.from({ length: count }, (_, index) => number(first + index + 1)));
    this.area.parentElement?.style.setProperty("--digits", String(Math.max(2, String(first + count).length)));
    const top = first * this.lineHeight - scrollTop;
    this.numbers.style.transform = `translateY(${top}px)`;
    this.copy.style.transform = this.ink.style.transform = `translate(${-scrollLeft}px, ${top}px)`;
  }

  /** The `index` of the mark under a pointer. The caret would not do: it jumps to the nearer side of a letter. */
  indexAt(/** @type {MouseEvent} */ { clientX, clientY }) {
    const isUnder = (/** @type {DOMRect} */ box) =>
      box.left <= clientX && clientX < box.right && Math.abs(clientY - (box.top + box.bottom) / 2) <= this.lineHeight / 2;
    const index = [...this.copy.querySelectorAll("span")].find((span) => [...span.getClientRects()].some(isUnder))?.dataset.index;
    return index === undefined ? undefined : Number(index);
  }

  /** Scrolls to `offset`, unless it shows. */
  reveal(/** @type {number} */ offset) {
    const { area, lineHeight } = this;
    const top = (this.lineOf(offset) - 1) * lineHeight;
    if (top < area.scrollTop - lineHeight / 2 || top + lineHeight > area.scrollTop + area.clientHeight) area.scrollTop = top - 2 * lineHeight;
    const ruler = element("span", "", area.value.slice(area.value.slice(0, offset).lastIndexOf("\n") + 1, offset));
    this.copy.replaceChildren(ruler);
    const left = ruler.offsetWidth;
    if (left < area.scrollLeft - lineHeight || left + lineHeight > area.scrollLeft + area.clientWidth) area.scrollLeft = left - area.clientWidth / 2;
    this.paint();
  }

  /** @param {Place} place */
  select([start, end]) {
    this.area.focus();
    this.area.setSelectionRange(start, end);
    this.reveal(start);
  }
}

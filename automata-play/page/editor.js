// A text area with marks behind its text. Only the lines that show are marked, so a long text costs no more.

/** @typedef {{ place: [number, number], className: string, hue?: number }} Mark */

/** How many lines are marked beyond each edge, for scrolling. */
const MARGIN = 6;

export class Editor {
  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.area = area;
    this.copy = /** @type {HTMLElement} */ (area.previousElementSibling?.firstElementChild);
    /** @type {Mark[]} */
    this.marks = [];
    area.addEventListener("scroll", () => this.paint());
  }

  /** The first line that is marked, and the offsets where that starts and where the last one ends. */
  window() {
    const { value, scrollTop, clientHeight } = this.area;
    const height = parseFloat(getComputedStyle(this.area).lineHeight);
    const line = Math.max(0, Math.floor(scrollTop / height) - MARGIN);
    const skip = (/** @type {number} */ offset, /** @type {number} */ lines) => {
      for (; lines > 0 && offset < value.length; lines--) offset = value.indexOf("\n", offset) + 1 || value.length;
      return offset;
    };
    const from = skip(0, line);
    return { top: line * height, from, to: skip(from, Math.ceil(clientHeight / height) + 2 * MARGIN) };
  }

  /** @param {Mark[]} marks In the order of their places. */
  mark(marks) {
    this.marks = marks;
    this.paint();
  }

  paint() {
    const { value, scrollTop, scrollLeft } = this.area;
    const { top, from, to } = this.window();
    const parts = document.createDocumentFragment();
    let offset = from;
    for (const { place, className, hue } of this.marks) {
      const [start, end] = [Math.max(place[0], offset), Math.min(place[1], to)];
      if (start >= end) continue;
      const span = Object.assign(document.createElement("span"), { className, textContent: value.slice(start, end) });
      if (hue !== undefined) span.style.setProperty("--hue", String(hue));
      parts.append(value.slice(offset, start), span);
      offset = end;
    }
    this.copy.replaceChildren(parts);
    this.copy.style.transform = `translate(${-scrollLeft}px, ${top - scrollTop}px)`;
  }

  /** @param {[number, number]} place */
  select([start, end]) {
    const line = this.area.value.slice(0, start).split("\n").length;
    this.area.focus();
    this.area.setSelectionRange(start, end);
    this.area.scrollTop = (line - 3) * parseFloat(getComputedStyle(this.area).lineHeight);
  }
}

// The parts that both views have. Whatever comes from a user enters the page as text, never as markup.

import { edit, state } from "./state.js";

/** @import { Mistake } from "./ask.js" */
/** @import { Editor, Place } from "./editor.js" */
/** @import { Name } from "./link.js" */
/** @typedef {{ line: number | null, text: string }} Note */

/**
 * One step of a run. Without a run there is only the drawing.
 * @typedef {{ drawing: string, step?: number, steps?: number, read?: string, unread?: string, sentence?: string }} Frame
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} "${id}"`);
  return found;
}

export const part = (/** @type {string} */ id) => typed(id, HTMLElement);

export const counted = (/** @type {number} */ count, /** @type {string} */ noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {() => void} action
 * @param {(Node | string)[]} children
 */
export function button(action, ...children) {
  return Object.assign(element("button", "", ...children), { type: "button", onclick: action });
}

/**
 * Says at the edge of the window what has just happened. With nothing to say, it takes the last notice away.
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function notify(className, ...children) {
  const close = Object.assign(button(() => notify(""), "×"), { ariaLabel: "Close" });
  part("notice").replaceChildren(...(children.length ? [element("p", className, ...children, " ", close)] : []));
}

/**
 * Lists `mistakes` and `notes` in the part `id`, and marks them in `editor`.
 * @param {string} id
 * @param {Mistake[]} mistakes
 * @param {Editor} [editor]
 * @param {(Note | string)[]} notes
 */
export function showMistakes(id, mistakes, editor, notes = []) {
  const goTo = (/** @type {Place | null} */ place) => (place && editor ? [button(() => editor.select(place), "Go there")] : []);
  const remarks = notes.map((note) => (typeof note === "string" ? { line: null, text: note } : note));
  part(id).replaceChildren(
    ...mistakes.flatMap(({ report, place }) => [element("pre", "", report), ...goTo(place)]),
    ...remarks.map(({ line, text }) =>
      line && editor ? element("p", "warning", `Line ${line}: ${text}`, ...goTo(editor.placeOf(line))) : element("p", "", `Note: ${text}`)),
  );
  if (!editor) return;
  const marks = [
    ...mistakes.flatMap(({ place }) => (place ? [{ place, line: editor.lineOf(place[0]), className: "wrong" }] : [])),
    ...remarks.flatMap(({ line }) => (line ? [{ place: editor.placeOf(line), line, className: "doubtful" }] : [])),
  ];
  editor.mark(marks, marks.map(({ line, className }) => ({ line, className: `has-${className}` })));
}

/**
 * Scrolls `frame`, and nothing around it, so that `target` shows.
 * @param {Element} frame
 * @param {Element | null | undefined} target
 * @param {number} covered How much of the top something else hides.
 */
export function reveal(frame, target, covered = 0) {
  if (!target) return;
  const [{ left, top }, inner] = [frame.getBoundingClientRect(), target.getBoundingClientRect()];
  const shift = (/** @type {number} */ start, /** @type {number} */ size, /** @type {number} */ room) =>
    start < 0 || start + size > room ? start - Math.max(0, room - size) / 2 : 0;
  frame.scrollBy(shift(inner.left - left, inner.width, frame.clientWidth), shift(inner.top - top - covered, inner.height, frame.clientHeight - covered));
}

/**
 * What each frame shows. Most edits of an input leave the drawing as it is.
 * @type {Map<string, string>}
 */
const drawings = new Map();

/**
 * @param {string} id
 * @param {string} svg From the library, which escapes every name and label.
 */
export function showDrawing(id, svg) {
  const frame = part(id);
  if (drawings.get(id) !== svg) {
    drawings.set(id, svg);
    frame.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
    // In the image, this could be scrolled out of sight.
    const remark = frame.querySelector(".remark")?.textContent;
    if (remark) frame.prepend(element("p", "", remark));
  }
  const image = /** @type {SVGSVGElement} */ (frame.lastElementChild);
  // It grows a little or shrinks to fit, as long as it can still be read.
  const { width, height } = image.viewBox.baseVal;
  const scale = Math.max(0.75, Math.min(1.3, (frame.clientWidth - 4) / width, (parseFloat(getComputedStyle(frame).maxHeight) - 4) / height));
  Object.assign(image.style, { width: `${width * scale}px`, height: `${height * scale}px` });

  // Of several current states, the furthest that the last symbol has led to matters most.
  const states = [[...frame.querySelectorAll(".reached")].at(-1), ...[".current", ".centre", ".state"].map((selector) => frame.querySelector(selector))];
  reveal(frame, states.find((found) => found), frame.querySelector("p")?.offsetHeight);
}

/** The step that stands for the last one, however many there are. */
const LAST = 1e9;

/** Two buttons and a slider. */
export class Stepper {
  /**
   * @param {string} id
   * @param {Name} name The field that has its step.
   */
  constructor(id, name) {
    this.root = part(id);
    this.slider = /** @type {HTMLInputElement} */ (this.root.querySelector("input"));
    this.name = name;
    const go = (/** @type {number} */ step) => {
      this.slider.valueAsNumber = step;
      edit({ [name]: step < Number(this.slider.max) ? String(Math.max(0, step)) : "" });
    };
    this.slider.addEventListener("input", () => go(this.slider.valueAsNumber));
    for (const each of this.root.querySelectorAll("button")) {
      each.addEventListener("click", () => go(this.slider.valueAsNumber + Number(each.dataset.by)));
    }
  }

  get step() {
    return Number(state[this.name] || LAST);
  }

  /** @param {{ step?: number, steps?: number }} frame */
  show({ step = 0, steps = 0 }) {
    this.root.hidden = steps === 0;
    Object.assign(this.slider, { max: steps - 1, value: step });
    const [back, next] = this.root.querySelectorAll("button");
    // A button that is really disabled would lose the focus.
    back.ariaDisabled = String(step === 0);
    next.ariaDisabled = String(step === steps - 1);
    /** @type {HTMLElement} */ (this.root.lastElementChild).textContent = `${step + 1} of ${steps}`;
  }
}

/**
 * Fills the parts `name-frame` and `name-drawing`.
 * @param {string} name
 * @param {Frame} frame
 */
export function showFrame(name, { drawing, read, unread, sentence }) {
  const tape = element("p", "tape", element("code", "read", read ?? ""), " ▸ ", element("code", "", unread ?? ""));
  part(`${name}-frame`).replaceChildren(...(sentence ? [tape, element("p", "sentence", sentence)] : []));
  showDrawing(`${name}-drawing`, drawing);
}

/**
 * Replaces the children of `list`, and gives the focus to the current one if one of the old ones had it.
 * @param {Element} list
 * @param {HTMLElement[]} children
 */
export function refill(list, children) {
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...children);
  if (hadFocus) /** @type {HTMLElement | null} */ (list.querySelector("[aria-current=true]"))?.focus();
}

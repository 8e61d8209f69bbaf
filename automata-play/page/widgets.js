// The parts that both views have. Whatever comes from a user enters the page as text, never as markup.

/** @import { Mistake } from "./ask.js" */
/** @import { Editor } from "./editor.js" */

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

export const form = typed("page", HTMLFormElement);

/** The control, or the group of radio buttons, that has `name`. */
export const field = (/** @type {string} */ name) => /** @type {{ value: string }} */ (form.elements.namedItem(name));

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
 * Lists `mistakes` in the part `id`, and underlines them in `editor`.
 * @param {string} id
 * @param {Mistake[]} mistakes
 * @param {Editor} [editor]
 * @param {string[]} notes
 */
export function showMistakes(id, mistakes, editor, notes = []) {
  const reports = mistakes.flatMap(({ report, place }) => [
    element("pre", "", report),
    ...(place && editor ? [button(() => editor.select(place), "Go there")] : []),
  ]);
  part(id).replaceChildren(...reports, ...notes.map((note) => element("p", "", `Note: ${note}`)));
  editor?.mark(mistakes.flatMap(({ place }) => (place ? [{ place, className: "wrong" }] : [])));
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

  const outer = frame.getBoundingClientRect();
  const inner = (frame.querySelector(".current") ?? frame.querySelector(".state"))?.getBoundingClientRect();
  if (inner && (inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom)) {
    frame.scrollBy(inner.x - outer.x - (outer.width - inner.width) / 2, inner.y - outer.y - (outer.height - inner.height) / 2);
  }
}

/** The step that stands for the last one, however many there are. */
export const LAST = 1e9;

/** Two buttons and a slider. */
export class Stepper {
  /**
   * @param {string} id
   * @param {() => void} update
   */
  constructor(id, update) {
    this.root = part(id);
    this.slider = /** @type {HTMLInputElement} */ (this.root.querySelector("input"));
    this.step = LAST;
    const go = (/** @type {number} */ step) => {
      this.step = step < Number(this.slider.max) ? Math.max(0, step) : LAST;
      this.slider.valueAsNumber = step;
      update();
    };
    this.slider.addEventListener("input", () => go(this.slider.valueAsNumber));
    for (const each of this.root.querySelectorAll("button")) {
      each.addEventListener("click", () => go(this.slider.valueAsNumber + Number(each.dataset.by)));
    }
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

// The view "Lexer".

import { updater } from "./ask.js";
import { Editor } from "./editor.js";
import { LAST, Stepper, button, element, field, part, refill, showDrawing, showFrame, showMistakes, typed } from "./widgets.js";

/** @import { Failure } from "./ask.js" */
/** @import { Frame } from "./widgets.js" */
/** @typedef {{ index: number, kind: string | null, error: string | null, place: [number, number], span: string, text: string, captures: string }} Item */
/** @typedef {{ items: Item[], count: number, errors: number, modes: string[], hasActions: boolean, hasGuards: boolean }} Tokens */
/** @typedef {Frame & { title?: string, lastMatch?: string | null, losers?: { rule: string, matches: string, reason: string }[] }} Scan */

export const FIELDS = ["grammar", "input", "tab"];

const grammar = new Editor(typed("grammar", HTMLTextAreaElement));
const input = new Editor(typed("input", HTMLTextAreaElement));
const [mode, around] = [typed("mode", HTMLSelectElement), typed("around", HTMLInputElement)];

/** @type {Item[]} */
let items = [];
let chosen = 0;

const counted = (/** @type {number} */ count, /** @type {string} */ noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The same kind always has the same colour. Red is left to errors. */
const hue = (/** @type {string} */ kind) => 35 + [...kind].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0) * 47) % 277, 0);

function showItems() {
  input.mark(items.map(({ index, kind, place }) => ({
    place,
    className: `${kind === null ? "wrong" : "token"}${index === chosen ? " chosen" : ""}`,
    hue: hue(kind ?? ""),
  })));
  const rows = items.map(({ index, kind, error, span, text, captures }) => {
    const name = button(() => choose(index), kind ?? "✗ error");
    name.className = kind === null ? "rejected" : "token";
    name.style.setProperty("--hue", String(hue(kind ?? "")));
    name.ariaCurrent = String(index === chosen);
    // The table is one stop for the Tab key, and the arrow keys move in it.
    name.tabIndex = index === Math.min(Math.max(chosen, items[0].index), items[items.length - 1].index) ? 0 : -1;
    return element("tr", "", ...[name, span, text, error ?? captures].map((cell) => element("td", "", cell)));
  });
  refill(typed("tokens", HTMLTableElement).tBodies[0], rows);
}

/** @param {number} index */
function choose(index) {
  chosen = index;
  steps.step = LAST;
  field("tab").value = "scan";
  showItems();
  const [row, scroll] = [part("tokens").querySelector("tr:has([aria-current=true])"), part("token-scroll")];
  if (row instanceof HTMLElement && Math.abs(row.offsetTop - scroll.scrollTop - scroll.clientHeight / 2) > scroll.clientHeight / 3) {
    scroll.scrollTop = row.offsetTop - scroll.clientHeight / 2;
  }
  updateTab();
}

export const update = updater(
  () => {
    const { from, to } = input.window();
    return { ask: "tokens", grammar: grammar.area.value, input: input.area.value, window: [from, to] };
  },
  (/** @type {Tokens | Failure} */ answer) => {
    const isBad = "mistakes" in answer;
    const notes = !isBad && answer.hasActions ? ["actions are not run here, so a compiled lexer may give other tokens."] : [];
    if (!isBad && answer.hasGuards) notes.push("guards are taken as true here, so a compiled lexer may give other tokens.");
    showMistakes("grammar-mistakes", isBad ? answer.mistakes : [], grammar, notes);
    part("tab-mistakes").parentElement?.classList.toggle("stale", isBad);
    part("summary").textContent = isBad ? "" : `${counted(answer.count - answer.errors, "token")}, ${counted(answer.errors, "error")}`;
    items = isBad ? [] : answer.items;
    if (isBad) return showItems();
    chosen = Math.max(0, Math.min(chosen, answer.count - 1));
    if (answer.modes.join() !== [...mode.options].map((option) => option.value).join()) {
      mode.replaceChildren(...answer.modes.map((name) => new Option(name, name, false, name === mode.value)));
    }
    // The tab's answer is worked out while the table is filled.
    updateTab();
    showItems();
  },
);

/** What the open tab has last asked for. Typing in the input changes nothing for most. */
let asked = "";

const updateTab = updater(
  () => {
    const [tab, source] = [field("tab").value, grammar.area.value];
    const request = tab === "scan"
      ? { ask: "scan", grammar: source, input: input.area.value, index: chosen, step: steps.step }
      : { ask: "built", grammar: source, tab, mode: mode.value, around: Math.min(LAST, Math.max(0, Math.floor(around.valueAsNumber) || 0)) };
    const isShown = asked === JSON.stringify(request) && !part("tab-mistakes").ariaBusy;
    asked = JSON.stringify(request);
    if (!isShown) part("tab-mistakes").ariaBusy = "true";
    return isShown ? null : request;
  },
  (/** @type {Scan | { text: string } | Failure} */ answer) => {
    part("tab-mistakes").ariaBusy = null;
    showMistakes("tab-mistakes", "mistakes" in answer ? answer.mistakes : []);
    const isScan = field("tab").value === "scan";
    part("scan").hidden = !("drawing" in answer && isScan);
    part("built-drawing").hidden = !("drawing" in answer) || isScan;
    part("built-text").hidden = !("text" in answer);
    part("mode-choice").hidden = part("built-drawing").hidden || mode.length < 2;
    if ("text" in answer) part("built-text").textContent = answer.text;
    else if ("drawing" in answer && isScan) showScan(answer);
    else if ("drawing" in answer) showDrawing("built-drawing", answer.drawing);
    part("around-choice").hidden = part("built-drawing").hidden || !part("built-drawing").querySelector(".remark");
  },
);

/** @param {Scan} scan */
function showScan(scan) {
  part("scan-title").textContent = scan.title ?? "Type an input, and choose one of its tokens";
  part("last-match").textContent = scan.lastMatch ?? "None so far.";
  const losers = (scan.losers ?? []).map(({ rule, matches, reason }) =>
    element("li", "", element("code", "", rule), " matches ", element("code", "", matches), `: ${reason}.`));
  part("losers").replaceChildren(...(losers.length ? losers : [element("li", "", "No other rule matches here.")]));
  steps.show(scan);
  showFrame("scan", scan);
}

/** @type {Stepper} */
const steps = new Stepper("scan-steps", updateTab);

function chooseAtCaret() {
  const caret = input.area.selectionStart;
  const item = items.find(({ place: [start, end] }) => start <= caret && caret < end);
  if (item && item.index !== chosen && field("tab").value === "scan") choose(item.index);
}

for (const editor of [grammar, input]) editor.area.addEventListener("input", update);
input.area.addEventListener("scroll", update);
input.area.addEventListener("click", chooseAtCaret);
input.area.addEventListener("keyup", ({ key }) => key.startsWith("Arrow") && chooseAtCaret());
new ResizeObserver(() => input.area.clientHeight > 0 && items.length > 0 && update()).observe(input.area);
part("tab-mistakes").previousElementSibling?.addEventListener("input", updateTab);
part("tokens").addEventListener("keydown", (event) => {
  const index = chosen + Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
  if (index === chosen || items.length === 0) return;
  event.preventDefault();
  choose(Math.min(Math.max(index, items[0].index), items[items.length - 1].index));
});
part("built-drawing").addEventListener("click", ({ target }) => {
  const state = target instanceof Element && target.closest(".state");
  if (!state) return;
  around.value = state.getAttribute("data-state") ?? "0";
  updateTab();
});

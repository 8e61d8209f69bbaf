// The view "Lexer".

import { ask, updater } from "./ask.js";
import { Editor, tint } from "./editor.js";
import { save } from "./files.js";
import { edit, replace, state } from "./state.js";
import { colours } from "./syntax.js";
import { Stepper, button, counted, element, notify, part, refill, reveal, showDrawing, showFrame, showMistakes, typed } from "./widgets.js";

/** @import { Failure } from "./ask.js" */
/** @import { Place } from "./editor.js" */
/** @import { Name } from "./link.js" */
/** @import { Change } from "./state.js" */
/** @import { Frame, Note } from "./widgets.js" */
/** @typedef {{ index: number, place: Place }} Skip */
/** @typedef {Skip & { kind: string | null, colour: number | null, error: string | null, span: string, text: string, captures: string }} Item */
/** @typedef {{ items: Item[], skips: Skip[], leftOut: number, count: number, errors: number, firstError: number | null, modes: string[], notes: Note[] }} Tokens */
/** @typedef {Frame & { title?: string, index?: number, place?: Place, lastMatch?: string | null, losers?: string[], events?: string[], lacksState?: boolean }} Scan */

const grammar = new Editor(typed("grammar", HTMLTextAreaElement), colours);
const input = new Editor(typed("input", HTMLTextAreaElement));
const mode = typed("mode", HTMLSelectElement);
const steps = new Stepper("scan-steps", "scanStep");

/** @type {Pick<Tokens, "items" | "skips">} */
let shown = { items: [], skips: [] };

/**
 * The last grammar that had no mistake. The tabs wait for that, so that a mistake shows once.
 * @type {string | null}
 */
let sound = null;

/** Whether the chosen item has yet to be scrolled to, in the input and in the table. */
const unseen = { input: false, table: false };

/** What else changes when the user changes `name`. */
export const consequences = (/** @type {Name} */ name) => (name === "mode" || name === "tab" ? { around: "" } : {});

const choose = (/** @type {number} */ index, tab = "scan") => edit({ token: String(index), scanStep: "", tab });

function showItems() {
  const [{ items, skips }, chosen] = [shown, Number(state.token)];
  const styled = (/** @type {Skip} */ item, /** @type {string} */ name) => ({ ...item, className: item.index === chosen ? `${name} chosen` : name });
  input.mark([...items.map((item) => styled(item, item.kind === null ? "wrong" : "token")), ...skips.map((skip) => styled(skip, "skipped"))]);
  // The table is one stop for the Tab key, and the arrow keys move in it.
  const stop = items.find(({ index }) => index >= chosen) ?? items.at(-1);
  const rows = items.map(({ index, kind, colour, error, span, text, captures }) => {
    const name = button(() => choose(index), kind ?? "✗ error");
    Object.assign(name, { className: kind === null ? "rejected" : "token", ariaCurrent: String(index === chosen), tabIndex: index === stop?.index ? 0 : -1 });
    tint(name, colour ?? 0);
    return element("tr", "", ...[name, span, text, error ?? captures].map((cell) => element("td", "", cell)));
  });
  refill(typed("tokens", HTMLTableElement).tBodies[0], rows);
  const row = part("tokens").querySelector("tr:has([aria-current=true])");
  if (unseen.table && row) reveal(part("token-scroll"), row.firstElementChild, 30);
  unseen.table &&= !row;
}

/** @param {Tokens} tokens */
function showSummary({ count, errors, firstError, leftOut, items }) {
  const wrong = firstError === null ? "0 errors" : button(() => {
    Object.assign(unseen, { input: true, table: true });
    choose(firstError);
    updateTab(true);
  }, counted(errors, "error"));
  const sign = state.input.includes("\r") ? "; ␍ is a carriage return" : "";
  part("summary").replaceChildren(`${counted(count - errors, "token")}, `, wrong, sign);
  part("tokens-cut").textContent = leftOut ? `The table and the colours stop after ${counted(items.length, "item")}: these lines have ${leftOut.toLocaleString("en")} more.` : "";
}

const updateTokens = updater(
  () => {
    const { from, to } = input.window();
    return { ask: "tokens", grammar: state.grammar, input: state.input, window: [from, to] };
  },
  (/** @type {Tokens | Failure} */ answer) => {
    const isBad = "mistakes" in answer;
    showMistakes("grammar-mistakes", isBad ? answer.mistakes : [], grammar, isBad ? [] : answer.notes);
    part("built").classList.toggle("stale", isBad);
    [shown, sound] = isBad ? [{ items: [], skips: [] }, null] : [answer, state.grammar];
    if (isBad) {
      for (const id of ["summary", "tokens-cut", "tab-mistakes"]) part(id).replaceChildren();
    } else {
      if (answer.modes.join() !== [...mode.options].map(({ value }) => value).join()) mode.replaceChildren(...answer.modes.map((name) => new Option(name)));
      showSummary(answer);
      showMode();
    }
    // The tab's answer is worked out while the table is filled.
    updateTab();
    showItems();
  },
);

function showMode() {
  mode.value = state.mode;
  mode.selectedIndex = Math.max(0, mode.selectedIndex);
  part("mode-choice").hidden = part("built-drawing").hidden || mode.length < 2;
}

const built = () => ({ ask: "built", grammar: state.grammar, tab: state.tab, mode: state.mode, around: state.around });

const updateTab = updater(
  () => {
    if (sound !== state.grammar) return null;
    return state.tab === "scan" ? { ask: "scan", grammar: state.grammar, input: state.input, index: Number(state.token), step: steps.step } : built();
  },
  (/** @type {Scan | { text: string } | Failure} */ answer) => {
    const notes = "drawing" in answer && answer.lacksState ? [`there is no state ${state.around}.`] : [];
    showMistakes("tab-mistakes", "mistakes" in answer ? answer.mistakes : [], undefined, notes);
    const isScan = state.tab === "scan";
    part("scan").hidden = !("drawing" in answer && isScan);
    part("built-drawing").hidden = !("drawing" in answer) || isScan;
    part("built-text").hidden = !("text" in answer);
    part("rust-choice").hidden = !("text" in answer) || state.tab === "check";
    if ("text" in answer) part("built-text").textContent = answer.text;
    else if ("drawing" in answer && isScan) showScan(answer);
    else if ("drawing" in answer) showDrawing("built-drawing", answer.drawing);
    part("around-choice").hidden = part("built-drawing").hidden || !(state.around || part("built-drawing").querySelector(".remark"));
    showMode();
  },
);

/** @param {Scan} scan */
function showScan(scan) {
  const list = (/** @type {string[]} */ sentences) => sentences.map((sentence) => element("li", "", `${sentence}.`));
  const [losers, events] = [scan.losers ?? [], scan.events ?? []];
  part("scan-title").textContent = scan.title ?? "Type an input, and choose one of its tokens";
  part("last-match").textContent = scan.lastMatch ?? "None so far.";
  part("losers").replaceChildren(...list(losers.length ? losers : ["No other rule matches here"]));
  part("events").replaceChildren(...list(events));
  part("afterwards").hidden = events.length === 0;
  steps.show(scan);
  showFrame("scan", scan);
  if (unseen.input && scan.place) input.reveal(scan.place[0]);
  unseen.input = false;
  // The input may have lost the chosen item.
  edit({ token: String(scan.index ?? 0) });
}

/** @param {Change} change */
export function update({ names, isJump }) {
  if (isJump || names.includes("token")) Object.assign(unseen, { input: document.activeElement !== input.area, table: true });
  if (names.includes("token")) showItems();
  for (const [name, editor] of Object.entries({ grammar, input })) if (isJump || names.some((own) => own === name)) editor.paint();
  if (isJump || names.includes("grammar")) showMistakes("format-mistakes", []);
  showMode();
  updateTokens();
  updateTab();
}

async function format() {
  const old = state.grammar;
  /** @type {{ text: string } | Failure} */
  const answer = await ask({ ask: "format", grammar: old });
  if (state.grammar !== old) return;
  if ("text" in answer) return answer.text === old ? notify("", "The grammar is already formatted.") : replace({ grammar: answer.text }, "The grammar is formatted.");
  const isShown = answer.mistakes.every(({ place }) => place);
  showMistakes("format-mistakes", isShown ? [{ report: "error: a grammar that does not parse is left as it is", place: null }] : answer.mistakes);
}

/** @param {(text: string) => unknown} use It gets the generated Rust, of which the page may show only a part. */
async function withRust(use) {
  /** @type {{ text: string } | Failure} */
  const answer = await ask({ ...built(), whole: true });
  if ("mistakes" in answer) showMistakes("tab-mistakes", answer.mistakes);
  else await use(answer.text);
}

part("format-grammar").addEventListener("click", format);
part("download-rust").addEventListener("click", () => withRust((text) => save("lexer.rs", text)));
part("copy-rust").addEventListener("click", () => withRust(async (text) => {
  await navigator.clipboard.writeText(text);
  notify("", "The Rust is copied.");
}).catch(() => notify("rejected", "This browser does not let the page copy. Use Download.")));

input.area.addEventListener("scroll", () => updateTokens());
new ResizeObserver(() => input.area.clientHeight > 0 && sound !== null && updateTokens()).observe(input.area);
input.area.addEventListener("click", (event) => {
  const index = input.indexAt(event);
  if (index !== undefined) choose(index, state.tab);
});
input.area.addEventListener("keyup", ({ key }) => {
  const caret = input.area.selectionStart;
  const item = [...shown.items, ...shown.skips].find(({ place: [start, end] }) => start <= caret && caret < end);
  if (item && key.startsWith("Arrow")) choose(item.index, state.tab);
});
part("tokens").addEventListener("keydown", (event) => {
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const [{ items }, chosen] = [shown, Number(state.token)];
  const next = event.key === "ArrowDown" ? items.find(({ index }) => index > chosen) : items.findLast(({ index }) => index < chosen);
  if (next) choose(next.index);
});
part("built-drawing").addEventListener("click", ({ target }) => {
  const name = target instanceof Element && target.closest(".state")?.querySelector(".name")?.textContent;
  if (name && part("built-drawing").querySelector(".remark")) edit({ around: name });
});

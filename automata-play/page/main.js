// Ties the controls to the state, and the state to the view that shows.

import { ask, forget, onRefresh } from "./ask.js";
import * as automaton from "./automaton.js";
import { fromBox, toBox } from "./editor.js";
import { acceptFiles } from "./files.js";
import { firstLook, follow } from "./follow.js";
import * as lexer from "./lexer.js";
import { BLANK, NAMES, TEXTS, blank } from "./link.js";
import { edit, replace, start, state, watch } from "./state.js";
import { button, notify, part, typed } from "./widgets.js";

/** @import { Failure } from "./ask.js" */
/** @import { Fields } from "./link.js" */
/** @import { Change } from "./state.js" */

const form = typed("page", HTMLFormElement);

const view = () => (state.view === "automaton" ? automaton : lexer);

/** @param {Change} change */
function show(change) {
  for (const name of NAMES) {
    const control = /** @type {{ value: string } | null} */ (form.elements.namedItem(name));
    const value = name === "input" ? toBox(state.input) : state[name];
    if (!control || control.value === value) continue;
    control.value = value;
    // The browser has put the caret at the end, and would scroll there.
    if (control instanceof HTMLTextAreaElement) control.setSelectionRange(0, 0);
  }
  if (change.cause) notify("", `${change.cause} `, button(() => history.back(), "Undo"));
  else if (change.isJump || change.names.some((name) => TEXTS.includes(name))) notify("");
  part("lexer").hidden = view() !== lexer;
  part("automaton").hidden = view() !== automaton;
  // A hidden part loses its scrolling.
  if (change.isJump || change.names.includes("view")) forget();
  view().update(change);
}

/** Fills the menu, and gives the fields of a fresh page: the first example of each view. */
async function loadSamples() {
  /** @type {{ samples: { name: string, fields: Partial<Fields> }[] } | Failure} */
  const answer = await ask({ ask: "samples" });
  const [samples, menu, fresh] = ["samples" in answer ? answer.samples : [], typed("samples", HTMLSelectElement), { ...BLANK }];
  for (const [name, label] of [["automaton", "Automata"], ["lexer", "Lexers"]]) {
    const own = samples.filter(({ fields }) => fields.view === name);
    const group = Object.assign(document.createElement("optgroup"), { label });
    group.append(...own.map((sample) => new Option(sample.name)));
    menu.options[0].after(group);
    Object.assign(fresh, own[0]?.fields);
  }
  menu.addEventListener("change", () => {
    const sample = samples.find(({ name }) => name === menu.value);
    menu.value = "";
    // How things are shown stays as it was chosen.
    const { tab, stage, method, format, limit } = state;
    if (sample) replace({ ...blank(sample.fields.view), tab, stage, method, format, limit, ...sample.fields }, `The example "${sample.name}" is loaded.`);
  });
  // On a closed menu, these keys would choose at once.
  menu.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !/^(Arrow.*|Page.*|Home|End|\S)$/u.test(event.key)) return;
    event.preventDefault();
    menu.showPicker?.();
  });
  return fresh;
}

const [fresh, given] = await Promise.all([loadSamples(), firstLook()]);
watch(show);
start(fresh, given);
follow();
acceptFiles();
onRefresh(() => view().update({ names: [], isJump: false }));

form.addEventListener("input", ({ target }) => {
  const control = /** @type {HTMLInputElement} */ (target);
  const name = NAMES.find((own) => own === control.name);
  if (name) edit({ [name]: name === "input" ? fromBox(control.value) : control.value, ...view().consequences(name) });
});
form.addEventListener("submit", (event) => event.preventDefault());
document.body.dataset.ready = "";

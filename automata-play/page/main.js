// Where the page's content comes from: its address, the file that is followed, or an example.

import { ask, isServed } from "./ask.js";
import * as automaton from "./automaton.js";
import * as lexer from "./lexer.js";
import { field, form, part, typed } from "./widgets.js";

/** @import { Failure } from "./ask.js" */
/** @typedef {Record<string, string>} Fields */

/** How often the file is looked at, and how long after an edit the address follows, in milliseconds. */
const POLL = 400;
const SAVE = 250;

const view = () => (field("view").value === "automaton" ? automaton : lexer);

/** The name of the file that is followed. */
let file = "";
let saving = 0;

function save() {
  clearTimeout(saving);
  saving = setTimeout(() => {
    const fields = ["view", ...view().FIELDS].map((name) => [name, field(name).value]);
    history.replaceState(null, "", `#${new URLSearchParams([...fields, ...(file ? [["file", file]] : [])])}`);
  }, SAVE);
}

function show() {
  part("lexer").hidden = view() !== lexer;
  part("automaton").hidden = view() !== automaton;
  view().update();
  save();
}

/** @param {Fields} fields Only those that the page has are taken, with only the values that it offers. */
function fill(fields) {
  for (const name of ["view", ...lexer.FIELDS, ...automaton.FIELDS].filter((name) => name in fields)) {
    const control = field(name);
    control.value = fields[name];
    if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
  }
}

const linked = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

let lastSeen = "";

/** What the file has, if that has changed. */
async function changes() {
  const text = await fetch("file").then((response) => response.text(), () => lastSeen);
  /** @type {{ name: string, fields?: Fields, problem?: string } | null} */
  const found = text === lastSeen ? null : JSON.parse(text);
  lastSeen = text;
  if (found) {
    file = found.name;
    part("following").textContent = found.problem ?? `Following ${file}`;
  }
  return found?.fields;
}

async function follow() {
  const fields = await changes();
  if (fields) {
    fill(fields);
    show();
  }
  setTimeout(follow, POLL);
}

async function loadSamples() {
  /** @type {{ samples: { name: string, fields: Fields }[] } | Failure} */
  const answer = await ask({ ask: "samples" });
  const [samples, menu] = ["samples" in answer ? answer.samples : [], typed("samples", HTMLSelectElement)];
  for (const [name, label] of [["automaton", "Automata"], ["lexer", "Lexers"]]) {
    const own = samples.filter(({ fields }) => fields.view === name);
    const group = Object.assign(document.createElement("optgroup"), { label });
    group.append(...own.map((sample) => new Option(sample.name)));
    menu.options[0].after(group);
    fill(own[0]?.fields ?? {});
  }
  menu.addEventListener("change", () => {
    fill(samples.find(({ name }) => name === menu.value)?.fields ?? {});
    show();
  });
  // After an edit, the same example can be chosen again.
  form.addEventListener("input", ({ target }) => target instanceof HTMLTextAreaElement && (menu.value = ""));
}

await loadSamples();
const [first, link] = [(isServed && (await changes())) || {}, linked()];
// After a reload, the address has the file's old text.
for (const fields of link.file === file ? [link, first] : [first, link]) fill(fields);
if (file && !link.view) fill({ input: "", tests: "" });
show();
if (file) setTimeout(follow, POLL);

form.addEventListener("input", ({ target }) => (target instanceof HTMLInputElement && target.name === "view" ? show() : save()));
form.addEventListener("reload", show);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => {
  fill(linked());
  show();
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", async (event) => {
  const dropped = event.dataTransfer?.files[0];
  if (!dropped) return;
  event.preventDefault();
  if (event.target !== part("grammar") && event.target !== part("input")) return automaton.load(dropped, event.target === part("answer"));
  fill({ [event.target === part("grammar") ? "grammar" : "input"]: await dropped.text() });
  show();
});
document.body.dataset.ready = "";

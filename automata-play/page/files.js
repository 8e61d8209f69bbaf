// Files that are dropped on the page, opened with a button, or saved from it.

import { cleaned } from "./link.js";
import { replace, state } from "./state.js";
import { element, notify } from "./widgets.js";

/** A request has room for the grammar and the input together. */
const MAX_BYTES = 4 << 20;

/**
 * @param {File} file
 * @param {boolean} isInput Its bytes must stay as they are, since spans count them.
 */
async function decoded(file, isInput) {
  if (file.size > MAX_BYTES) throw new Error(`it has more than ${MAX_BYTES >> 20} MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = isInput ? "utf-8" : ({ "255,254": "utf-16le", "254,255": "utf-16be" })[bytes.slice(0, 2).join()] ?? "utf-8";
  if (encoding === "utf-8" && !isInput && bytes.includes(0)) throw new Error("it is not a text file");
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Error(bytes.includes(0) && encoding === "utf-8" ? "it is not a text file in UTF-8" : "it is not UTF-8, and may be in a code page such as Latin-1; save it as UTF-8");
  }
}

/**
 * Puts `file` in the box of the section that has `target`. Outside those, its name decides.
 * @param {File} file
 * @param {EventTarget | null} target
 */
async function load(file, target) {
  const section = target instanceof Element ? target.closest("section") : null;
  const box = section?.querySelector("textarea")?.name;
  const isTable = /\.(jff|jflap|csv|tsv)$/i.test(file.name);
  const isGrammar = /\.(lex|ll?|rs)$/i.test(file.name);
  const isMisplaced = !box || (box === "grammar" && isTable) || (box === "source" && isGrammar);
  const name = isMisplaced ? (isGrammar ? "grammar" : "source") : box;
  try {
    const text = await decoded(file, name === "input");
    const view = name === "grammar" || name === "input" ? "lexer" : "automaton";
    const answerNotation = name === "answer" ? "" : state.answerNotation;
    replace({ ...cleaned({ view, [name]: text }), answerNotation }, `${file.name} is loaded.`);
  } catch (error) {
    notify("rejected", `${file.name} is not loaded: ${error instanceof Error ? error.message : error}.`);
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function save(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function acceptFiles() {
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    const dropped = event.dataTransfer?.files[0];
    if (!dropped) return;
    event.preventDefault();
    load(dropped, event.target);
  });
  addEventListener("change", async ({ target }) => {
    if (!(target instanceof HTMLInputElement && target.files?.[0])) return;
    await load(target.files[0], target);
    target.value = "";
  });
}

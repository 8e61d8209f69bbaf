// The file of `automata play FILE`. The page takes each new text of it, unless that would replace other work.

import { isServed, refresh } from "./ask.js";
import { cleaned } from "./link.js";
import { edit, replace, state, watch } from "./state.js";
import { button, part } from "./widgets.js";

/** @import { Fields } from "./link.js" */
/** @typedef {{ name: string, fields?: Record<string, string>, included?: string, problem?: string }} Found */

/** How often the file is looked at, in milliseconds. */
const POLL = 400;

/** @type {{ name: string, view: string, field: "grammar" | "source", text: string, included?: string } | null} */
let file = null;
let name = "";
let problem = "";

async function look() {
  /** @type {Found | null} */
  const found = await fetch("file").then((response) => response.json()).catch(() => (
    { name, problem: `Not following ${name}: the server has stopped` }
  ));
  [name, problem] = [found?.name ?? "", found?.problem ?? ""];
  if (!found?.fields) return;
  const { view = "", grammar, source = "" } = cleaned(found.fields);
  file = { name, view, field: view === "lexer" ? "grammar" : "source", text: grammar ?? source, included: found.included };
}

const isFollowed = () => file !== null && state[file.field] === file.text;

function load() {
  if (file) replace({ view: file.view, [file.field]: file.text }, `${name} is loaded.`);
}

let shown = "";

function show() {
  if (file) edit({ file: isFollowed() ? file.name : "" });
  const status = name && (problem || (isFollowed() ? `Following ${name}` : `Not following ${name}: the text here differs, and is kept. `));
  if (status === shown) return;
  shown = status;
  part("following").replaceChildren(status, ...(name && !problem && !isFollowed() ? [button(load, `Load ${name}`)] : []));
}

async function poll() {
  const old = file;
  await look();
  if (file && old && state[old.field] === old.text) edit({ [file.field]: file.text });
  if (file?.included !== old?.included) refresh();
  show();
  setTimeout(poll, POLL);
}

/**
 * The fields that the file fills, if there is one.
 * @returns {Promise<Partial<Fields>>}
 */
export async function firstLook() {
  if (isServed) await look();
  return file ? { view: file.view, [file.field]: file.text, ...(location.hash.length > 1 ? {} : { input: "", tests: "" }) } : {};
}

export function follow() {
  if (!name) return;
  // It has changed while the page was away.
  if (file && state.file === name && !isFollowed()) {
    edit({ file: "" });
    replace({ [file.field]: file.text }, `${name} is loaded.`);
  }
  watch(show);
  show();
  setTimeout(poll, POLL);
}

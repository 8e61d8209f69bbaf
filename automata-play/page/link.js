// What the page holds, and how that is written in its address.

/** @typedef {keyof typeof BLANK} Name */
/** @typedef {Record<Name, string>} Fields */

// An empty step is the last one, however many there are.
const LEXER = { grammar: "", input: "", tab: "scan", mode: "main", token: "0", scanStep: "", around: "" };

const AUTOMATON = {
  source: "", notation: "rust", limit: "100000", tests: "", test: "0", stage: "nfa", runStep: "", format: "svg",
  method: "subsets", workingStep: "", answer: "",
  // Only a link of format 1 can give the answer a notation of its own.
  answerNotation: "",
};

/** `file` is the name of the followed file, for as long as the page has its text. */
export const BLANK = { view: "lexer", file: "", ...LEXER, ...AUTOMATON };

export const NAMES = /** @type {Name[]} */ (Object.keys(BLANK));

/** @type {Name[]} */
export const TEXTS = ["grammar", "input", "source", "tests", "answer"];

const NUMBERS = ["token", "scanStep", "test", "runStep", "workingStep"];

/** The fields of `view`, before anything is typed or chosen. */
export const blank = (/** @type {string | undefined} */ view) => (view === "automaton" ? AUTOMATON : LEXER);

/**
 * @param {Name} name
 * @param {string} value
 */
function isOffered(name, value) {
  if (NUMBERS.includes(name)) return /^\d{1,9}$/.test(value);
  const control = name === "answerNotation" ? "notation" : name;
  const choices = [...document.querySelectorAll(`[type=radio][name=${control}], select[name=${control}] option`)];
  return name === "mode" || choices.length === 0 || choices.some((choice) => choice.getAttribute("value") === value);
}

/**
 * The fields among `given` that the page has, with the values that it offers. Only in the input is a line end data.
 * @param {Record<string, string>} given
 * @returns {Partial<Fields>}
 */
export function cleaned(given) {
  const names = NAMES.filter((name) => name in given && isOffered(name, given[name]));
  const plain = (/** @type {string} */ text) => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return Object.fromEntries(names.map((name) => [name, name === "input" ? given[name] : plain(given[name])]));
}

/**
 * What the address `hash` makes of `fields`. Its view is as the sender had it.
 * @param {string} hash
 * @param {Fields} fields
 * @returns {Fields}
 */
export function read(hash, fields) {
  const given = Object.fromEntries(new URLSearchParams(hash.slice(1)));
  if (!NAMES.some((name) => name in given)) return fields;
  // Format 1 has a kind for each box. A table in it has Rust's notation.
  if ("kind" in given || "answerKind" in given) {
    const [own, answer] = [given.kind, given.answerKind].map((kind) => (kind === "textbook" ? kind : "rust"));
    Object.assign(given, { notation: own, answerNotation: given.answer && answer !== own ? answer : "" });
  }
  const choices = Object.entries(blank(given.view ?? fields.view)).filter(([name]) => !TEXTS.some((text) => text === name));
  return { ...fields, file: "", ...Object.fromEntries(choices), ...cleaned(given) };
}

/**
 * It has the texts of the view that shows, and all else that differs from a fresh page's `usual` fields.
 * @param {Fields} fields
 * @param {Fields} usual
 */
export function write(fields, usual) {
  const isNeeded = (/** @type {Name} */ name) =>
    name === "view" || fields[name] !== usual[name] || (TEXTS.includes(name) && name in blank(fields.view));
  return `#${new URLSearchParams(NAMES.filter(isNeeded).map((name) => [name, fields[name]]))}`;
}

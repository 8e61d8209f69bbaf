// All that the user has typed or chosen, as one value.
//
// Each entry of the browser's history has one. An edit changes the current entry, and whatever replaces a text starts
// a new one, so Back always leads to what was there. Browsers limit how often an entry may be written, so an edit goes
// to the session's storage at once, and to the entry and the address a moment later.

import { BLANK, NAMES, TEXTS, read, write } from "./link.js";

/** @import { Fields, Name } from "./link.js" */
/** @typedef {{ stamp: number, fields: Fields, isTyped: boolean }} Entry Later entries have greater stamps. */
/** @typedef {{ names: Name[], isJump: boolean, cause?: string }} Change A jump is any change but an edit. */

/** How long after an edit the address follows, in milliseconds. */
const DELAY = 250;

/** Browsers refuse a longer address. */
const MAX_ADDRESS = 2_000_000;

/** The value. Only this module assigns to it. */
export let state = BLANK;

let usual = BLANK;
let stamp = 0;
let isTyped = false;
let timer = 0;

/** @type {((change: Change) => void)[]} */
const watchers = [];

export const watch = (/** @type {(change: Change) => void} */ watcher) => watchers.push(watcher);

/** The session's storage, or this visit's memory where that is full or forbidden. */
const shelf = {
  /** @type {Map<string, unknown>} */
  memory: new Map(),
  get(/** @type {string} */ key) {
    try {
      return this.memory.get(key) ?? JSON.parse(sessionStorage.getItem(`automata ${key}`) ?? "null");
    } catch {
      return null;
    }
  },
  set(/** @type {string} */ key, /** @type {unknown} */ value) {
    this.memory.set(key, value);
    try {
      sessionStorage.removeItem(`automata ${key}`);
      if (value) sessionStorage.setItem(`automata ${key}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
};

/**
 * The typed entries that Back has left behind, the nearest last. A new entry would drop them from the history.
 * @returns {Entry[]}
 */
const ahead = () => shelf.get("ahead") ?? [];

const nextStamp = () => Math.max(Date.now(), stamp + 1);

/** @param {"replaceState" | "pushState"} how */
function store(how = "replaceState") {
  clearTimeout(timer);
  const hash = write(state, usual);
  history[how]({ stamp, fields: state, isTyped }, "", hash.length > MAX_ADDRESS ? "#" : hash);
  shelf.set(String(stamp), null);
}

/**
 * @param {Fields} fields
 * @param {Omit<Change, "names">} change
 * @param {() => void} save
 */
function become(fields, change, save) {
  const names = NAMES.filter((name) => fields[name] !== state[name]);
  state = fields;
  save();
  watchers.forEach((watcher) => watcher({ ...change, names }));
}

const differs = (/** @type {Partial<Fields>} */ changes, /** @type {Name[]} */ names) =>
  names.some((name) => name in changes && changes[name] !== state[name]);

/** For what is typed or chosen. */
export function edit(/** @type {Partial<Fields>} */ changes) {
  if (!differs(changes, NAMES)) return;
  isTyped ||= differs(changes, TEXTS);
  become({ ...state, ...changes }, { isJump: false }, () => {
    clearTimeout(timer);
    if (shelf.set(String(stamp), { stamp, fields: state, isTyped })) timer = setTimeout(store, DELAY);
    else store();
  });
}

/**
 * For texts that come from elsewhere.
 * @param {Partial<Fields>} changes
 * @param {string} cause What has happened, as a sentence.
 */
export function replace(changes, cause) {
  const fields = { ...state, ...changes };
  if (!differs(changes, TEXTS)) return become(fields, { isJump: true }, store);
  // They move behind the current entry, which stays one step back.
  [...ahead(), { fields: state, isTyped }].forEach((entry, index) => {
    [state, isTyped, stamp] = [entry.fields, entry.isTyped, index === 0 ? stamp : nextStamp()];
    store(index === 0 ? "replaceState" : "pushState");
  });
  shelf.set("ahead", null);
  [stamp, isTyped] = [nextStamp(), false];
  become(fields, { isJump: true, cause }, () => store("pushState"));
}

/** Takes the entry that the browser has come to. A new one has only its address, which fills `fields`. */
function arrive(/** @type {Fields} */ fields) {
  /** @type {Entry | null} */
  const known = history.state?.stamp ? (shelf.get(String(history.state.stamp)) ?? history.state) : null;
  const left = known && known.stamp < stamp && isTyped ? [{ stamp, fields: state, isTyped }] : [];
  [stamp, isTyped] = [known?.stamp ?? nextStamp(), known?.isTyped ?? false];
  shelf.set("ahead", [...ahead(), ...left].filter((entry) => !known || entry.stamp > stamp));
  become(known ? { ...BLANK, ...known.fields } : read(location.hash, fields), { isJump: true }, store);
}

/**
 * @param {Fields} fresh What a page has that is given nothing.
 * @param {Partial<Fields>} given
 */
export function start(fresh, given) {
  usual = fresh;
  arrive({ ...fresh, ...given });
  addEventListener("popstate", () => arrive(state));
  // A reload would drop an entry that is written while it is under way. The shelf has the edit.
  addEventListener("beforeunload", () => clearTimeout(timer));
}

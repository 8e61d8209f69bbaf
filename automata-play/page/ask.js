// The way to the one function that answers: the server, or on a static site a worker.

/** @typedef {{ report: string, place: [number, number] | null }} Mistake */
/** @typedef {{ mistakes: Mistake[], isLost?: boolean }} Failure A lost request may succeed the next time. */

export const isServed = document.querySelector("meta[name=answers]")?.getAttribute("content") === "server";

const worker = isServed ? null : new Worker("worker.js");

/** @type {((answer: string | PromiseLike<string>) => void)[]} */
const waiting = [];

/** @type {Error | null} */
let breakdown = null;

worker?.addEventListener("message", ({ data }) => {
  waiting.shift()?.(data instanceof Error ? Promise.reject(data) : data);
});
worker?.addEventListener("error", () => {
  breakdown = new Error("the playground's worker could not be started");
  waiting.splice(0).forEach((resolve) => resolve(Promise.reject(breakdown)));
});

/** How long it waits before it looks for a lost server again, in milliseconds. */
const RETRY = 700;

/** Answers from an earlier round no longer count. */
let round = 0;
let askAgain = () => {};
let retry = 0;

export const forget = () => void round++;
export const onRefresh = (/** @type {() => void} */ update) => void (askAgain = update);

/** For when the same request may have another answer now. */
export function refresh() {
  forget();
  askAgain();
}

function awaitServer() {
  clearTimeout(retry);
  retry = setTimeout(() => fetch("file").then(refresh, awaitServer), RETRY);
}

/**
 * @param {string} body
 * @returns {Promise<string>}
 */
async function send(body) {
  if (breakdown) throw breakdown;
  if (worker) {
    worker.postMessage(body);
    return new Promise((resolve) => waiting.push(resolve));
  }
  const response = await fetch("answer", { method: "POST", body }).catch(() => {
    awaitServer();
    throw new Error("there is no answer from `automata play`: is it still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

/**
 * @template T
 * @param {object} request
 * @returns {Promise<T | Failure>}
 */
export async function ask(request) {
  // Half a surrogate pair is no character.
  const wellFormed = (/** @type {string} */ _, /** @type {unknown} */ value) =>
    typeof value === "string" ? value.toWellFormed() : value;
  try {
    return JSON.parse(await send(JSON.stringify(request, wellFormed)));
  } catch (error) {
    return { mistakes: [{ report: `error: ${error instanceof Error ? error.message : error}`, place: null }], isLost: true };
  }
}

/**
 * Gives a function that brings one part of the page up to date, unless it is. While a request is under
 * way, further calls wait as one, and an answer that they have outdated is not shown.
 * @template T
 * @param {() => object | null} request Gives `null` if there is nothing to ask.
 * @param {(answer: T | Failure) => void} show
 */
export function updater(request, show) {
  let isBusy = false;
  let shown = "";
  const key = () => JSON.stringify([round, request()]);
  return async (isForced = false) => {
    if (isForced) shown = "";
    if (isBusy) return;
    isBusy = true;
    try {
      for (let asked = key(); asked !== shown; asked = key()) {
        const wanted = request();
        const answer = wanted && /** @type {T | Failure} */ (await ask(wanted));
        if (asked !== key()) continue;
        shown = asked;
        if (answer) show(answer);
        if (/** @type {Failure | null} */ (answer)?.isLost) return void (shown = "");
      }
    } finally {
      isBusy = false;
    }
  };
}

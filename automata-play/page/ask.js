// The way to the one function that answers: the server, or on a static site a worker.

/** @typedef {{ report: string, place: [number, number] | null }} Mistake */
/** @typedef {{ mistakes: Mistake[] }} Failure */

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
    return { mistakes: [{ report: `error: ${error instanceof Error ? error.message : error}`, place: null }] };
  }
}

/**
 * Gives a function that brings one part of the page up to date. While a request is under way, further
 * calls wait as one, and an answer that they have outdated is not shown.
 * @template T
 * @param {() => object | null} request Gives `null` if there is nothing to ask.
 * @param {(answer: T | Failure) => void} show
 */
export function updater(request, show) {
  let isBusy = false;
  let isOutdated = false;
  return async () => {
    isOutdated = true;
    if (isBusy) return;
    isBusy = true;
    try {
      while (isOutdated) {
        isOutdated = false;
        const wanted = request();
        const answer = wanted && /** @type {T | Failure} */ (await ask(wanted));
        if (answer && !isOutdated) show(answer);
      }
    } finally {
      isBusy = false;
    }
  };
}

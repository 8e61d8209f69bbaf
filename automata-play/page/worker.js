// Runs the function that answers, as WebAssembly, so that the page never waits for it.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} automata_buffer
 * @property {() => number} automata_answer
 */

const compiled = fetch("automata.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

/** @type {Exports | null} */
let library = null;

/** @param {string} request */
async function answer(request) {
  library ??= /** @type {Exports} */ (/** @type {unknown} */ ((await WebAssembly.instantiate(await compiled)).exports));
  const { memory, automata_buffer, automata_answer } = library;
  const buffer = (/** @type {number} */ length) => {
    // The call may grow the memory, which replaces its `buffer`.
    const start = automata_buffer(length) >>> 0;
    return new Uint8Array(memory.buffer, start, length);
  };
  const bytes = new TextEncoder().encode(request);
  buffer(bytes.length).set(bytes);
  return new TextDecoder().decode(buffer(automata_answer()));
}

let queue = Promise.resolve();

addEventListener("message", ({ data }) => {
  queue = queue
    .then(async () => postMessage(await answer(data)))
    .catch((error) => {
      // After a trap its memory cannot be trusted, so the next request starts afresh.
      library = null;
      postMessage(new Error(`the playground could not work this out: ${error}`));
    });
});

// The view "Automaton".

import { ask, updater } from "./ask.js";
import { Editor } from "./editor.js";
import { LAST, Stepper, button, element, field, form, part, refill, showFrame, showMistakes, typed } from "./widgets.js";

/** @import { Failure } from "./ask.js" */
/** @import { Frame } from "./widgets.js" */
/** @typedef {Frame & { size: number, notes: string[], verdicts: { text: string, verdict: string, isAccepted: boolean }[] }} Run */

export const FIELDS = ["kind", "source", "tests", "stage", "method", "answerKind", "answer"];

/** @type {Record<string, string>} */
const FILE_NAMES = {
  table: "automaton.txt", markdown: "automaton.md", mermaid: "automaton.mmd", tikz: "automaton.tex",
  regex: "regex.txt", tree: "tree.txt", rust: "automaton.rs", java: "Recognizer.java",
};

const source = new Editor(typed("source", HTMLTextAreaElement));
const answer = new Editor(typed("answer", HTMLTextAreaElement));
const automaton = () => ({ kind: field("kind").value, source: source.area.value });

let chosen = 0;

const updateRun = updater(
  () => ({ ask: "run", automaton: automaton(), stage: field("stage").value, tests: field("tests").value, chosen, step: runSteps.step }),
  (/** @type {Run | Failure} */ run) => {
    const isBad = "mistakes" in run;
    showMistakes("source-mistakes", isBad ? run.mistakes : [], source, isBad ? [] : run.notes);
    for (const id of ["run", "verdicts", "working"]) part(id).classList.toggle("stale", isBad);
    if (isBad) return;
    chosen = Math.max(0, Math.min(chosen, run.verdicts.length - 1));
    refill(part("verdicts"), run.verdicts.map(({ text, verdict, isAccepted }, index) => {
      const words = element("span", isAccepted ? "accepted" : "rejected", `${isAccepted ? "✓" : "✗"} ${verdict}`);
      const choice = button(() => choose(index), element("code", "", text), " ", words);
      choice.ariaCurrent = String(index === chosen);
      return element("li", "", choice);
    }));
    part("size").textContent = `${run.size} state${run.size === 1 ? "" : "s"}`;
    runSteps.show(run);
    showFrame("run", run);
  },
);

/** @type {Stepper} */
const runSteps = new Stepper("run-steps", updateRun);

/** @param {number} index */
function choose(index) {
  chosen = index;
  runSteps.step = LAST;
  updateRun();
}

const updateWorking = updater(
  () => ({ ask: "explain", automaton: automaton(), method: field("method").value, step: workingSteps.step }),
  (/** @type {{ text: string, step: number, steps: number } | Failure} */ working) => {
    const isBad = "mistakes" in working;
    // A mistake in the automaton is already shown at its place.
    showMistakes("working-mistakes", isBad ? working.mistakes.filter(({ place }) => !place) : []);
    workingSteps.show(isBad ? {} : working);
    part("working").textContent = isBad ? "" : working.text;
    if (workingSteps.step !== LAST) part("working").scrollTop = part("working").scrollHeight;
  },
);

/** @type {Stepper} */
const workingSteps = new Stepper("working-steps", updateWorking);

const updateComparison = updater(
  () => {
    if (answer.area.value.trim()) {
      return { ask: "compare", automaton: automaton(), answer: { kind: field("answerKind").value, source: answer.area.value } };
    }
    showMistakes("answer-mistakes", [], answer);
    Object.assign(part("comparison"), { className: "", textContent: "Type a regex or a table, or drop a file here." });
    return null;
  },
  (/** @type {{ isEquivalent: boolean, sentence: string, notes: string[] } | Failure} */ result) => {
    const isBad = "mistakes" in result;
    showMistakes("answer-mistakes", isBad ? result.mistakes : [], answer, isBad ? [] : result.notes);
    part("comparison").className = !isBad && result.isEquivalent ? "accepted" : "rejected";
    part("comparison").textContent = isBad ? "" : `${result.isEquivalent ? "✓" : "✗"} ${result.sentence}`;
  },
);

export const update = () => Promise.all([updateRun(), updateWorking(), updateComparison()]);

async function download() {
  const format = typed("format", HTMLSelectElement).value;
  /** @type {{ text: string } | Failure} */
  const file = await ask({ ask: "download", automaton: automaton(), stage: field("stage").value, format });
  showMistakes("download-mistakes", "mistakes" in file ? file.mistakes : []);
  if ("mistakes" in file) return;
  const href = URL.createObjectURL(new Blob([file.text]));
  Object.assign(element("a", ""), { href, download: FILE_NAMES[format] ?? `automaton.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Puts a table or a JFLAP file in the place of the automaton, or of the answer.
 * @param {File} file
 * @param {boolean} isAnswer
 */
export async function load(file, isAnswer) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  field(isAnswer ? "answerKind" : "kind").value = "table";
  field(isAnswer ? "answer" : "source").value = new TextDecoder(encoding).decode(bytes);
  field("view").value = "automaton";
  form.dispatchEvent(new Event("reload"));
}

part("automaton").addEventListener("input", ({ target }) => {
  const name = target instanceof Element && target.getAttribute("name");
  if (name === "tests") choose(field("tests").value.slice(0, typed("tests", HTMLTextAreaElement).selectionStart).split("\n").length - 1);
  else if (name === "stage") updateRun();
  else if (name === "method") updateWorking();
  else if (name === "answer" || name === "answerKind") updateComparison();
  else if (name) update();
});
part("download").addEventListener("click", download);
part("open").addEventListener("change", () => {
  const picker = typed("open", HTMLInputElement);
  if (picker.files?.[0]) load(picker.files[0], false).then(() => (picker.value = ""));
});

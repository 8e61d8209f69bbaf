// The view "Automaton".

import { ask, updater } from "./ask.js";
import { Editor } from "./editor.js";
import { save } from "./files.js";
import { edit, state } from "./state.js";
import { Stepper, button, counted, element, part, refill, reveal, showFrame, showMistakes, typed } from "./widgets.js";

/** @import { Failure } from "./ask.js" */
/** @import { Fields, Name } from "./link.js" */
/** @import { Change } from "./state.js" */
/** @import { Frame } from "./widgets.js" */
/** @typedef {Frame & { size: number, form: string, notes: string[], leftOut: number, verdicts: { text: string, verdict: string, isAccepted: boolean }[] }} Run */

/** @type {Record<string, string>} */
const FILE_NAMES = {
  table: "automaton.txt", markdown: "automaton.md", mermaid: "automaton.mmd", tikz: "automaton.tex",
  rust: "automaton.rs", java: "Recognizer.java",
};

/** The formats that depend on the notation. */
const NOTATED = { regex: "Regex", tree: "Syntax tree" };

const [source, tests, answer] = ["source", "tests", "answer"].map((id) => new Editor(typed(id, HTMLTextAreaElement)));
const [runSteps, workingSteps] = [new Stepper("run-steps", "runStep"), new Stepper("working-steps", "workingStep")];

const automaton = () => ({ source: state.source, notation: state.notation, limit: Number(state.limit) });
const notation = () => (state.notation === "textbook" ? "textbook notation" : "Rust notation");

/** The last automaton that had no mistake. The working waits for that, so that a mistake shows once. */
let sound = "";

/**
 * What else changes when the user changes `name`.
 * @param {Name} name
 * @returns {Partial<Fields>}
 */
export function consequences(name) {
  if (name === "tests") return { test: String(tests.lineOf(tests.area.selectionStart) - 1), runStep: "" };
  return name === "notation" || (name === "answer" && !answer.area.value) ? { answerNotation: "" } : {};
}

const updateRun = updater(
  () => ({ ask: "run", automaton: automaton(), stage: state.stage, tests: state.tests, chosen: Number(state.test), step: runSteps.step }),
  (/** @type {Run | Failure} */ run) => {
    const isBad = "mistakes" in run;
    showMistakes("source-mistakes", isBad ? run.mistakes : [], source, isBad ? [] : run.notes);
    for (const id of ["run", "verdicts", "working"]) part(id).classList.toggle("stale", isBad);
    part("form").textContent = isBad ? "" : `read as ${run.form}`;
    sound = isBad ? "" : JSON.stringify(automaton());
    updateWorking();
    if (isBad) return showMistakes("working-mistakes", []);
    const chosen = Math.min(Number(state.test), run.verdicts.length - 1);
    refill(part("verdicts"), run.verdicts.map(({ text, verdict, isAccepted }, index) => {
      const words = element("span", isAccepted ? "accepted" : "rejected", `${isAccepted ? "✓" : "✗"} ${verdict}`);
      const choice = button(() => edit({ test: String(index), runStep: "" }), element("code", "", text), " ", words);
      choice.ariaCurrent = String(index === chosen);
      return element("li", "", choice);
    }));
    reveal(part("verdicts"), part("verdicts").children[chosen]);
    part("verdicts-cut").textContent = run.leftOut ? `Only the first ${run.verdicts.length} lines get a verdict, and ${run.leftOut} do not.` : "";
    part("size").textContent = counted(run.size, "state");
    runSteps.show(run);
    showFrame("run", run);
  },
);

const updateWorking = updater(
  () => (sound === JSON.stringify(automaton()) ? { ask: "explain", automaton: automaton(), method: state.method, step: workingSteps.step } : null),
  (/** @type {{ text: string, step: number, steps: number } | Failure} */ working) => {
    const isBad = "mistakes" in working;
    showMistakes("working-mistakes", isBad ? working.mistakes : []);
    workingSteps.show(isBad ? {} : working);
    part("working").textContent = isBad ? "" : working.text;
    // The newest line is the last.
    part("working").scrollTop = part("working").scrollHeight;
  },
);

const updateComparison = updater(
  () => {
    if (state.answer.trim()) {
      return { ask: "compare", automaton: automaton(), answer: { ...automaton(), source: state.answer, notation: state.answerNotation || state.notation } };
    }
    showMistakes("answer-mistakes", [], answer);
    Object.assign(part("comparison"), { className: "", textContent: "Type a regex or a table, or drop a file here." });
    part("answer-form").textContent = "";
    return null;
  },
  (/** @type {{ isEquivalent: boolean, sentence: string, form: string, notes: string[] } | Failure} */ result) => {
    const isBad = "mistakes" in result;
    showMistakes("answer-mistakes", isBad ? result.mistakes : [], answer, isBad ? [] : result.notes);
    part("comparison").className = !isBad && result.isEquivalent ? "accepted" : "rejected";
    part("comparison").textContent = isBad ? "" : `${result.isEquivalent ? "✓" : "✗"} ${result.sentence}`;
    part("answer-form").textContent = isBad ? "" : `Your answer is read as ${result.form}.`;
  },
);

/** @param {Change} change */
export function update({ names, isJump }) {
  for (const [name, editor] of Object.entries({ source, tests, answer })) if (isJump || names.some((own) => own === name)) editor.paint();
  showMistakes("download-mistakes", []);
  part("working-notation").textContent = state.method === "elimination" ? `in ${notation()}` : "";
  for (const option of typed("format", HTMLSelectElement).options) {
    if (option.value === "regex" || option.value === "tree") option.text = `${NOTATED[option.value]}, in ${notation()}`;
  }
  updateRun();
  updateWorking();
  updateComparison();
}

part("download").addEventListener("click", async () => {
  const { format, stage } = state;
  const name = format in NOTATED ? `${state.notation}-${format}.txt` : (FILE_NAMES[format] ?? `automaton.${format}`);
  /** @type {{ text: string } | Failure} */
  const file = await ask({ ask: "download", automaton: automaton(), stage, format });
  showMistakes("download-mistakes", "mistakes" in file ? file.mistakes : []);
  if ("text" in file) save(name, file.text);
});

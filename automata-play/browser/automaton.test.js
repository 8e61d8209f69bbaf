// The view "Automaton" says what is so, in one notation.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { file, shows } from "./rig.js";
import { download, drop, fill, has, holds, inSight, onBothHosts, pick, texts } from "./suite.js";

const TABLE = "0 1\n-> p {p,q} p\nq {} r\n* r {} {}\n";

/** Goes to a step, from 1. */
async function goTo(page, name, step) {
  await page.locator(`#${name}-steps input`).fill(String(step - 1));
  await has(page, `#${name}-steps output`, `${step} of`);
}

onBothHosts((checkAny) => {
  const check = (name, notation, body, options) => checkAny(name, async (page) => {
    await pick(page, "view", "automaton");
    await page.selectOption("#notation", notation);
    await body(page);
  }, options);

  check("only the moves on the symbol just read are lit", "rust", async (page) => {
    await fill(page, { source: "0 1\n-> p {p,q} {p,r}\nq r q\n* r {} q\n", tests: "010" });
    await has(page, "#run-steps output", "of 4");
    for (const [step, labels] of [[1, []], [2, ["0", "0,1"]], [3, ["0,1", "1", "1"]], [4, ["0", "0", "0,1"]]]) {
      await goTo(page, "run", step);
      deepStrictEqual((await texts(page, "#run-drawing .taken .label")()).map((it) => it.replace(/[[\], ]/g, "").split("").join()).sort(), labels);
    }
  });

  check("a file goes where it is dropped, or is refused", "rust", async (page) => {
    await fill(page, { source: "(0|1)*01" });
    await drop(page, "#comparison", "mine.txt", TABLE);
    await has(page, "#comparison", "✓ Equivalent");
    await has(page, "#answer-form", "read as a table");
    await drop(page, "#run-drawing", "a.png", [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13]);
    await has(page, "#notice", "a.png is not loaded: it is not a text file");
    await drop(page, "#source", "old.txt", Buffer.from("é\n-> p p", "latin1"));
    await has(page, "#notice", "it is not UTF-8");
    await page.setInputFiles("#open-answer", file("other.txt", Buffer.from("\uFEFF0\n-> * p p", "utf16le")));
    await has(page, "#comparison", "✗ Not equivalent");
    await page.focus("#samples");
    for (const key of ["ArrowDown", "Escape", "c", "Escape"]) await page.keyboard.press(key);
    await holds(page, "#source", "(0|1)*01");
    ok(await page.isVisible("#source"));
  });

  check("a book's notation holds for the whole view", "textbook", async (page) => {
    await fill(page, { source: "a*", tests: 'ε\nλ\n""' });
    await shows(texts(page, "#verdicts li"), Array(3).fill('"" ✓ accepted'));
    await fill(page, { source: "a λ\n-> p {} q\n* q q {}", tests: "aa" });
    await has(page, "#form", "a table in textbook notation");
    await shows(texts(page, "#verdicts li"), ['"aa" ✓ accepted']);
    await fill(page, { source: "(0+1)*01", answer: "(0+1)*01" });
    await has(page, "#comparison", "✓ Equivalent");
    await has(page, "#answer-form", "a regex in textbook notation");
    await fill(page, { source: TABLE });
    await has(page, "#size", "3 states");
    await fill(page, { source: TABLE.replace("q {}", "q {") });
    await has(page, "#source-mistakes", "table:3");
  });

  check("ε is the empty string in Rust's notation too, unless it is a symbol", "rust", async (page) => {
    await fill(page, { source: "a*", tests: "ε" });
    await shows(texts(page, "#verdicts li"), ['"" ✓ accepted']);
    await fill(page, { source: "[α-ω]" });
    await shows(texts(page, "#verdicts li"), ['"ε" ✓ accepted']);
  });

  check("a result has the chosen notation, and names it", "textbook", async (page) => {
    await fill(page, { source: "0 1\n-> p q q\n* q {} {}" });
    await page.selectOption("#method", "elimination");
    await page.selectOption("#format", { label: "Regex, in textbook notation" });
    await has(page, "#working", "0+1");
    await has(page, "#working-notation", "in textbook notation");
    deepStrictEqual(await download(page, "#download"), { name: "textbook-regex.txt", text: "0+1\n" });
    await page.selectOption("#format", "csv");
    await fill(page, { source: "a*" });
    const { text } = await download(page, "#download");
    ok(text.startsWith("\uFEFF") && text.includes("ε"), text);
    await drop(page, "#answer", "a.csv", text);
    await has(page, "#comparison", "✓ Equivalent");
  });

  check("advice names a control of the page", "rust", async (page) => {
    await fill(page, { source: "a λ\n-> p {} q\n* q q {}" });
    await has(page, "#source-mistakes", "with the notation Textbook");
    await fill(page, { source: "(0+1)*01" });
    await has(page, "#source-mistakes", "choose the notation Textbook");
    await page.selectOption("#method", "closures");
    await fill(page, { source: "[ab]*a[ab]{16}", answer: "[ab]*a[ab]{15}[ab]" });
    await has(page, "#answer-mistakes", 'raise "State limit"');
    ok(!/--max|with_max/.test(await page.textContent("#automaton")));
    await page.selectOption("#limit", "1000000");
    await has(page, "#comparison", "✓ Equivalent");
  });

  check("a last step has the symbol without a move", "textbook", async (page) => {
    await fill(page, { source: "ab+ba", tests: "aab" });
    await has(page, "#run-frame", 'Read "a": there is no move on it');
    await has(page, "#run-steps output", "3 of 3");
    equal(await page.locator("#run-drawing .taken, #run-drawing .current").count(), 0);
  });

  check("the current step is in sight", "textbook", async (page) => {
    await fill(page, { source: "(0+1)*1(0+1)(0+1)", tests: Array.from({ length: 12 }, (_, index) => `1${"0".repeat(index % 3)}`).join("\n") });
    await has(page, "#verdicts li:nth-child(12) [aria-current=true]", "100");
    await inSight(page, "#verdicts", "[aria-current=true]");
    await inSight(page, "#run-drawing", ".reached");
    const isAtEnd = () => page.locator("#working").evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight < 2 && it.scrollTop > 0);
    await has(page, "#working", "Minimal DFA: 8 states\n");
    await shows(isAtEnd, true);
    await goTo(page, "working", 20);
    await shows(isAtEnd, true);
    await fill(page, { source: "(a+b)*(aa+bb)(a+b)*" });
    await has(page, "#verdicts", "✗");
    await goTo(page, "working", 6);
    await shows(async () => /\{[\d,]{30,}\}.*\n$/.test(await page.textContent("#working")), true);
    ok(!(await page.textContent("#working")).includes("…"));
    await fill(page, { source: "ab" });
    await page.press("#working-steps input", "End");
    await has(page, "#working", "3 states, without its sink");
  }, { viewport: { width: 390, height: 800 } });

  check("a refusal goes with its cause", "rust", async (page) => {
    await fill(page, { source: "." });
    await page.selectOption("#format", "jff");
    await page.click("#download");
    await has(page, "#download-mistakes", "error");
    await fill(page, { source: "a" });
    await shows(texts(page, "#download-mistakes"), [""]);
  });

  check("a cut list says so, and a regex's mistake is underlined and said once", "rust", async (page) => {
    await fill(page, { tests: "a\n".repeat(503) });
    await has(page, "#verdicts-cut", "first 500 lines get a verdict, and 3 do not");
    for (const [notation, source, marked] of [["rust", "é😀a{3,1}b", "{3,1}"], ["textbook", "ab)c", ")"], ["textbook", "a+", "+"]]) {
      await page.selectOption("#notation", notation);
      await fill(page, { source });
      await shows(texts(page, "#automaton .wrong"), [marked]);
      equal(await page.locator("#automaton .mistakes pre").count(), 1);
    }
  });
});

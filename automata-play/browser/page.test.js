// Both forms of the page show what the command prints.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, automata, file, served, shows } from "./rig.js";
import { has, onBothHosts, pick, texts, visit } from "./suite.js";

const GRAMMAR = `enum Token<'s> {
    _ = " ",
    If = "if",
    Name = r"[a-zé]+",
    Number = r"[0-9]+(\\.[0-9]+)?",
    Tag { name: &'s str } = r"#(?<name>[a-z]+)",
}`;

const HOSTILE = `"'><script>alert(1)</script><img/src/onerror=alert(2)>`;

/** Types a grammar and an input, checks the table of tokens, and gives the command's items. */
async function lex(page, name, grammar, input) {
  await page.fill("#grammar", grammar);
  await page.fill("#input", "");
  await page.locator("#input").pressSequentially(input);
  const { stdout } = automata(["lex", file(name, grammar), "--format", "jsonl", "--trace"], input);
  const items = stdout.trim().split("\n").map((line) => JSON.parse(line));
  const cells = items.flatMap(({ kind, start, end, text }) => [kind ?? "✗ error", `${start}..${end}`, JSON.stringify(text)]);
  await shows(texts(page, "#tokens td:not(:last-child)"), cells);
  await shows(texts(page, "#lexer .short .token, #lexer .short .wrong"), items.map(({ text }) => text));
  return items;
}

/** Steps from the start with the keyboard, and checks the states that are marked on the drawing. */
async function walk(page, name, steps) {
  await has(page, `#${name}-steps output`, `of ${steps.length}`);
  await page.press(`#${name}-steps input`, "Home");
  for (const [index, states] of steps.entries()) {
    await shows(texts(page, `#${name}-steps output`), [`${index + 1} of ${steps.length}`]);
    deepStrictEqual((await texts(page, `#${name}-drawing .current .name`)()).sort(), states.toSorted());
    await page.press(`#${name}-steps [data-by="1"]`, "Enter");
  }
}

onBothHosts((check, host) => {
  check("tokens, their longest match and the rules that lost", async (page) => {
    const items = await lex(page, "a.lex", GRAMMAR, "if 12.é #ab");
    await has(page, "#tokens td:last-child", 'name: "ab"');
    await page.click("#tokens tbody tr:nth-child(1) button");
    await has(page, "#losers", 'Name matches "if": its match is as long, but it is written later');
    await page.keyboard.press("ArrowDown");
    await walk(page, "scan", items[1].trace.states.map((state) => [state]));
    await has(page, "#scan-frame", `give back "${items[1].trace.fallback}"`);
    await has(page, "#last-match", `Number in ${items[1].trace.last_match}`);
  });

  check("a flex file", (page) => lex(page, "a.l", readFileSync(join(ROOT, "examples/flex/calc.l"), "utf8"), "let x /* c */ ?"));

  check("the tabs", async (page) => {
    await page.fill("#grammar", GRAMMAR);
    const path = file("a.lex", GRAMMAR);
    await pick(page, "tab", "check");
    await shows(texts(page, "#built-text"), [automata(["check", path]).stdout]);
    for (const stage of ["dfa", "min"]) {
      await pick(page, "tab", stage);
      const count = automata(["show", path, "--stage", stage, "--format", "svg"]).stdout.split('class="state').length - 1;
      await shows(() => page.locator("#built-drawing .state").count(), count);
    }
    for (const [tab, grammar] of [["tuned", GRAMMAR], ["plain", `#[lexer(plain)] ${GRAMMAR}`]]) {
      const code = (text) => text.replace(/^\/\/ .*\n/gm, "");
      await pick(page, "tab", tab);
      await shows(async () => code(await page.textContent("#built-text")), code(automata(["generate", file("a.lex", grammar)]).stdout));
    }
  });

  check("a mistake, and a grammar past a limit, leave it usable", async (page) => {
    for (const [grammar, marked] of [['enum T { Name = r"[a-z]+", If = "if" }', "If"], ['enum T { Huge = r"[ab]*a[ab]{30}" }', "Huge"]]) {
      await page.fill("#grammar", grammar);
      await has(page, "#grammar-mistakes", automata(["check", file("a.lex", grammar)]).stderr.split("\n")[0]);
      ok(grammar.slice(grammar.indexOf(marked)).includes((await texts(page, "#lexer .tall .wrong")()).at(-1)));
    }
    await lex(page, "a.lex", GRAMMAR, "if");
  });

  check("every example", async (page) => {
    for (const label of await texts(page, "#samples optgroup option")()) {
      await page.selectOption("#samples", { label });
      if (await page.isVisible("#input")) {
        const { stdout } = automata(["lex", file("a.lex", await page.inputValue("#grammar"))], await page.inputValue("#input"));
        await has(page, "#summary", `${stdout.trim().split("\n").length} token`);
      } else {
        await has(page, "#verdicts", "✓");
      }
    }
  });

  check("an automaton from a file: verdicts, steps, workings and downloads", async (page) => {
    const path = file("a.jff", automata(["show", join(ROOT, "examples/tables/ends_in_01.txt"), "--format", "jff"]).stdout);
    await pick(page, "view", "automaton");
    await page.setInputFiles("#open", path);
    await page.fill("#tests", "010\n001");
    const lines = automata(["match", path, "--trace"], "010\n001").stdout.trim().split("\n");
    await shows(async () => (await texts(page, "#verdicts li")()).map((it) => it.replace(/[✓✗] /, "")), [lines[0].slice(2), lines[2].slice(2)]);
    await walk(page, "run", lines[3].trim().split(" ").map((set) => set.slice(1, -1).split(",")));

    for (const method of ["closures", "powerset", "pairs", "elimination", "subsets"]) {
      const whole = automata(["explain", path, "--method", method]).stdout;
      await page.selectOption("#method", method);
      await page.press("#working-steps input", "End");
      await shows(texts(page, "#working"), [whole]);
      await page.click('#working-steps [data-by="-1"]');
      await shows(async () => (await page.textContent("#working")) === whole, false);
      await page.click('#working-steps [data-by="1"]');
    }
    for (const format of await page.locator("#format option").evaluateAll((all) => all.map(({ value }) => value))) {
      // Chromium takes ten downloads in a second.
      await page.waitForTimeout(120);
      await page.selectOption("#format", format);
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
      equal(readFileSync(await download.path(), "utf8"), automata(["show", path, "--stage", "nfa", "--format", format]).stdout, format);
    }
  });

  check("a comparison, and its link", async (page) => {
    await pick(page, "view", "automaton");
    await page.fill("#source", "(a|b)*abb");
    await page.fill("#answer", "(a*b*)*abb");
    await has(page, "#comparison", "✓ Equivalent");
    await page.fill("#answer", "(a|b)*bb");
    const verdict = automata(["equiv", "-e", "(a|b)*abb", "-e", "(a|b)*bb"]).stdout.split("\n")[0].replace("not", "Not");
    await has(page, "#comparison", verdict);
    await page.waitForURL((url) => new URLSearchParams(url.hash.slice(1)).get("answer") === "(a|b)*bb");
    await has((await visit(page.url())).page, "#comparison", verdict);
  });

  check("markup in every field stays text, also through a link", async (page) => {
    await lex(page, "a.lex", `enum T<'s> { Tag { all: &'s str } = r"(?<all><[^>]*>)", Lit = ${JSON.stringify(HOSTILE)} }`, `${HOSTILE}<b>&"`);
    await page.fill("#grammar", HOSTILE);
    await has(page, "#grammar-mistakes", HOSTILE);

    const table = `state,a\n-> ${HOSTILE.replace(/^"/, "x")},${HOSTILE.replace(/^"/, "x")}\n`;
    const link = new URLSearchParams({ view: "automaton", kind: "table", source: table, tests: HOSTILE, answer: HOSTILE, method: HOSTILE, stage: HOSTILE, file: HOSTILE });
    const shared = await visit(`${host().address}#${link}`);
    await has(shared.page, "#run-drawing .name", "<script>alert(1)</script>");
    await has(shared.page, "#verdicts", "<script>");
    await has(shared.page, "#comparison, #answer-mistakes", "✗");
    for (const each of [page, shared.page]) equal(await each.locator("body script, body img, body b").count(), 0);
    deepStrictEqual(shared.faults, []);
  });

  check("a phone's width", async (page) => {
    for (const [view, drawing] of [["lexer", "#scan-drawing svg"], ["automaton", "#run-drawing svg"]]) {
      await pick(page, "view", view);
      await page.waitForSelector(drawing);
      equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    }
  }, { viewport: { width: 360, height: 740 } });
});

test("the served page follows its file", async (context) => {
  const host = await served(file("followed.lex", 'enum T { Old = "a" }'));
  context.after(host.stop);
  const { page } = await visit(host.address);
  await page.fill("#input", "a");
  await shows(texts(page, "#tokens button"), ["Old"]);
  file("followed.lex", 'enum T { New = "a" }');
  await shows(texts(page, "#tokens button"), ["New"]);
});

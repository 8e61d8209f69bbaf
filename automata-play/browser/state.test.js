// Nothing that was typed is lost.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { test } from "node:test";
import { file, served, shows } from "./rig.js";
import { drop, fill, has, holds, link, onBothHosts, pick, reload, texts, visit } from "./suite.js";

const MINE = 'enum T { Mine = "a" }';

const BOXES = { lexer: ["grammar", "input"], automaton: ["source", "tests", "answer"] };

/** All that the controls have, in both views. */
const fields = (page) => page.evaluate(() =>
  Object.fromEntries([...new FormData(document.forms[0])].filter(([name]) => name !== "mode")));

/** A seeded choice from a list. */
const chooser = (seed) => (list) => list[((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 16) % list.length];

/** Makes random moves, and keeps beside them what each entry of the history must hold. */
async function wander(page, seed, moves) {
  const choose = chooser(seed);
  const [behind, typed] = [[], new Set()];
  let [now, ahead] = [await fields(page), []];
  const arrive = (expected) => shows(() => fields(page), (now = expected));
  const back = async () => {
    await page.evaluate(() => history.back());
    ahead.push(now);
    await arrive(behind.pop());
  };
  const replaced = async (notice) => {
    await has(page, "#notice", notice);
    behind.push(...ahead.filter((entry) => typed.has(entry)), now);
    [now, ahead] = [await fields(page), []];
  };
  const change = (changes, isTyped = typed.has(now)) => {
    now = { ...now, ...changes };
    if (isTyped) typed.add(now);
  };
  const all = {
    async type(count) {
      const [box, text] = [choose(BOXES[now.view]), `a${count} &#%+é`];
      await page.fill(`#${box}`, text);
      change({ [box]: text }, true);
    },
    async choose() {
      const choices = now.view === "lexer" ? [["view", "automaton"], ["tab", "min"], ["tab", "scan"]] : [["view", "lexer"], ["stage", "dfa"], ["stage", "nfa"]];
      const [name, value] = choose(choices);
      await pick(page, name, value);
      change({ [name]: value });
    },
    async example() {
      const [label, box, word] = choose([["json", "grammar", "Null"], ["three zeros", "tests", "10001"]]);
      if (now[box].includes(word)) return;
      await page.selectOption("#samples", { label });
      await replaced(label);
    },
    async drop(count) {
      const box = choose(BOXES[now.view]);
      const expected = { ...now, [box]: `dropped ${count}` };
      await drop(page, `#${box}`, `file${count}.txt`, expected[box]);
      await replaced(`file${count}.txt`);
      deepStrictEqual(now, expected);
    },
    reload: () => reload(page),
    back: () => behind.length > 0 && back(),
    async forward() {
      if (ahead.length === 0) return;
      await page.evaluate(() => history.forward());
      behind.push(now);
      await arrive(ahead.pop());
    },
  };
  for (let count = 0; count < moves; count++) {
    await all[choose(["type", "type", ...Object.keys(all)])](count);
    await arrive(now);
  }
  ok(typed.size > 0 && behind.length > 0);
  while (behind.length > 0) await back();
}

onBothHosts((check) => {
  for (const seed of [1, 2, 3]) check(`random moves from seed ${seed} leave each text in place or in the history`, (page) => wander(page, seed, 45));

  check("an example can be undone", async (page) => {
    await fill(page, { grammar: MINE });
    await page.selectOption("#samples", { label: "json" });
    await page.click("#notice button:text('Undo')");
    await holds(page, "#grammar", MINE);
  });

  check("a reload keeps both views, even without a pause, and so does a link", async (page) => {
    await fill(page, { grammar: MINE });
    await pick(page, "view", "automaton");
    await page.locator("#answer").pressSequentially("abc");
    await reload(page);
    for (const each of [page, (await visit(await link(page, { answer: "abc" }))).page]) {
      await holds(each, "#answer", "abc");
      await pick(each, "view", "lexer");
      await holds(each, "#grammar", MINE);
    }
  });

  check("a slow reload keeps what was typed just before it", async (page) => {
    // The address follows the edit while the reload is under way.
    await page.route(({ pathname }) => pathname.endsWith("/"), (route) => setTimeout(() => route.continue(), 800));
    await fill(page, { grammar: MINE });
    await reload(page);
    equal(await page.inputValue("#grammar"), MINE);
  });

  check("a link that is opened over typed text leaves it one step back", async (page) => {
    await fill(page, { grammar: MINE });
    await page.evaluate(() => (location.hash = "view=lexer&grammar=other&input="));
    await holds(page, "#grammar", "other");
    await page.goBack();
    await holds(page, "#grammar", MINE);
  });
});

/** A page that follows a file of `text`. */
async function following(context, name, text) {
  const host = await served(file(name, text));
  context.after(host.stop);
  return { host, ...(await visit(host.address)) };
}

test("a saved file does not replace what was typed", async (context) => {
  const { page } = await following(context, "kept.lex", 'enum T { Old = "a" }');
  await shows(texts(page, "#following"), ["Following kept.lex"]);
  await fill(page, { grammar: MINE });
  await has(page, "#following", "Not following kept.lex");
  file("kept.lex", 'enum T { New = "a" }');
  await page.waitForResponse(async (response) => response.url().endsWith("/file") && (await response.text()).includes("New"));
  await reload(page);
  equal(await page.inputValue("#grammar"), MINE);
  await page.click("#following button");
  await holds(page, "#grammar", 'enum T { New = "a" }');
  await shows(texts(page, "#following"), ["Following kept.lex"]);
  await page.goBack();
  await holds(page, "#grammar", MINE);
});

test("the page says whether it follows, and finds its server again", async (context) => {
  file("part.lex", 'Old = "a",');
  const { host, page } = await following(context, "whole.rs", 'lexer!{ enum T { include!("part.lex"); } }');
  await fill(page, { input: "a" });
  await shows(texts(page, "#tokens button"), ["Old"]);
  file("part.lex", 'New = "a",');
  await shows(texts(page, "#tokens button"), ["New"]);
  await page.selectOption("#samples", { label: "json" });
  await has(page, "#following", "Not following whole.rs: the text here differs");
  await page.goBack();
  await shows(texts(page, "#following"), ["Following whole.rs"]);

  host.stop();
  await has(page, "#following", "the server has stopped");
  await fill(page, { input: "aa" });
  await has(page, "#grammar-mistakes", "there is no answer");
  const again = await served(file("whole.rs", MINE), "--port", new URL(host.address).port);
  context.after(again.stop);
  await shows(texts(page, "#tokens button"), ["Mine", "Mine"]);
  await shows(texts(page, "#grammar-mistakes, #following"), ["Following whole.rs", ""]);
});

test("one failed request leaves no error behind", async (context) => {
  const { page } = await following(context, "a.txt", "a\n-> * p p");
  await has(page, "#working", "Minimal DFA");
  await page.route("**/answer", (route) => route.fulfill({ status: 503, body: "busy" }), { times: 1 });
  await page.selectOption("#method", "closures");
  await has(page, "#working-mistakes", "busy");
  await fill(page, { tests: "a" });
  await shows(texts(page, "#working-mistakes"), [""]);
});

// The view "Lexer" says what is so.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { automata, file, shows } from "./rig.js";
import { download, drop, fill, has, holds, inSight, link, onBothHosts, pick, texts, visit } from "./suite.js";

const MODES = 'enum T { Q = "\'" -> push(text), A = "abc", mode text { Q = "\'" -> pop, Word = r"x+y" } }';

const row = (page, number) => page.click(`#tokens tbody tr:nth-child(${number}) button`);

/** Checks the rules that lost, and then what happened. */
const explains = (page, sentences) => shows(texts(page, "#losers li, #events li"), sentences.map((it) => `${it}.`));

onBothHosts((check, host) => {
  check("an error has its real cause", async (page) => {
    await fill(page, { grammar: String.raw`enum T { N(u8) = r"[0-9]+", W = r"\w+" }`, input: "300" });
    await explains(page, ['W matches "300": its match is as long, but it is written later', "N wins, but its field cannot be filled"]);
    await fill(page, { grammar: 'enum T { C = "(*" nested "*)", P = "(" }', input: "(* a" });
    await explains(page, ['P matches "(": its match is shorter', "the input ends before the closer of C"]);
    await fill(page, { grammar: 'enum T { O = "{" -> push(main), C = "}" -> pop }', input: "}" });
    await explains(page, ["No other rule matches here", "C wins, but its step cannot be taken"]);
    await fill(page, { grammar: MODES, input: "'xy" });
    await has(page, "#summary", "2 tokens, 1 error");
    await row(page, 3);
    await has(page, "#scan-frame", "Start in A. The input ends. That is an error");
    await has(page, "#scan-steps output", "1 of 1");
  });

  check("trailing context, an anchor and keep", async (page) => {
    await fill(page, { grammar: '%%\n[0-9]+/".." return A;\n[0-9]+"."[0-9]* return B;\n[0-9]+ return C;\n', input: "1..2" });
    await has(page, "#last-match", 'A in F, after "1.."');
    await has(page, "#events", 'its trailing context ".." counts for the length');
    ok(!(await page.textContent("#scan-frame")).includes("Fall back"));
    await fill(page, { grammar: 'enum T { E = r"end$", W = r"[a-z]+", _ = " " }', input: "end " });
    await explains(page, ['E matches "end": the anchor at its end fails here']);
    await has(page, "#last-match", "W in");
    await fill(page, { grammar: 'enum T { K = "abc" => |lex| lex.keep(2), C = "c" }', input: "abc" });
    await has(page, "#events", '`keep` keeps "ab", and gives back "c"');
  });

  check("a link has the tab, the mode, the token and the step", async (page) => {
    await fill(page, { grammar: MODES, input: `${"abc\n".repeat(40)}'xxy'` });
    await pick(page, "tab", "min");
    await page.selectOption("#mode", "text");
    const drawn = (await visit(await link(page, { mode: "text" }))).page;
    await has(drawn, "#built-drawing", "Word");
    await holds(drawn, "#mode", "text");

    await page.locator("#input").evaluate((area) => area.scrollTo(0, area.scrollHeight));
    await page.click("#tokens button:text('Word')");
    await has(page, "#scan-steps output", "4 of 4");
    await page.click('#scan-steps [data-by="-1"]');
    const stepped = (await visit(await link(page, { scanStep: "2" }))).page;
    await has(stepped, "#scan-title", "Word at 161..164, in mode text");
    await has(stepped, "#scan-steps output", "3 of 4");
    await inSight(stepped, "#lexer .short", ".chosen");
    await inSight(stepped, "#token-scroll", "[aria-current=true]");
  });

  check("C that is not run has a note, and warnings are marked at their lines", async (page) => {
    const flex = '%x COMMENT\n%%\n"/*" BEGIN(COMMENT);\n<COMMENT>"*/" { if (--depth == 0) BEGIN(INITIAL); }\n<COMMENT>. ;\n[a-z]+ return NAME;\nab return AB;\n';
    await fill(page, { grammar: flex, input: "a /* c */ ab x" });
    await has(page, "#grammar-mistakes", "Line 4:");
    await has(page, "#grammar-mistakes", "not run");
    await has(page, "#grammar-mistakes", "Line 7: `AB` can never win");
    await shows(texts(page, ".tall .has-doubtful"), ["4", "7"]);
    await has(page, ".tall .doubtful", "ab return AB;");
    await fill(page, { grammar: 'let unused = "x";\nenum T {\n  Size(u8) = "px",\n}' });
    await shows(texts(page, ".tall .has-doubtful"), ["1", "3"]);
    await shows(texts(page, ".tall .gutter pre div"), ["1", "2", "3", "4"]);
  });

  check("a click chooses what is under the pointer", async (page) => {
    const click = async (mark) => {
      // The marks are drawn anew for each answer, so the one that is found may be gone.
      let box = null;
      await shows(async () => (box = await page.locator(`#lexer .short ${mark}`).boundingBox()) !== null, true);
      await page.mouse.click(box.x + box.width - 1, box.y + box.height / 2);
    };
    await click(".token:text-is('7')");
    await has(page, "#scan-title", "Number at 18..19");
    await fill(page, { grammar: 'enum T { A = "a", _ = r"#.*" }', input: "a# note" });
    await click(".skipped:text('note')");
    await has(page, "#scan-title", "Skipped text at 1..7");
  });

  check("a dropped input keeps its bytes, also through an edit and a link", async (page) => {
    const grammar = 'enum T { A = "a", Nl = "\\n" }';
    const spans = (input) => automata(["lex", file("a.lex", grammar), "--format", "jsonl"], input).stdout.trim().split("\n")
      .map((line) => JSON.parse(line)).map(({ start, end }) => `${start}..${end}`);
    await fill(page, { grammar });
    await drop(page, "#input", "a.txt", "\uFEFFa\r\na\r");
    await shows(texts(page, "#tokens td:nth-child(2)"), spans("\uFEFFa\r\na\r"));
    await page.press("#input", "Control+End");
    await page.keyboard.type("a");
    const shared = (await visit(await link(page, { input: "\uFEFFa\r\na\ra" }))).page;
    await shows(texts(shared, "#tokens td:nth-child(2)"), spans("\uFEFFa\r\na\ra"));
    await has(shared, "#summary", "2 errors");
  });

  check("a message shows what to write", async (page) => {
    for (const regex of ['r""[^"]*""', String.raw`r"\"[^\"]*\""`]) {
      await fill(page, { grammar: "" });
      await has(page, "#grammar-mistakes", "enum Token {");
      await fill(page, { grammar: `enum T {\n  Str = ${regex},\n}` });
      await has(page, "#grammar-mistakes", 'r#"…"#');
      await shows(texts(page, ".tall .has-wrong"), ["2"]);
    }
  });

  check("a Rust file opens however its macro is spaced", async (page) => {
    for (const [index, call] of ["lexer!{ RULES }", "automata_runtime::lexer ! (RULES);"].entries()) {
      await fill(page, { grammar: `fn main() {}\n${call.replace("RULES", `enum T { A${index} = "a" }`)}`, input: "a" });
      await shows(texts(page, "#tokens button"), [`A${index}`]);
    }
    await fill(page, { grammar: '// As in lexer! { … }\nenum T { B = "a" | "lexer! {" }' });
    await shows(texts(page, "#tokens button"), ["B"]);
  });

  check("the Rust can be copied and downloaded", async (page) => {
    await pick(page, "tab", "plain");
    await has(page, "#built-text", "impl");
    const text = await page.textContent("#built-text");
    deepStrictEqual(await download(page, "#download-rust"), { name: "lexer.rs", text });
    await page.click("#copy-rust");
    await shows(() => page.evaluate(() => navigator.clipboard.readText()), text);
  }, { permissions: ["clipboard-read", "clipboard-write"] });

  check("the count of errors leads to the first, and a cut table says so", async (page) => {
    await fill(page, { grammar: 'enum T { A = "a", _ = "\\n" }', input: `${"a\n".repeat(80)}?${"\na".repeat(80)}` });
    await page.click("#summary button:text('1 error')");
    await has(page, "#scan-title", "An error at 160..161");
    await inSight(page, "#lexer .short", ".wrong.chosen");
    await fill(page, { input: "a".repeat(2003) });
    await has(page, "#tokens-cut", "these lines have 3 more");
  });

  check("a large drawing moves to a state by its name", async (page) => {
    await fill(page, { grammar: 'enum T { A = r"a{60}" }' });
    await pick(page, "tab", "min");
    await page.fill("#around", "AK");
    await shows(texts(page, "#built-drawing .centre .name"), ["AK"]);
    await page.click("#built-drawing .state:has(.name:text-is('AL'))");
    await holds(page, "#around", "AL");
    await page.fill("#around", "7");
    await has(page, "#tab-mistakes", "there is no state 7");
  });

  check("the kinds of calc differ in colour, and so do the parts of its grammar", async (page) => {
    await has(page, "#summary", "token");
    const styles = (selector, property) => page.locator(selector).evaluateAll((all, property) =>
      [...new Set(all.map((it) => getComputedStyle(it)[property]))].map((colour) => colour.match(/\d+/g).map(Number)), property);
    const [kinds, colours] = [new Set(await texts(page, "#tokens .token")()), await styles("#tokens .token", "backgroundColor")];
    equal(colours.length, kinds.size);
    for (const a of colours) for (const b of colours) ok(a === b || Math.hypot(...a.map((part, index) => part - b[index])) > 25, `${a} and ${b}`);
    await fill(page, { grammar: 'enum T { // "\n A = r#"""# /* /* */ */ not before "\\"" }' });
    await shows(texts(page, ".ink span"), ["enum", "T", '// "', "A", 'r#"""#', "/* /* */ */", "not", "before", '"\\""']);
    equal((await styles(".ink span", "color")).length, 5);
  });

  check("Format lays the grammar out, and can be undone", async (page) => {
    await fill(page, { grammar: 'enum T{A="a",}' });
    await page.click("#format-grammar");
    await holds(page, "#grammar", 'enum T {\n    A = "a",\n}\n');
    await page.click("#notice button:text('Undo')");
    await holds(page, "#grammar", 'enum T{A="a",}');
    await fill(page, { grammar: "enum T{A=}" });
    await page.click("#format-grammar");
    await has(page, "#format-mistakes", "is left as it is");
    await holds(page, "#grammar", "enum T{A=}");
  });

  check("links of format 1 open as they were meant", async () => {
    const opened = async (fields) => (await visit(`${host().address}#${new URLSearchParams(fields)}`)).page;
    const lexer = await opened({ view: "lexer", grammar: MODES, input: "abc", tab: "check", file: "gone.lex" });
    await has(lexer, "#built-text", "text");
    await holds(lexer, "#grammar", MODES);
    const rest = { view: "automaton", tests: "01", stage: "min", method: "pairs" };
    for (const [kind, source, answerKind, answer] of [
      ["textbook", "(0+1)*1", "regex", "(0*1)+"],
      ["regex", "(0*1)+", "textbook", "(0+1)*1"],
      ["table", "0 1\n-> p p q\n* q p q", "textbook", "(0+1)*1"],
      ["textbook", "(0+1)*1", "table", "0 1\n-> p p q\n* q p q"],
    ]) {
      const page = await opened({ ...rest, kind, source, answerKind, answer });
      await has(page, "#comparison", "✓ Equivalent");
      await has(page, "#verdicts", "✓ accepted");
      await holds(page, "#method", "pairs");
      await page.close();
    }
  });
});

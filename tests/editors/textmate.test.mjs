// The TextMate grammar, run by the library that VS Code uses, and loaded as its manifest says.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, automata } from "../../automata-play/browser/rig.js";

const require = createRequire(join(ROOT, "automata-play/package.json"));
const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

const read = (path) => readFileSync(join(ROOT, "editors/vscode", path), "utf8");
const { grammars: [declared], languages: [language] } = JSON.parse(read("package.json")).contributes;
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(read(declared.path), declared.path),
}).loadGrammar(declared.scopeName);

/** Each token's text with its innermost scope. Nothing may stay open at the end. */
function scoped(text) {
  let stack = textmate.INITIAL;
  const all = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1).replace(".automata", "")]);
  });
  equal(stack.depth, 1);
  return all;
}

const having = (tokens, scope) => tokens.filter(([, own]) => own === scope).map(([text]) => text);

test("the manifest is for .lex files", () => {
  deepStrictEqual([language.id, language.extensions], [declared.language, [".lex"]]);
  equal(JSON.parse(read(language.configuration)).comments.lineComment, "//");
});

test("each part of a grammar has its scope", () => {
  const tokens = scoped(String.raw`let digit = r#"["\d]"#; /* a /* b */ c */
include!("base.lex");
#[lexer(state = Map<u8, u8>)]
pub enum Token<'src> {
    Pair { left: u8, right: u8 } = <left: digit{1,2}> ',' <right: digit> not before "\"" -> push(inner),
    mode inner, other { Name(&'src str) = r"\w+"i if |lex| lex.is('}') => |lex, a| { f::<A, B>("}", a) }, Empty }
    Last = "(*" nested "*)" -> pop // the end
}`);
  deepStrictEqual(having(tokens, "variable.other.enummember"), ["Pair", "Name", "Empty", "Last"]);
  deepStrictEqual(having(tokens, "entity.name.namespace"), ["inner", "inner", "other"]);
  deepStrictEqual(having(tokens, "keyword.control"), ["not", "before", "if", "=>", "nested"]);
  deepStrictEqual(having(tokens, "keyword.control.step"), ["push", "pop"]);
  equal(having(tokens, "string.regexp").join(""), String.raw`r#"["\d]"#r"\w+"i`);
  equal(having(tokens, "comment.block").join(""), "/* a /* b */ c */");
  deepStrictEqual(having(tokens, "entity.name.function"), ["digit"]);
});

const samples = readdirSync(join(ROOT, "automata-play/samples")).filter((name) => name.endsWith(".lex"));
for (const path of [...samples.map((name) => `automata-play/samples/${name}`), "docs/words.lex", "docs/three_rules.lex"]) {
  test(`${path} has the rules that the compiler finds`, () => {
    const tokens = scoped(readFileSync(join(ROOT, path), "utf8"));
    const code = automata(["generate", join(ROOT, path)]).stdout;
    const body = code.match(/^(?:pub )?enum .*\{\n([^]*?)^\}/m)[1];
    const variants = [...body.matchAll(/^ {4}(\w+)/gm)].map(([, name]) => name);
    ok(variants.length > 0);
    deepStrictEqual([...new Set(having(tokens, "variable.other.enummember"))].filter((name) => name !== "_"), variants);
  });
}

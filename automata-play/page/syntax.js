// Colours for the text of a grammar. They follow each key at once, so they do not wait for the real parser.

/** @import { Mark } from "./editor.js" */

const joined = (/** @type {RegExp[]} */ ...parts) => new RegExp(parts.map(({ source }) => source).join("|"), "gmu");

const GRAMMAR = joined(
  /(?<comment>\/\/.*|\/\*)/u,
  /(?<regex>b?r(?<hashes>#*)"[^]*?(?:"\k<hashes>i?|(?![^])))/u,
  /(?<literal>b?"(?:[^"\\]|\\[^])*"?i?|b?'(?:[^'\\\n]|\\.[^'\n]*)'i?)/u,
  /(?<attribute>#\[[\p{L}_]+)/u,
  /(?<keyword>\b(?:let|pub|enum|mode|include|before|after|not|nested|closed|counted|escaped|nesting|by|until|upto|eof|else|if|push|pop|goto)\b|[-=]>)/u,
  /(?<variant>\p{Lu}[\p{L}\p{N}_]*)/u,
  /[\p{L}\p{N}_]+/u,
);

const FLEX = joined(
  /(?<comment>(?<=^|[ \t])\/\*)/u,
  /(?<keyword>^%(?:[%{}]|\w+)|\b(?:BEGIN|REJECT|return)\b)/u,
  /(?<attribute>^[ \t]*(?:<<EOF>>|<[\w,*]+>))/u,
  /(?<regex>\[\^?\]?(?:\[:\w+:\]|[^\]\\\n]|\\.)*\])/u,
  /(?<literal>"(?:[^"\\\n]|\\.)*"|\\.|(?<=[ (])'(?:[^'\\\n]|\\.)')/u,
  /(?<variant>\{[\p{L}_][\w-]*\})/u,
);

/**
 * Where the comment ends whose inside starts at `offset`.
 * @param {string} text
 * @param {number} offset
 * @param {boolean} nests
 */
function commentEnd(text, offset, nests) {
  const marks = nests ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = offset;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(text);
    if (!mark) return text.length;
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}

/**
 * The coloured parts of `text` that start before `end`.
 * @param {string} text
 * @param {number} end
 */
export function colours(text, end) {
  const pattern = /^%%/m.test(text) ? FLEX : GRAMMAR;
  /** @type {Mark[]} */
  const marks = [];
  pattern.lastIndex = 0;
  for (let found = pattern.exec(text); found && found.index < end; found = pattern.exec(text)) {
    if (found[0] === "/*") pattern.lastIndex = commentEnd(text, pattern.lastIndex, pattern === GRAMMAR);
    const className = Object.entries(found.groups ?? {}).find(([, part]) => part)?.[0];
    if (className) marks.push({ place: [found.index, pattern.lastIndex], className });
  }
  return marks;
}

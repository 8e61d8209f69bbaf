// Prints the byte spans of acorn's tokens in each file, a line to a file.

const { readFileSync } = require("node:fs");
const { tokenizer } = require("acorn");

for (const path of process.argv.slice(2)) {
  const source = readFileSync(path, "utf8");
  const offsets = [];
  let units = 0;
  let bytes = 0;
  for (const { start, end } of tokenizer(source, { ecmaVersion: 2023 })) {
    // It gives an empty text between any two other parts of a template.
    if (start === end) continue;
    for (const offset of [start, end]) {
      bytes += Buffer.byteLength(source.slice(units, offset));
      units = offset;
      offsets.push(bytes);
    }
  }
  console.log(offsets.join(" "));
}

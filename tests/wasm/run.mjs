// Prints the listing of the module that is named.

import { readFileSync } from "node:fs";

const { exports } = (await WebAssembly.instantiate(readFileSync(process.argv[2]))).instance;
const place = exports.place_of_listing();
process.stdout.write(new Uint8Array(exports.memory.buffer, Number(place >> 32n), Number(place & 0xffffffffn)));

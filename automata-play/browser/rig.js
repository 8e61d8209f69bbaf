// The command, the two ways to serve the page, and a browser.

import { deepStrictEqual } from "node:assert";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PROGRAM = process.env.AUTOMATA ?? join(ROOT, "target/debug/automata");
const SITE = join(ROOT, "target/site-files");

/** How long anything is waited for, in milliseconds. */
const PATIENCE = 60_000;

const folder = mkdtempSync(join(tmpdir(), "automata-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** Writes a file, and gives its path. */
export function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** The `stdout` and `stderr` of the command. */
export const automata = (words, input = "") => spawnSync(PROGRAM, words, { input, cwd: folder, encoding: "utf8", timeout: PATIENCE });

export async function served(...words) {
  const child = spawn(PROGRAM, ["play", "--no-open", ...words], { stdio: ["ignore", "pipe", "inherit"], timeout: 10 * PATIENCE });
  const [address] = await once(createInterface(child.stdout), "line", { signal: AbortSignal.timeout(PATIENCE) });
  return { address, stop: () => child.kill() };
}

/** The site's files, below a folder, as a host for static pages has them. */
export async function site() {
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };
  const server = createServer(({ url }, response) => {
    const name = readdirSync(SITE).find((own) => `/play/${own}` === (url === "/play/" ? "/play/index.html" : url));
    if (name) response.writeHead(200, { "content-type": types[extname(name)] }).end(readFileSync(join(SITE, name)));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { address: `http://127.0.0.1:${server.address().port}/play/`, stop: () => server.close().closeAllConnections() };
}

export const launch = () => chromium.launch({ executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim() });

/** A page, and the list of what goes wrong on it: errors, dialogs, and requests to another place. */
export async function open(browser, address, options = {}) {
  const [page, faults] = [await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options }), []];
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => new URL(request.url()).origin !== new URL(address).origin && faults.push(request.url()));
  await page.goto(address);
  await page.waitForSelector("body[data-ready]");
  return { page, faults };
}

/** Waits until `look` gives what is `expected`. */
export async function shows(look, expected) {
  for (const end = Date.now() + PATIENCE; ; await sleep(25)) {
    try {
      return deepStrictEqual(await look(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

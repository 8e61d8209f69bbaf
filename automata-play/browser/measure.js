// Prints how long an edit takes to show, on the `rust` example with 50 kB of input. With a folder, it takes screenshots instead.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, launch, open, served, site } from "./rig.js";

/** Starts to time the next key, up to the frame after both the table and the longest match have been shown. */
function watch() {
  const changed = (selector) => new Promise((resolve) => new MutationObserver(resolve).observe(document.querySelector(selector), { childList: true }));
  const pressed = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => resolve(timeStamp)));
  window.elapsed = Promise.all([pressed, changed("#tokens tbody"), changed("#scan-frame")]).then(async ([start]) => {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return Math.round(performance.now() - start);
  });
}

async function measure(browser, name, address) {
  const { page } = await open(browser, address);
  await page.selectOption("#samples", { label: "rust" });
  await page.fill("#input", readFileSync(join(ROOT, "tests/lexers/cases.rs"), "utf8").repeat(11).slice(0, 50_000));
  for (const id of ["input", "grammar"]) {
    const times = [];
    await page.press(`#${id}`, "Control+Home");
    while (times.length < 15) {
      await page.waitForTimeout(500);
      await page.evaluate(watch);
      await page.keyboard.press(id === "input" ? "x" : "Space");
      times.push(await page.evaluate(() => window.elapsed));
    }
    times.sort((a, b) => a - b);
    console.log(`${name}, ${id}: median ${times[7]} ms, at most ${times.at(-1)} ms`);
  }
}

async function photograph(browser, address, folder) {
  for (const [view, sample] of [["lexer", "calc"], ["lexer", "rust"], ["automaton", "ends in abb"]]) {
    for (const [width, colorScheme] of [1280, 390].flatMap((width) => [[width, "light"], [width, "dark"]])) {
      const { page } = await open(browser, address, { viewport: { width, height: 800 }, colorScheme });
      await page.selectOption("#samples", { label: sample });
      await page.click(view === "lexer" ? "#tokens tr:nth-child(9) button" : "#verdicts button");
      await page.waitForTimeout(1000);
      await page.screenshot({ path: join(folder, `${sample}-${width}-${colorScheme}.png`), fullPage: true });
    }
  }
}

const [browser, folder] = [await launch(), process.argv[2]];
for (const [name, start] of Object.entries(folder ? { served } : { served, site })) {
  const { address, stop } = await start();
  await (folder ? photograph(browser, address, folder) : measure(browser, name, address)).finally(stop);
}
await browser.close();

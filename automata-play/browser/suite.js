// What the tests of the page share: one browser, both hosts, and a user's moves.

import { deepStrictEqual } from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { launch, open, served, shows, site } from "./rig.js";

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

export const visit = (address, options) => open(browser, address, options);

/** Calls `define` for the served page and for the static site. Each `check` gets a fresh page, on which nothing may go wrong. */
export function onBothHosts(define) {
  for (const [form, start] of Object.entries({ served, site })) {
    describe(form, () => {
      let host;
      before(async () => (host = await start()));
      after(() => host.stop());
      define((name, body, options) => test(name, async () => {
        const { page, faults } = await visit(host.address, options);
        await body(page);
        deepStrictEqual(faults, []);
        await page.close();
      }), () => host);
    });
  }
}

export const texts = (page, selector) => () => page.locator(selector).allTextContents();

export const has = (page, selector, text) => shows(async () => {
  const all = (await texts(page, selector)()).join();
  return all.includes(text) ? text : all;
}, text);

export const holds = (page, selector, value) => shows(() => page.inputValue(selector), value);

export const pick = (page, name, value) => page.check(`[name=${name}][value=${value}]`);

/** Types into each box, by its id. */
export async function fill(page, boxes) {
  for (const [id, text] of Object.entries(boxes)) await page.fill(`#${id}`, text);
}

export async function reload(page) {
  await page.reload();
  await page.waitForSelector("body[data-ready]");
}

/** Drops a file that has `content`, a text or bytes. */
export const drop = (page, selector, name, content) => page.locator(selector).evaluate((target, [name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}, [name, [...Buffer.from(content)]]);

/** Waits until no scrolling of `frame` hides the last `selector` in it. */
export const inSight = (page, frame, selector) => shows(() => page.locator(frame).evaluate((outer, selector) => {
  const [a, b] = [outer, [...outer.querySelectorAll(selector)].at(-1)].map((it) => it?.getBoundingClientRect());
  return b && b.left >= a.left - 1 && b.right <= a.right + 1 && b.top >= a.top - 1 && b.bottom <= a.bottom + 1;
}, selector), true);

/** The address, once it has `fields`. */
export async function link(page, fields) {
  await page.waitForURL((url) => Object.entries(fields).every(([name, value]) => new URLSearchParams(url.hash.slice(1)).get(name) === value));
  return page.url();
}

/** Clicks a button, and gives the file that comes. */
export async function download(page, selector) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return { name: file.suggestedFilename(), text: Buffer.concat(await (await file.createReadStream()).toArray()).toString() };
}

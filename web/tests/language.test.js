import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { folder, launch, make, photograph, shows, visit } from "./support.js";

const ARABIC = `Word -> ("كتاب" | "قلم") +N:ε (Single | Dual) ;
Single -> +Sg:ε (+Px1:"ي" | +Px2:"ك" | +Px3:"ه") ;
Dual -> +Du:"ا" (+Px1:"ي" | +Px2:"ك" | +Px3:"ه") ;`;
const PHONE = { viewport: { width: 375, height: 720 } };

let browser;

before(async () => {
  browser = await launch();
});
after(() => browser.close());

const cellsOf = (page) =>
  page.$$eval("article:first-child tr", (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

test("a sentence gives readings, a paradigm and near words, by keyboard alone", async () => {
  make("page", "en", "english", "--title", "English <b>words</b>");
  const page = await visit(browser, "english");
  await shows(page, "h1", "English <b>words</b>");
  await page.keyboard.type("Mice recieve nothing.");
  await shows(page, "#tokens button", "nothing");
  await shows(page, "article", "mouse");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.locator("#entry").getByRole("button", { name: "receive", exact: true }).press("Enter");
  assert.equal(await page.inputValue("#input"), "Mice receive nothing.");
  await page.fill("#input", "Saw the mice running");
  await shows(page, "article td", "seen");
  const forms = await page.locator("article:first-child td .word").allTextContents();
  assert.deepEqual(new Set(forms), new Set(["see", "saw", "seen", "sees", "seeing"]));
  await photograph(page, "language");
  assert.deepEqual(page.faults, []);
});

test("a right-to-left paradigm fits a phone", async () => {
  writeFileSync(join(folder, "arabic.gram"), ARABIC);
  make("page", "arabic.gram", "arabic", "--title", "العربية");
  const page = await visit(browser, "arabic", PHONE);
  await page.fill("#input", "كتابك");
  await shows(page, "mark", "كتابك");
  assert.deepEqual(await cellsOf(page), [
    ["", "singular", "dual"],
    ["my, our", "كتابي", "كتاباي"],
    ["your", "كتابك", "كتاباك"],
    ["his, her, its, their", "كتابه", "كتاباه"],
  ]);
  assert.equal(await page.$eval("table", (table) => getComputedStyle(table).direction), "rtl");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  await photograph(page, "phone");
  assert.deepEqual(page.faults, []);
});

test("a page of the user's own is not replaced", () => {
  mkdirSync(join(folder, "own"));
  writeFileSync(join(folder, "own/index.html"), "mine");
  assert.throws(() => make("page", "en", "own"), /would be replaced/);
});

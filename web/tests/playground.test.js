import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";

import { examples } from "../scripts/examples.js";
import { folder, launch, make, photograph, root, shows, visit } from "./support.js";

let browser;
let page;

before(async () => {
  make("playground", "playground");
  browser = await launch();
});
after(() => browser.close());
beforeEach(async () => {
  page = await visit(browser, "playground");
  await shows(page, "#status", "states");
});
afterEach(() => assert.deepEqual(page.faults, []));

const press = (name) => page.getByRole("button", { name, exact: true }).click();
const startEmpty = () => page.selectOption("#examples", "An empty page, for the tutorial");

async function write(text) {
  await page.click(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function writeFile(name, text) {
  page.once("dialog", (dialog) => dialog.accept(name));
  await press("Add a file");
  await write(text);
}

test("the module is under 1.5 MB gzipped", () => {
  const [, packed] = readFileSync(join(folder, "playground/engine.js"), "utf8").split('"');
  assert.ok(Buffer.from(packed, "base64").length < 1_500_000);
});

test("a word is analysed, traced, drawn and explained", async () => {
  await shows(page, ".story", "Front harmony");
  await shows(page, "#panel td", "ev+N+Pl+Loc");
  await photograph(page, "playground");
  await press("Drawing");
  await page.waitForFunction(() => document.querySelector("#panel img")?.naturalWidth > 0);
  await page.selectOption("#examples", "A right-linear grammar");
  await press("Explain");
  await shows(page.frameLocator("iframe"), "td", "SeenB");
  await photograph(page, "explain");
});

test("every example compiles", async () => {
  for (const { title, files } of examples().filter((example) => example.files[0].text !== "")) {
    await page.selectOption("#examples", title);
    await shows(page, "#status.good", files[0].name);
  }
});

test("the tutorial can be followed", async () => {
  const tutorial = readFileSync(join(root, "docs/tutorial.md"), "utf8");
  const [first, tests, stems, second] = [...tutorial.matchAll(/file=(\S+)\n(.*?)```/gs)].map((found) => found.slice(1));
  await startEmpty();
  await writeFile(...first);
  await press("Words");
  await shows(page, "#panel td", "odaler");
  await writeFile(...tests);
  await press("Tests");
  await shows(page, "#panel", "1 passed, 1 failed");
  await writeFile(...stems);
  await writeFile(...second);
  await shows(page, "#panel", "2 passed, 0 failed");
  await press("Try");
  await page.fill("#input", "okul+N+Pl+Loc");
  await shows(page, "#panel td", "okullarda");
  await page.fill("#input", "Evlerde, okullarda, kitaplar.");
  await shows(page, "#panel", /ev, okul, kitaplar\./i);
});

test("an error is underlined where it is", async () => {
  await startEmpty();
  await write('Word -> "𐐨é" Numbr ;\nNumber -> s ;');
  await shows(page, "#problems", "Numbr");
  assert.equal(await page.textContent(".cm-lintRange-error"), "Numbr");
  await page.emulateMedia({ colorScheme: "dark" });
  await photograph(page, "error");
});

test("the link holds the grammar, and symbols stay text", async () => {
  await startEmpty();
  await write('Word -> ("<b>" "\\""):x ;');
  await page.fill("#input", "x");
  await shows(page, "#panel td", '<b>"');
  const other = await browser.newPage();
  await other.goto(page.url());
  await shows(other, "#panel td", '<b>"');
  assert.equal(await other.locator("main b").count(), 0);
  await other.goto(page.url().slice(0, -20));
  await other.waitForSelector("#damaged");
});

test("a blow-up ends with a message, and the next grammar works", async () => {
  await startEmpty();
  await write("Word -> [ ?* a ?^40 ] ;");
  await page.waitForSelector("#status.error");
  await shows(page, "footer", /limit|memory|Stopped/);
  await write('Word -> "ok" ;');
  await shows(page, "#status", "3 states");
});

// What the tests share. `LEMMATON` is the command, and `CHROMIUM` the browser if it is not Debian's.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const web = resolve(import.meta.dirname, "..");
export const root = resolve(web, "..");
export const folder = mkdtempSync(join(tmpdir(), "lemmaton-web-"));
process.env.LEMMATON ??= join(root, "target/debug/lemmaton");
after(() => rmSync(folder, { recursive: true }));

export function run(program, ...operands) {
  return execFileSync(program, operands, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

export const make = (...operands) => run(join(web, "make"), ...operands);
export const lemmaton = (...operands) => run(process.env.LEMMATON, ...operands);

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
}

/** Opens a built page from disk. Its `faults` are its uncaught errors, and what it asks of the network. */
export async function visit(browser, name, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 680 }, ...options });
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("request", (request) => request.url().startsWith("http") && page.faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, name, "index.html")).href);
  return page;
}

export function shows(page, selector, text) {
  return page.locator(selector).filter({ hasText: text }).first().waitFor();
}

export async function photograph(page, name) {
  mkdirSync(join(web, "dist/screenshots"), { recursive: true });
  await page.screenshot({ path: join(web, "dist/screenshots", `${name}.png`) });
}

// Lookup in the module beside the command, on one thread and with no cache: node web/scripts/bench.js MODEL.lmt WORDS.txt

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const RUNS = 5;
const BATCH = 1000;

/** @type {(work: () => void) => number} */
function leastMilliseconds(work) {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

const [path = "", list = ""] = process.argv.slice(2);
/** @type {typeof import("../lib/module/index.js")} */
const { load } = await import(new URL("../dist/module/index.js", import.meta.url).href);
const model = await load(path);
const input = readFileSync(list, "utf8");
const words = input.trimEnd().split("\n");

const command = process.env.LEMMATON ?? "lemmaton";
const native = leastMilliseconds(() =>
  execFileSync(command, ["lookup", "--threads", "1", "--no-cache", path], {
    input,
    stdio: ["pipe", "ignore", "inherit"],
  }),
);
const inBatches = leastMilliseconds(() => {
  for (let start = 0; start < words.length; start += BATCH) {
    model.analyze(words.slice(start, start + BATCH));
  }
});
const singly = leastMilliseconds(() => words.forEach((word) => model.analyze(word)));
console.log(`${words.length} words: the command takes ${native.toFixed(0)} ms`);
console.log(`the module takes ${(inBatches / native).toFixed(1)} times as long in batches of ${BATCH}`);
console.log(`and ${(singly / native).toFixed(1)} times with a call for each word`);

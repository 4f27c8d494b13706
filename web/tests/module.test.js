import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { folder, lemmaton, run, web } from "./support.js";

let load;

before(async () => {
  const archive = run("npm", "pack", "--silent", web).trim();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run("npm", "install", "--offline", "--silent", archive);
  writeFileSync(join(folder, "user.js"), 'export { load } from "lemmaton";');
  ({ load } = await import(pathToFileURL(join(folder, "user.js"))));
  lemmaton("convert", "en", "-o", "en.lmt");
});

test("the packed module analyses, generates and lemmatises", async () => {
  const english = await load(join(folder, "en.lmt"));
  assert.equal(english.analyze("mice")[0].output, "mouse+NOUN+Number=Plur");
  assert.equal(english.generate("mouse+NOUN+Number=Plur")[0].output, "mice");
  assert.deepEqual(english.lemmas("The mice were running."), ["the", "mouse", "be", "run", "."]);
  assert.equal(english.tag("They saw it")[1].readings[0].pos, "VERB");
  assert.deepEqual(english.paradigm("mice")[0].sections[0].rows[1], { label: "plural", cells: [["mice"]] });
  assert.deepEqual(english.suggest("Recieve", 1), ["Receive"]);
});

test("many words get their own answers, whatever their letters and weights", async () => {
  writeFileSync(join(folder, "a.lexc"), 'LEXICON Root\n𐐨é:a # "weight: 2" ;\nx:a # ;\ny:𐐨 # ;\n');
  lemmaton("compile", "--dialect", "hfst", "a.lexc", "-o", "a.lmt");
  const model = await load(readFileSync(join(folder, "a.lmt")));
  const answer = (output, weight) => ({ output, weight });
  assert.deepEqual(model.analyze(["a", "q", "𐐨"]), [[answer("x", 0), answer("𐐨é", 2)], [], [answer("y", 0)]]);
});

test("a damaged model is an error", async () => {
  const bytes = readFileSync(join(folder, "en.lmt"));
  await assert.rejects(load(bytes.subarray(0, 10)), /cannot open/);
  bytes[bytes.length >> 1] ^= 1;
  await assert.rejects(load(bytes), /damaged/);
});

test("the package has its types", () => {
  const check = (type) => {
    writeFileSync(
      join(folder, "typed.ts"),
      `import { load } from "lemmaton"; export const lemmas: ${type} = (await load("a")).lemmas("b");`,
    );
    run(join(web, "node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "typed.ts");
  };
  check("string[]");
  assert.throws(() => check("number"));
});

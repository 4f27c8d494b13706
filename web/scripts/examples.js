// The grammars that the playground offers.

import { readFileSync } from "node:fs";
import { basename } from "node:path";

/** @import { Example } from "../lib/playground/project.js" */

/** @type {[title: string, paths: string[], input: string][]} */
const EXAMPLES = [
  ["Vowel harmony, with lexc and twolc", ["examples/harmony.lexc", "examples/harmony.twolc"], "evlerde"],
  ["A small lexicon", ["examples/lexicon.gram"], "walked"],
  ["A right-linear grammar", ["examples/right-linear.gram"], "aabb"],
  ["A left-linear grammar", ["examples/left-linear.gram"], "nationalization"],
  ["A transition table", ["examples/ends-in-01.fsa"], "1101"],
  ["Stop words", ["examples/stop-words.gram"], ""],
  ["Porter's stemmer", ["porter.xfst"], "generalizations"],
];

/** @returns {Example[]} */
export function examples() {
  const fileAt = (/** @type {string} */ path) => ({
    name: basename(path),
    text: readFileSync(new URL(`../../grammars/${path}`, import.meta.url), "utf8"),
  });
  const exercise = { name: "exercise.regex", text: "(a+b)*abb\n" };
  const empty = { name: "turkish.gram", text: "" };
  return [
    ...EXAMPLES.map(([title, paths, input]) => ({ title, files: paths.map(fileAt), isTextbook: false, input })),
    { title: "An exercise from a textbook", files: [exercise], isTextbook: true, input: "babb" },
    { title: "An empty page, for the tutorial", files: [empty], isTextbook: false, input: "" },
  ];
}

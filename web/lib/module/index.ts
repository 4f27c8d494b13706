// The run time as an ES module.

import { instantiate } from "../shared/instance.js";
import { type Name, OPEN, type Question, type Reply, requestOf } from "../shared/protocol.js";
import type { Answer, Model } from "./types.js";

export type { Answer, Model, Paradigm, ParadigmOptions, Reading, Section, Token } from "./types.js";

const isNode = typeof process !== "undefined" && process.versions?.node !== undefined;
let compiled: Promise<WebAssembly.Module> | undefined;

async function read(place: string | URL): Promise<Uint8Array<ArrayBuffer>> {
  if (isNode && !/^https?:/.test(String(place))) {
    // In a variable, the name is hidden from bundlers that build for a browser.
    const name = "node:fs/promises";
    const files = (await import(name)) as typeof import("node:fs/promises");
    return files.readFile(place);
  }
  const response = await fetch(place);
  if (!response.ok) {
    throw new Error(`cannot read ${String(place)}: status ${response.status}`);
  }
  return new Uint8Array(await response.arrayBuffer());
}

/** Opens a `.lmt` file, given as its bytes, as a URL, or in Node as a path. */
export async function load(source: string | URL | Uint8Array | ArrayBuffer): Promise<Model> {
  const bytes = typeof source === "string" || source instanceof URL ? await read(source) : new Uint8Array(source);
  compiled ??= read(new URL("./lemmaton.wasm", import.meta.url)).then((wasm) => WebAssembly.compile(wasm));
  // Each model has an instance of its own, so that its memory is freed with it.
  const instance = await instantiate(await compiled);
  instance(OPEN, bytes);
  const ask = <N extends Name>(name: N, question: Question<N>) => instance(requestOf(name, question)) as Reply<N>;
  function analyze(word: string): Answer[];
  function analyze(words: readonly string[]): Answer[][];
  function analyze(given: string | readonly string[]): Answer[] | Answer[][] {
    return typeof given === "string" ? (analyze([given])[0] ?? []) : ask("analyze", { inputs: given });
  }
  return {
    analyze,
    generate: (analysis) => ask("generate", { inputs: [analysis] })[0] ?? [],
    tag: (text) => ask("tag", { text }),
    lemmas: (text) => ask("lemmas", { text }),
    paradigm: (word, options) => ask("paradigm", { ...options, word }),
    suggest: (word, limit = 5) => ask("suggest", { word, limit }),
  };
}

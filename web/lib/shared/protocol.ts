// What the WebAssembly module is asked, and what it replies. `src/` is the other side.

import type { Answer, Paradigm, ParadigmOptions, Reading, Token } from "../module/types.js";

export interface File {
  name: string;
  text: string;
}

/** Both count from 1, and the column counts code points. */
export interface Place {
  line: number;
  column: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  file: string;
  start: Place;
  end: Place;
  message: string;
  help: string | null;
}

export interface Compiled {
  model: { states: number; arcs: number; drawing: string | null } | null;
  diagnostics: Diagnostic[];
}

export interface Finding {
  claim: string;
  steps: { file: string | null; line: number | null; source: string; effect: string }[];
}

export interface Pair {
  analysis: string;
  form: string;
  weight: number;
  reading: Reading;
}

export interface Questions {
  analyze: [{ inputs: readonly string[] }, Answer[][]];
  generate: [{ inputs: readonly string[] }, Answer[][]];
  tag: [{ text: string }, Token[]];
  lemmas: [{ text: string }, string[]];
  stem: [{ text: string }, string];
  words: [{ lemma?: string; limit: number }, Pair[]];
  paradigm: [{ word: string } & ParadigmOptions, Paradigm[]];
  suggest: [{ word: string; limit: number }, string[]];
  compile: [{ files: File[]; sources: string[]; isTextbook: boolean }, Compiled];
  why: [{ word: string; isAnalysis: boolean }, Finding[]];
  explain: [{ word: string | null }, string | null];
}

export type Name = keyof Questions;
export type Question<N extends Name> = Questions[N][0];
export type Reply<N extends Name> = Questions[N][1];

export function requestOf<N extends Name>(name: N, question: Question<N>): object {
  const subject = ["compile", "why", "explain"].includes(name) ? "grammar" : "model";
  return { [subject]: { [name]: question } };
}

export const OPEN = { open: {} };

// What each tab on the side of the results shows.

import { type Content, element, hint, table, word } from "../shared/dom.js";
import type { Engine } from "../shared/engine.js";
import type { Compiled, File, Finding } from "../shared/protocol.js";
import { testsOf } from "./project.js";

export interface Scene {
  engine: Engine;
  model: NonNullable<Compiled["model"]>;
  files: File[];
  input: string;
  /** A link to a line of the grammar. */
  linkTo(file: string, line: number): HTMLElement;
}

export type Panel = (scene: Scene) => Promise<Content[]>;

const LISTED_WORDS = 200;

async function outputsOf(engine: Engine, name: "analyze" | "generate", inputs: string[]): Promise<string[][]> {
  return (await engine.ask(name, { inputs })).map((answers) => answers.map((answer) => answer.output));
}

function storyOf(finding: Finding, scene: Scene): HTMLElement {
  const rows = finding.steps.map(({ file, line, source, effect }) => {
    const place = file !== null && line !== null ? scene.linkTo(file, line) : "";
    return [place, element("code", {}, source), word(effect)];
  });
  const steps = rows.length > 0 ? table(["Where", "What", "Effect"], rows) : "";
  return element("section", { className: "story" }, element("h3", {}, finding.claim), steps);
}

/** Each word is looked up in both directions, and a word that stands alone is traced too. */
async function tried(scene: Scene): Promise<Content[]> {
  const { engine, input } = scene;
  const inputs = input.split(/\s+/).filter(Boolean);
  if (inputs.length === 0) {
    return [hint("Type a word to analyse it, or an analysis to generate its forms.")];
  }
  const analyses = await outputsOf(engine, "analyze", inputs);
  const forms = await outputsOf(engine, "generate", inputs);
  const list = (outputs: string[] = []): Content =>
    outputs.length > 0 ? element("div", { className: "stack" }, ...outputs.map(word)) : "—";
  const rows = inputs.map((own, index) => [word(own), list(analyses[index]), list(forms[index])]);
  const answers = table(["Input", "Analyses", "Forms"], rows);
  if (inputs.length > 1) {
    return [answers, element("h2", {}, "Stemmed"), word(await engine.ask("stem", { text: input }))];
  }
  const isAnalysis = analyses.flat().length === 0 && (forms.flat().length > 0 || /[+<]/.test(input));
  const findings = await engine.ask("why", { word: input.trim(), isAnalysis });
  return [answers, element("h2", {}, "Why"), ...findings.map((finding) => storyOf(finding, scene))];
}

async function listed({ engine }: Scene): Promise<Content[]> {
  const pairs = await engine.ask("words", { limit: LISTED_WORDS });
  const rows = pairs.map((pair) => [word(pair.analysis || "ε"), word(pair.form || "ε")]);
  const count = pairs.length < LISTED_WORDS ? `Pairs: ${pairs.length}.` : `The shortest ${LISTED_WORDS} pairs.`;
  return [hint(count), table(["Analysis", "Form"], rows)];
}

async function tested({ engine, files }: Scene): Promise<Content[]> {
  const expected = new Map<string, string[]>();
  for (const file of testsOf(files)) {
    for (const [index, line] of file.text.split("\n").entries()) {
      const [analysis = "", form] = line.split("\t");
      if (form !== undefined) {
        expected.set(analysis, [...(expected.get(analysis) ?? []), form]);
      } else if (line.trim() !== "" && !line.startsWith("#")) {
        throw new Error(`${file.name}:${index + 1}: expected an analysis, a tab and a form`);
      }
    }
  }
  if (expected.size === 0) {
    return [hint("Add a .tsv file with an analysis, a tab and its form on each line.")];
  }
  const generated = await outputsOf(engine, "generate", [...expected.keys()]);
  const failures = [...expected].flatMap(([analysis, wanted], index) => {
    const found = generated[index] ?? [];
    const missing = wanted.filter((form) => !found.includes(form)).join(", ");
    const extra = found.filter((form) => !wanted.includes(form)).join(", ");
    return missing || extra ? [[analysis, missing, extra].map(word)] : [];
  });
  const tally = `${expected.size - failures.length} passed, ${failures.length} failed`;
  if (failures.length === 0) {
    return [element("p", { className: "good" }, tally)];
  }
  return [element("p", { className: "error" }, tally), table(["Analysis", "Missing form", "Extra form"], failures)];
}

async function drawn({ model }: Scene): Promise<Content[]> {
  if (model.drawing === null) {
    return [hint(`With ${model.states} states and ${model.arcs} arcs, this is too large to draw.`)];
  }
  const src = `data:image/svg+xml,${encodeURIComponent(model.drawing)}`;
  return [element("img", { src, alt: `The minimal transducer, with ${model.states} states` })];
}

async function explained({ engine, input }: Scene): Promise<Content[]> {
  const page = await engine.ask("explain", { word: input.trim() || null });
  if (page === null) {
    return [hint("This grammar is too large to explain step by step.")];
  }
  const frame = element("iframe", { title: "Step by step" });
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = page;
  return [frame];
}

export const PANELS: Record<string, Panel> = {
  Try: tried,
  Words: listed,
  Tests: tested,
  Drawing: drawn,
  Explain: explained,
};

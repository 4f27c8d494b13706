// What the page says of one token: its readings and their paradigms, or the words near it.

import type { Reading, Token } from "../module/types.js";
import { type Content, element, hint, word } from "../shared/dom.js";
import type { Engine } from "../shared/engine.js";
import type { Pair } from "../shared/protocol.js";
import { paradigmOf } from "./paradigm.js";

const MAX_FORMS = 600;

function tagsOf(tags: string[]): HTMLElement {
  const chips = tags.filter(Boolean).map((tag) => element("bdi", { className: "tag" }, tag));
  return element("span", { className: "tags" }, ...chips);
}

async function paradigmTable(engine: Engine, { lemma, pos }: Reading, typed: string): Promise<Content[]> {
  const all = await engine.ask("words", { lemma, limit: MAX_FORMS });
  // A model may accept a rare or wrong form at a higher weight. The table teaches the usual one.
  const isUsual = (pair: Pair): boolean =>
    !all.some((other) => other.analysis === pair.analysis && other.weight < pair.weight);
  const pairs = all.filter((pair) => pair.reading.pos === pos && isUsual(pair));
  if (pairs.length === 0) {
    return [];
  }
  const { columns, rows } = paradigmOf(pairs);
  const marked = (form: string): HTMLElement =>
    form.toLowerCase() === typed.toLowerCase() ? element("mark", {}, word(form)) : word(form);
  const cellOf = (forms: string[]): HTMLElement =>
    element("td", {}, element("div", { className: "stack" }, ...forms.map(marked)));
  const headings = columns.map((column) => element("th", { scope: "col" }, column));
  const head = columns.length > 1 ? element("thead", {}, element("tr", {}, element("td"), ...headings)) : "";
  const body = Array.from(rows, ([features, cells]) =>
    element("tr", {}, element("th", { scope: "row" }, features), ...cells.map(cellOf)),
  );
  const table = element("table", {}, head, element("tbody", {}, ...body));
  const cut = all.length === MAX_FORMS ? hint(`These are among the shortest ${MAX_FORMS} forms.`) : "";
  return [element("div", { className: "paradigm", tabIndex: 0 }, table), cut];
}

async function lemmaCard(engine: Engine, first: Reading, token: Token): Promise<HTMLElement> {
  const readings = token.readings.filter(({ lemma, pos }) => lemma === first.lemma && pos === first.pos);
  const heading = element("h2", {}, word(first.lemma), " ", element("small", {}, first.pos));
  const lines = readings.map((reading) => element("li", {}, word(token.text), tagsOf(reading.features)));
  const paradigm = token.isKnown ? await paradigmTable(engine, first, token.text) : [hint("This is a guess.")];
  return element("article", { className: "card" }, heading, element("ul", {}, ...lines), ...paradigm);
}

async function nearWords(engine: Engine, token: Token, choose: (form: string) => void): Promise<HTMLElement> {
  const forms = await engine.ask("suggest", { word: token.text });
  const buttons = forms.map((form) => element("button", { onclick: () => choose(form) }, word(form)));
  const question = forms.length > 0 ? " Did you mean one of these?" : "";
  const note = element("p", {}, word(token.text), ` is not in this dictionary.${question}`);
  return element("article", { className: "card" }, note, element("div", { className: "choices" }, ...buttons));
}

/** `choose` puts another word in the token's place. */
export async function entryOf(engine: Engine, token: Token, choose: (form: string) => void): Promise<Content[]> {
  const readings = token.readings.filter((reading) => token.isKnown || reading.features.length > 0);
  const firstOfEach = readings.filter(
    (reading) => readings.find(({ lemma, pos }) => lemma === reading.lemma && pos === reading.pos) === reading,
  );
  const cards = await Promise.all(firstOfEach.map((reading) => lemmaCard(engine, reading, token)));
  return token.isKnown ? cards : [await nearWords(engine, token, choose), ...cards];
}

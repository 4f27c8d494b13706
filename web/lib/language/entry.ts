// What the page says of one token: its readings and their paradigms, or the words near it.

import type { Paradigm, Reading, Section, Token } from "../module/types.js";
import { type Content, element, hint, word } from "../shared/dom.js";
import type { Engine } from "../shared/engine.js";

const NEAR_WORDS = 8;

function tagsOf(tags: string[]): HTMLElement {
  const chips = tags.filter(Boolean).map((tag) => element("bdi", { className: "tag" }, tag));
  return element("span", { className: "tags" }, ...chips);
}

function tableOf({ title, columns, rows }: Section, asked: string): HTMLElement {
  const marked = (form: string): HTMLElement => (form === asked ? element("mark", {}, word(form)) : word(form));
  const cellOf = (forms: string[]): HTMLElement =>
    element("td", {}, element("div", { className: "stack" }, ...forms.map(marked)));
  const headings = columns.map((column) => element("th", { scope: "col" }, column));
  const hasHead = [title, ...columns].some(Boolean);
  const head = hasHead ? element("thead", {}, element("tr", {}, element("th", {}, title), ...headings)) : "";
  const body = rows.map(({ label, cells }) =>
    element("tr", {}, element("th", { scope: "row" }, label), ...cells.map(cellOf)),
  );
  return element("table", {}, head, element("tbody", {}, ...body));
}

function paradigmOf({ sections, notes, word: asked }: Paradigm): Content[] {
  const tables = sections.map((section) => tableOf(section, asked));
  return [element("div", { className: "paradigm", tabIndex: 0 }, ...tables), ...notes.map((note) => hint(note))];
}

async function lemmaCard(engine: Engine, first: Reading, token: Token): Promise<HTMLElement> {
  const readings = token.readings.filter(({ lemma, pos }) => lemma === first.lemma && pos === first.pos);
  const heading = element("h2", {}, word(first.lemma), " ", element("small", {}, first.pos));
  const lines = readings.map((reading) => element("li", {}, word(token.text), tagsOf(reading.features)));
  // In lower case, a word that begins a sentence has the readings of the common word too.
  const asked = await Promise.all(
    [token.text, token.text.toLowerCase()].map((text) => engine.ask("paradigm", { word: text })),
  );
  const own = asked.flat().find(({ lemma, pos }) => lemma === first.lemma && pos === first.pos.split(":")[0]);
  const paradigm = token.isKnown ? (own ? paradigmOf(own) : []) : [hint("This is a guess.")];
  return element("article", { className: "card" }, heading, element("ul", {}, ...lines), ...paradigm);
}

async function nearWords(engine: Engine, token: Token, choose: (form: string) => void): Promise<HTMLElement> {
  const forms = await engine.ask("suggest", { word: token.text, limit: NEAR_WORDS });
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

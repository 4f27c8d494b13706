// The page of a language: a visitor types, and picks a token to read about.

import type { Token } from "../module/types.js";
import { afterPause, byId, type Content, element, filler, hint, word } from "../shared/dom.js";
import { Engine } from "../shared/engine.js";
import { unpackBytes } from "../shared/packing.js";
import { entryOf } from "./entry.js";

/** From `engine.js` and `model.js`. */
declare const lemmatonEngine: string;
declare const lemmatonModel: { title: string; credit: string; packed: string };

const TIME_LIMIT_SECONDS = 30;

const input = byId<HTMLInputElement>("input");
const fillTokens = filler(byId("tokens"));
const fillEntry = filler(byId("entry"));

async function started(): Promise<Engine> {
  const engine = new Engine(await unpackBytes(lemmatonEngine), TIME_LIMIT_SECONDS);
  await engine.open(await unpackBytes(lemmatonModel.packed));
  return engine;
}

const engine = started();

/** Replaces one token in the box, and leaves the rest as it was typed. */
function replace(tokens: Token[], chosen: Token, form: string): void {
  let start = 0;
  for (const token of tokens) {
    const found = input.value.indexOf(token.text, start);
    if (found >= 0 && token === chosen) {
      input.setRangeText(form, found, found + token.text.length);
      break;
    }
    start = found >= 0 ? found + token.text.length : start;
  }
  input.focus();
  void update();
}

function buttonsFor(tokens: Token[]): HTMLButtonElement[] {
  const buttons = tokens.map((token) => {
    const onclick = (): Promise<void> => {
      buttons.forEach((other) => (other.ariaPressed = String(other === button)));
      return fillEntry(async () => entryOf(await engine, token, (form) => replace(tokens, token, form)));
    };
    const lemma = element("small", {}, word(token.isKnown ? (token.readings[0]?.lemma ?? "") : "?"));
    const className = token.isKnown ? "" : "unknown";
    const button = element("button", { className, onclick }, word(token.text), lemma);
    return button;
  });
  return buttons;
}

async function tokensOfInput(): Promise<Content[]> {
  const all = await (await engine).ask("tag", { text: input.value });
  const tokens = all.filter((token) => /[\p{L}\p{N}]/u.test(token.text));
  const buttons = buttonsFor(tokens);
  if (buttons[0]) {
    buttons[0].click();
  } else {
    void fillEntry(async () => [hint("Type a word to see what it is and all its forms, or type a whole sentence.")]);
  }
  return buttons.length > 1 ? buttons : [];
}

function update(): Promise<void> {
  byId("tokens").dir = byId("entry").dataset.dir = input.matches(":dir(rtl)") ? "rtl" : "ltr";
  return fillTokens(tokensOfInput);
}

document.title = byId("title").textContent = lemmatonModel.title;
byId("credit").textContent = lemmatonModel.credit;
input.oninput = afterPause(150, update);
void update();

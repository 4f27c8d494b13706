// Colours for what all the grammar languages share: comments, quotes, tags, keywords and operators.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const KEYWORD =
  /^(LEXICON|Multichar_Symbols|Alphabet|Sets|Definitions|Rules|PATTERNS?|define|regex|import|from|apply|start|where)\b/;

const style = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.atom, color: "var(--tag)" },
  { tag: tags.operator, color: "var(--accent)" },
]);

export function coloursFor(name: string): Extension {
  const comment = /\.(lexc|twolc?)$/.test(name) ? /^!.*/ : /^#.*/;
  const kinds: [RegExp, string | null][] = [
    [/^(%.|\.#\.)/, null],
    [comment, "comment"],
    [/^"[^"]*"/, "string"],
    [KEYWORD, "keyword"],
    [/^(\+\p{L}[\p{L}\d=]*|<\w+>|@[A-Z]\.[^@]*@)/u, "atom"],
    [/^(<=>|->|=>|<=|\.o\.|\/\/|[|;:*→_])/, "operator"],
    [/^([\p{L}\d]+|.)/su, null],
  ];
  const language = StreamLanguage.define({
    token: (stream) => kinds.find(([pattern]) => stream.match(pattern))?.[1] ?? null,
  });
  return [language, syntaxHighlighting(style)];
}

/** An analysis of a word, or a form of an analysis. A lighter one is likelier. */
export interface Answer {
  output: string;
  weight: number;
}

/** An analysis, taken apart. */
export interface Reading {
  lemma: string;
  pos: string;
  features: string[];
}

export interface Token {
  text: string;
  /** Whether the model has the word. If not, its readings are guesses. */
  isKnown: boolean;
  endsSentence: boolean;
  /** The best in its context is first. */
  readings: Reading[];
}

/** A part of a table that has columns of its own. A list has one column, whose heading is empty. */
export interface Section {
  title: string;
  columns: string[];
  /** For each column, a row has its forms, the usual one first. */
  rows: { label: string; cells: string[][] }[];
}

/** The forms of one lemma with one part of speech, as `lemmaton paradigm --format jsonl` prints them. */
export interface Paradigm {
  word: string;
  lemma: string;
  pos: string;
  description: string;
  is_attested: boolean;
  is_complete: boolean;
  /** What a reader should know of how complete it is. */
  notes: string[];
  forms: { analysis: string; form: string; weight: number }[];
  sections: Section[];
}

export interface ParadigmOptions {
  /** Whether to show derivations, clitics, compounds and errors too. */
  all?: boolean;
  /** TOML that renames, orders and hides tags. */
  tags?: string;
}

export interface Model {
  /** The analyses of one word. */
  analyze(word: string): Answer[];
  /** The analyses of each word. This is faster than a call for each. */
  analyze(words: readonly string[]): Answer[][];
  /** The forms of one analysis. */
  generate(analysis: string): Answer[];
  /** The tokens of a text, with their readings. */
  tag(text: string): Token[];
  /** The lemma of each word of a text. */
  lemmas(text: string): string[];
  /** A table for each lemma and part of speech that a word is the lemma or a form of. */
  paradigm(word: string, options?: ParadigmOptions): Paradigm[];
  /** Up to `limit` words that may have been meant, likeliest first. The default is 5. */
  suggest(word: string, limit?: number): string[];
}

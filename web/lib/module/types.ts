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
}

import type { Answer } from "../module/types.js";
import type { PackedAnswers } from "./protocol.js";

/** The answers to each input. */
export function unpack([outputs, counts, lengths, weights]: PackedAnswers): Answer[][] {
  let index = 0;
  let start = 0;
  return counts.map((count) => {
    const answers: Answer[] = [];
    for (const last = index + count; index < last; index++) {
      const end = start + (lengths[index] ?? 0);
      answers.push({ output: outputs.slice(start, end), weight: weights[index] ?? 0 });
      start = end;
    }
    return answers;
  });
}

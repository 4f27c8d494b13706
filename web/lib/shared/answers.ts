import type { Answer } from "../module/types.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The answers to each input, from the bytes that `answers_to` in `src/opened.rs` describes. */
export function unpack(bytes: Uint8Array): Answer[][] {
  const numbers = new DataView(bytes.buffer, bytes.byteOffset + 4);
  const end = 4 * numbers.getUint32(0, true);
  const outputs = decoder.decode(bytes.subarray(4 + end));
  const all: Answer[][] = [];
  let start = 0;
  for (let at = 4; at < end;) {
    const answers: Answer[] = [];
    const count = numbers.getUint32(at, true);
    for (at += 4; answers.length < count; at += 8) {
      const length = numbers.getUint32(at, true);
      answers.push({ output: outputs.slice(start, start + length), weight: numbers.getFloat32(at + 4, true) });
      start += length;
    }
    all.push(answers);
  }
  return all;
}

// One running copy of the WebAssembly module.

import { unpack } from "./answers.js";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(jsonLength: number): number;
}

/** A request that was turned down. After any other error, the instance is unusable. */
export class Refusal extends Error {}

export type Instance = (request: object, payload?: Uint8Array) => unknown;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export async function instantiate(module: WebAssembly.Module): Promise<Instance> {
  const wasm = (await WebAssembly.instantiate(module)).exports as unknown as Exports;
  const buffer = (length: number): Uint8Array => {
    // Reserving may replace the memory's buffer, and an address may have its top bit set.
    const address = wasm.reserve(length) >>> 0;
    return new Uint8Array(wasm.memory.buffer, address, length);
  };
  return (request, payload = new Uint8Array()) => {
    const json = encoder.encode(JSON.stringify(request));
    const bytes = buffer(json.length + payload.length);
    bytes.set(json);
    bytes.set(payload, json.length);
    const replied = buffer(wasm.answer(json.length));
    if (replied[0] === 0) {
      return unpack(replied);
    }
    const reply: unknown = JSON.parse(decoder.decode(replied));
    if (typeof reply === "object" && reply !== null && "error" in reply) {
      throw new Refusal(String(reply.error));
    }
    return reply;
  };
}

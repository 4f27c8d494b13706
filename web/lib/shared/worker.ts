// Runs the module away from the page. The first message is the module, and each later one a request.

import { type Instance, instantiate, Refusal } from "./instance.js";

export type ToWorker = { wasm: Uint8Array<ArrayBuffer> } | { request: object; payload?: Uint8Array };
export type FromWorker = { reply: unknown } | { error: string; isFatal: boolean };

let started: Promise<Instance>;

async function replyTo(request: object, payload?: Uint8Array): Promise<FromWorker> {
  try {
    return { reply: (await started)(request, payload) };
  } catch (error) {
    if (error instanceof Refusal) {
      return { error: error.message, isFatal: false };
    }
    return { error: `This needs more memory than the browser gives (${String(error)}).`, isFatal: true };
  }
}

onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("wasm" in data) {
    started = WebAssembly.compile(data.wasm).then(instantiate);
  } else {
    postMessage(await replyTo(data.request, data.payload));
  }
};

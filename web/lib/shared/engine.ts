// The page's side of the worker.

import { type Name, OPEN, type Question, type Reply, requestOf } from "./protocol.js";
import type { FromWorker, ToWorker } from "./worker.js";

/** The bundled text of `worker.ts`. A page that is opened from disk may not start a worker from a file. */
declare const WORKER_SOURCE: string;

const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** Asks one question at a time. A worker that fails or takes too long is replaced, and given its model again. */
export class Engine {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();
  /** The request that gave the worker its model. */
  private setup?: ToWorker;
  private giveUp?: (cause: string) => void;

  constructor(
    private readonly wasm: Uint8Array<ArrayBuffer>,
    private readonly seconds: number,
  ) {}

  async open(model: Uint8Array): Promise<void> {
    await this.enqueue({ request: OPEN, payload: model }, "setup");
  }

  ask<N extends Name>(name: N, question: Question<N>): Promise<Reply<N>> {
    const kind = name === "compile" ? "setup" : "question";
    return this.enqueue({ request: requestOf(name, question) }, kind) as Promise<Reply<N>>;
  }

  /** Ends the request that is running, and forgets the model. */
  abandon(): void {
    this.setup = undefined;
    this.giveUp?.("The grammar has changed.");
  }

  private enqueue(message: ToWorker, kind: "setup" | "question"): Promise<unknown> {
    const run = async (): Promise<unknown> => {
      if (kind === "question" && !this.worker && this.setup) {
        await this.send(this.setup);
      }
      const reply = await this.send(message);
      if (kind === "setup") {
        this.setup = message;
      }
      return reply;
    };
    this.queue = this.queue.then(run, run);
    return this.queue;
  }

  private send(message: ToWorker): Promise<unknown> {
    if (!this.worker) {
      this.worker = new Worker(workerUrl);
      this.worker.postMessage({ wasm: this.wasm } satisfies ToWorker);
    }
    const worker = this.worker;
    let timer: number;
    const replied = new Promise((resolve, reject) => {
      const giveUp = (cause: string): void => {
        worker.terminate();
        this.worker = undefined;
        reject(new Error(cause));
      };
      this.giveUp = giveUp;
      timer = window.setTimeout(() => giveUp(`Stopped after ${this.seconds} seconds.`), this.seconds * 1000);
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("reply" in data) {
          resolve(data.reply);
        } else if (data.isFatal) {
          giveUp(data.error);
        } else {
          reject(new Error(data.error));
        }
      };
      worker.postMessage(message);
    });
    return replied.finally(() => {
      clearTimeout(timer);
      this.giveUp = undefined;
    });
  }
}

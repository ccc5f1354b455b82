import type { Methods, Reply, Request } from "../protocol.ts";
import workerUrl from "../worker/main.ts?worker&url";

const TIME_LIMIT_SECONDS = 10;

/** The worker hung or died. The user has been told, and the next call starts another. */
export class WorkerFailure extends Error {}

interface Call extends Request {
  resolve(result: unknown): void;
  reject(failure: WorkerFailure): void;
}

// A worker from a URL would have the policy of that response, which on a static host is none. One
// from a blob has the page's.
const STARTER = URL.createObjectURL(
  new Blob([`import(${JSON.stringify(new URL(workerUrl, location.href))}).catch(reportError);`], {
    type: "text/javascript",
  }),
);

declare const trustedTypes: { createPolicy<Rules>(name: string, rules: Rules): Rules } | undefined;

const rules = { createScriptURL: (_name: string) => STARTER };
const policy =
  typeof trustedTypes === "object" ? trustedTypes.createPolicy("worker", rules) : rules;

/** Calls the worker's methods one at a time, so that each has the whole time limit. */
export class CompilerWorker {
  readonly #onFailure: (message: string) => void;
  /** Once the worker is ready, it is at work on the first. */
  readonly #calls: Call[] = [];
  #worker: Worker | undefined;
  #isReady = false;
  #timer: number | undefined;

  constructor(onFailure: (message: string) => void) {
    this.#onFailure = onFailure;
  }

  call<Name extends keyof Methods>(
    method: Name,
    ...parameters: Parameters<Methods[Name]>
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    return new Promise((resolve, reject) => {
      this.#calls.push({ method, parameters, resolve, reject });
      this.#worker ??= this.#start();
      if (this.#isReady && this.#calls.length === 1) this.#sendNext();
    });
  }

  #start(): Worker {
    const worker = new Worker(policy.createScriptURL("compiler"), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      clearTimeout(this.#timer);
      if (data === "ready") this.#isReady = true;
      else this.#calls.shift()?.resolve(data.result);
      this.#sendNext();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      const what = this.#isReady ? "crashed" : "could not be loaded";
      this.#fail(`The compiler ${what} (${event.message || "the browser gave no reason"}).`);
    };
    return worker;
  }

  #sendNext(): void {
    const [call] = this.#calls;
    if (call === undefined) return;
    const request: Request = { method: call.method, parameters: call.parameters };
    this.#worker?.postMessage(request);
    this.#timer = setTimeout(
      () =>
        this.#fail(
          `The compiler gave no answer in ${TIME_LIMIT_SECONDS} seconds, and was stopped.`,
        ),
      TIME_LIMIT_SECONDS * 1000,
    );
  }

  #fail(message: string): void {
    clearTimeout(this.#timer);
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = undefined;
    this.#isReady = false;
    for (const { reject } of this.#calls.splice(0)) reject(new WorkerFailure(message));
    this.#onFailure(message);
  }
}

/** For `catch`. A call that failed with its worker gives nothing, since the user has been told. */
export function ignoreWorkerFailure(error: unknown): undefined {
  if (!(error instanceof WorkerFailure)) throw error;
}

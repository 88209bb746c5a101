// The page's end of the worker: requests as promises, and a fresh worker after a cancel or a crash.

import type { FromWorker, Problem, Answers, Details, ToWorker } from "./protocol";

/** A problem, as something to throw. */
export class Trouble extends Error {
  constructor(readonly problem: Problem) {
    super(problem.text);
  }
}

export function plainProblem(text: string, file: string | null = null): Problem {
  return { file, place: null, text, buttons: [], words: [], missing: null };
}

const CANCELLED: Problem = {
  ...plainProblem("You cancelled the work before it had ended."),
  buttons: [{ text: "Try again", preview: null, settings: [] }],
};

function crashed(fault: string | null): Problem {
  return plainProblem(
    fault === null
      ? "This needs more memory than the browser has. The popmatch command takes larger files."
      : `The page has run into a fault of its own. Save your job, and report this: ${fault}`,
  );
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

async function unpack(base64: string): Promise<ArrayBuffer> {
  const packed = fromBase64(base64);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

interface Waiting {
  resolve: (answer: unknown) => void;
  reject: (trouble: Trouble) => void;
}

export class Engine {
  readonly files = new Map<string, Uint8Array<ArrayBuffer>>();
  private readonly script = URL.createObjectURL(
    new Blob([WORKER_SCRIPT], { type: "text/javascript" }),
  );
  private worker: Worker | undefined;
  private waiting: Waiting[] = [];

  private constructor(
    private readonly wasm: ArrayBuffer,
    private readonly onProgress: (steps: number) => void,
  ) {}

  static async load(packed: string, onProgress: (steps: number) => void): Promise<Engine> {
    return new Engine(await unpack(packed), onProgress);
  }

  addFile(name: string, bytes: Uint8Array<ArrayBuffer>): void {
    this.send({ type: "file", name, bytes });
    this.files.set(name, bytes);
  }

  removeFile(name: string): void {
    this.files.delete(name);
    this.send({ type: "file", name, bytes: null });
  }

  /** Makes these its files, and sends only those that it lacks. */
  setFiles(files: Map<string, Uint8Array<ArrayBuffer>>): void {
    for (const name of [...this.files.keys()]) if (!files.has(name)) this.removeFile(name);
    for (const [name, bytes] of files)
      if (this.files.get(name) !== bytes) this.addFile(name, bytes);
  }

  ask<Ask extends keyof Answers>(ask: Ask, details: Details<Ask>): Promise<Answers[Ask]> {
    this.send({ type: "ask", ask, details });
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve: (answer) => resolve(answer as Answers[Ask]), reject });
    });
  }

  cancel(): void {
    this.end(CANCELLED);
  }

  private end(why: Problem): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const request of this.waiting.splice(0)) request.reject(new Trouble(why));
  }

  private send(message: ToWorker): void {
    (this.worker ?? this.start()).postMessage(message);
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    this.worker = worker;
    worker.addEventListener("message", (event: MessageEvent<FromWorker>) => {
      if (worker === this.worker) this.receive(event.data);
    });
    worker.addEventListener("error", (event) => this.end(crashed(event.message)));
    this.send({ type: "start", wasm: this.wasm });
    for (const [name, bytes] of this.files) this.send({ type: "file", name, bytes });
    return worker;
  }

  private receive(message: FromWorker): void {
    if (message.type === "progress") this.onProgress(message.steps);
    else if (message.type === "answer") this.waiting.shift()?.resolve(message.answer);
    else if (message.type === "problem") this.waiting.shift()?.reject(new Trouble(message.problem));
    else this.end(crashed(message.fault));
  }
}

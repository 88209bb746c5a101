// Runs the engine, away from the page's own thread.

import { Engine, initSync } from "../generated/engine";
import type { FromWorker, Problem, ToWorker } from "./protocol";

let engine: Engine | undefined;
let panic: string | undefined;

function send(message: FromWorker): void {
  postMessage(message);
}

function handle(message: ToWorker): void {
  if (message.type === "start") {
    initSync({ module: message.wasm });
    engine = new Engine();
  } else if (message.type === "file") {
    if (message.bytes) engine?.addFile(message.name, message.bytes);
    else engine?.removeFile(message.name);
  } else if (engine) {
    const request = JSON.stringify({ ask: message.ask, ...message.details });
    const answer: unknown =
      message.ask === "download" ? engine.download(request) : JSON.parse(engine.ask(request));
    send({ type: "answer", answer });
  }
}

Object.assign(globalThis, {
  reportSteps: (steps: number) => send({ type: "progress", steps }),
  reportPanic: (text: string) => (panic = text),
});

/** What went wrong, unless memory ran out: the engine then traps without a panic, or a copy fails. */
function fault(thrown: unknown): string | null {
  const isOfMemory = /unreachable|allocation failed|out of memory/i.test(String(thrown));
  return panic ?? (isOfMemory ? null : String(thrown));
}

addEventListener("message", (event: MessageEvent<ToWorker>) => {
  try {
    handle(event.data);
  } catch (thrown) {
    // The engine throws a string for a problem. Anything else ends it.
    if (typeof thrown !== "string") send({ type: "crash", fault: fault(thrown) });
    else send({ type: "problem", problem: JSON.parse(thrown) as Problem });
  }
});

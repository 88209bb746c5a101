// What the page and the engine say to each other. `cargo xtask web` generates the engine's types from Rust.

import type {
  Checked,
  Decided,
  Guessed,
  Label,
  Problem,
  Request,
  PageSetting,
  Wanted,
} from "../generated/engine";

export type {
  Applicant,
  Checked,
  Column,
  Decided,
  Entry,
  Got,
  Job,
  Kind,
  List,
  Problem,
  RuleFigures,
  Rules,
  PageSetting,
  Seats,
  Table,
} from "../generated/engine";

export type Labels = Record<string, Label>;

/** What each request gives. */
export interface Answers {
  labels: Labels;
  guess: Guessed;
  check: Checked;
  point: PageSetting[];
  decide: Decided;
  upgrade: PageSetting[];
  download: Uint8Array<ArrayBuffer>;
}

/** What a request takes. */
export type Details<Ask extends keyof Answers> = Ask extends "download"
  ? Wanted
  : Omit<Extract<Request, { ask: Ask }>, "ask">;

export type ToWorker =
  | { type: "start"; wasm: ArrayBuffer }
  | { type: "file"; name: string; bytes: Uint8Array | null }
  | { type: "ask"; ask: keyof Answers; details: object };

/** Each request gets one of the last three, in the order of asking. */
export type FromWorker =
  | { type: "progress"; steps: number }
  | { type: "answer"; answer: unknown }
  | { type: "problem"; problem: Problem }
  | { type: "crash"; fault: string | null };

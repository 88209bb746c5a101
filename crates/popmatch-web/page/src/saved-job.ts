// A whole job as one file: the tables, their roles and every setting.

import { startingFrom } from "./announcement";
import { type App, type Step, STEPS } from "./app";
import { fromBase64, plainProblem, Trouble } from "./engine";
import type { EarlierColumns } from "./newer-export";
import type { Entry, PageSetting } from "./protocol";

export const JOB_FILE = "allocation.popmatch";

const START = '{"popmatchJob":';
const FORMAT = 2;

export interface SavedJob {
  /** Format 1 has the same keys, and leaves its settings to other defaults. */
  format: number;
  step: Step;
  entries: Entry[];
  settings: PageSetting[];
  earlierColumns: EarlierColumns;
  files: [string, Uint8Array<ArrayBuffer>][];
}

/** Hands a file to the browser's downloads. */
export function save(name: string, bytes: Uint8Array<ArrayBuffer>): void {
  const address = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  const link = Object.assign(document.createElement("a"), { href: address, download: name });
  link.click();
  // The browser reads it after the click has returned.
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

function toBase64(bytes: Uint8Array): string {
  const PIECE = 0x4000;
  let text = "";
  for (let at = 0; at < bytes.length; at += PIECE)
    text += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  return btoa(text);
}

export function saveJob(app: App): void {
  // An announced result is saved as the start of the next round, so no later release can solve it differently.
  const { takenAway, engine, step, settings, earlierColumns } = app;
  const { entries, files: contents } = takenAway
    ? startingFrom(takenAway, app.entries, engine)
    : { entries: app.entries, files: engine.files };
  const files = [...contents].map(([name, bytes]) => ({ name, base64: toBase64(bytes) }));
  const text = JSON.stringify({
    popmatchJob: FORMAT,
    step,
    entries,
    settings,
    earlierColumns,
    files,
  });
  save(JOB_FILE, new TextEncoder().encode(text));
}

export async function isJob(file: File): Promise<boolean> {
  const start = await file
    .slice(0, START.length)
    .text()
    .catch(() => "");
  return start === START || file.name.endsWith(".popmatch");
}

function rows(value: unknown): Record<string, unknown>[] {
  if (!Array.isArray(value)) throw new TypeError("no list");
  return value as Record<string, unknown>[];
}

function text(value: unknown): string {
  if (typeof value !== "string") throw new TypeError("no text");
  return value;
}

const textOrNull = (value: unknown) => (value === null ? null : text(value));

const isDoubt = (value: unknown) => value === "no-table" || value === "role" || value === "goes-on";

export async function readJob(file: File): Promise<SavedJob> {
  let cause = "This saved job is damaged, and cannot be opened.";
  try {
    const job = JSON.parse(await file.text()) as Record<string, unknown>;
    const format = job["popmatchJob"];
    if (format === 1 || format === FORMAT) {
      return {
        format,
        step: STEPS.find((step) => step === job["step"]) ?? "decide",
        entries: rows(job["entries"]).map(({ file, sheet, role, doubt }) => ({
          file: text(file),
          sheet: textOrNull(sheet),
          role: textOrNull(role),
          ...(isDoubt(doubt) && { doubt }),
        })),
        settings: rows(job["settings"]).map(({ key, value }) => ({
          key: text(key),
          value: text(value),
        })),
        earlierColumns: Object.fromEntries(
          Object.entries(job["earlierColumns"] ?? {}).map(([id, all]) => [id, rows(all).map(text)]),
        ),
        files: rows(job["files"]).map(({ name, base64 }) => [text(name), fromBase64(text(base64))]),
      };
    }
    if (Number(format) > FORMAT) cause = "This job was saved by a newer page. Open it there.";
  } catch {
    // Whatever is amiss, the remedy is the same.
  }
  throw new Trouble(plainProblem(cause, file.name));
}

// Taking in files and pasted cells.

import classList from "../../../popmatch/examples/class.csv";
import projects from "../../../popmatch/examples/projects.csv";
import responses from "../../../popmatch/examples/responses.csv";
import { AFRESH, isOfAnAnnouncement } from "./announcement";
import type { App } from "./app";
import { plainProblem, Trouble } from "./engine";
import type { Entry } from "./protocol";
import { isJob, readJob } from "./saved-job";

/** A browser gives the engine 4 GB at most, and a table takes many times its size to solve. */
const MOST_MEGABYTES = 50;

export const PASTED = "pasted-cells-";

/** The entries whose role the user has chosen. A new guess leaves them alone. */
const chosen = new WeakSet<Entry>();

async function take(app: App, files: File[]): Promise<void> {
  const added = [];
  for (const file of files) {
    if (file.size > MOST_MEGABYTES * 1e6) {
      const text = `It is larger than the ${MOST_MEGABYTES} MB that this page takes. The popmatch command takes larger files.`;
      app.problems.push(plainProblem(text, file.name));
      continue;
    }
    const contents = await file.arrayBuffer().catch(() => undefined);
    if (contents) {
      app.engine.addFile(file.name, new Uint8Array(contents));
      added.push(file.name);
    } else app.problems.push(plainProblem("It cannot be opened. Is it a folder?", file.name));
  }
  try {
    const guessed = await app.engine.ask("guess", { names: [...app.engine.files.keys()] });
    app.problems.push(...guessed.problems);
    adopt(app, guessed.entries, added);
  } finally {
    const isListed = (name: string) => app.entries.some((entry) => entry.file === name);
    for (const name of added) if (!isListed(name)) app.engine.removeFile(name);
  }
}

function adopt(app: App, guesses: Entry[], added: string[]): void {
  // An allocation that is dropped on the page replaces the one that the job had started from.
  const isNewer = guesses.some(({ file, role }) => role === "after" && added.includes(file));
  const outdated = app.entries.filter(
    (old) => isNewer && isOfAnAnnouncement(old) && !added.includes(old.file),
  );
  for (const { file } of outdated) app.engine.removeFile(file);
  const before = app.entries.filter((old) => !outdated.includes(old));
  app.entries = guesses
    .filter(({ file }) => app.engine.files.has(file))
    .map((guess) => {
      const old = before.find(({ file, sheet }) => file === guess.file && sheet === guess.sheet);
      return old && (chosen.has(old) || old.role === guess.role) ? old : guess;
    });
  if (before.some((old) => !app.entries.includes(old))) app.forget();
}

async function open(app: App, file: File): Promise<void> {
  const { format, entries, settings, files } = await readJob(file);
  if (!mayDrop(app, "Open the saved job in place of this one?")) return;
  app.clear();
  for (const [name, bytes] of files) app.engine.addFile(name, bytes);
  for (const entry of entries) chosen.add(entry);
  Object.assign(app, { entries, settings });
  if (format === 1) app.settings = await app.engine.ask("upgrade", { job: app.job });
  await app.resume();
}

function mayDrop(app: App, question: string): boolean {
  const isOwn = app.entries.length > 0 && !app.isExample;
  return (
    !isOwn ||
    confirm(`${question} Your files and settings here will be lost, unless you have saved them.`)
  );
}

export function startAgain(app: App): void {
  if (!mayDrop(app, "Start again?")) return;
  app.clear();
  app.go("files");
}

export function addFiles(app: App, files: File[]): void {
  const add = async () => {
    for (const file of files) {
      if (!(await isJob(file))) continue;
      if (files.length === 1) return open(app, file);
      throw new Trouble(plainProblem("This is a saved job. Open it on its own.", file.name));
    }
    if (app.isExample) app.clear();
    app.beginNextRound();
    return take(app, files);
  };
  void app.work("Reading", add, "files");
}

export function addPasted(app: App, text: string): void {
  let number = 1;
  while (app.engine.files.has(`${PASTED}${number}.tsv`)) number++;
  addFiles(app, [new File([text], `${PASTED}${number}.tsv`)]);
}

export function loadExample(app: App): void {
  app.clear();
  app.isExample = true;
  const texts = { "responses.csv": responses, "projects.csv": projects, "class.csv": classList };
  const files = Object.entries(texts).map(([name, text]) => new File([text], name));
  void app.work("Reading", () => take(app, files), "files");
}

export function setRole(app: App, entry: Entry, role: string | null): void {
  if (entry.role !== "after") app.beginNextRound();
  else if (confirm(AFRESH)) app.takenAway = undefined;
  else return app.go("files");
  entry.role = role;
  chosen.add(entry);
  app.forget();
  app.go("files");
}

export function removeFile(app: App, name: string): void {
  if (app.entries.some(({ file, role }) => file === name && role === "after")) {
    if (!app.dropAnnouncement()) return;
  }
  app.beginNextRound();
  app.engine.removeFile(name);
  app.entries = app.entries.filter((entry) => entry.file !== name);
  app.forget();
  app.go("files");
}

// Taking in files and pasted cells.

import classList from "../../../popmatch/examples/class.csv";
import projects from "../../../popmatch/examples/projects.csv";
import responses from "../../../popmatch/examples/responses.csv";
import { AFRESH, isOfAnAnnouncement } from "./announcement";
import type { App } from "./app";
import { plainProblem, Trouble } from "./engine";
import type { Contents } from "./history";
import { afterReplacing, beforeReplacing } from "./newer-export";
import type { Entry } from "./protocol";
import { isJob, readJob } from "./saved-job";
import { hasSettings, isSameTable } from "./table-settings";

/** A browser gives the engine 4 GB at most, and a table takes many times its size to solve. */
const MOST_MEGABYTES = 50;

export const PASTED = "pasted-cells-";

/** The entries whose role the user has chosen. A new guess leaves them alone. */
const chosen = new WeakSet<Entry>();

/** The name under which a file joins the job, unless the user keeps the one that has it. */
function nameFor(app: App, file: File): string | undefined {
  const isLoaded = (name: string) =>
    app.entries.some((entry) => entry.file === name && !isOfAnAnnouncement(entry));
  if (isLoaded(file.name)) return confirm(`Replace ${file.name}?`) ? file.name : undefined;
  // A browser numbers a second download.
  const first = file.name.replace(/ ?\(\d+\)(?=\.\w+$)/, "");
  return isLoaded(first) && confirm(`Replace ${first} with ${file.name}?`) ? first : file.name;
}

async function contentsOf(app: App, files: File[]): Promise<Contents> {
  const all: Contents = new Map();
  for (const file of files) {
    if (file.size > MOST_MEGABYTES * 1e6) {
      const text = `It is larger than the ${MOST_MEGABYTES} MB that this page takes. The popmatch command takes larger files.`;
      app.problems.push(plainProblem(text, file.name));
      continue;
    }
    const contents = await file.arrayBuffer().catch(() => undefined);
    if (!contents)
      app.problems.push(plainProblem("It cannot be opened. Is it a folder?", file.name));
    const name = contents && nameFor(app, file);
    if (contents && name !== undefined) all.set(name, new Uint8Array(contents));
  }
  return all;
}

/** The engine sees the new files for a guess alone. Only those that it can read then change the job. */
async function take(app: App, files: File[]): Promise<void> {
  const [before, added] = [app.snapshot.files, await contentsOf(app, files)];
  app.engine.setFiles(new Map([...before, ...added]));
  const guessing = app.engine.ask("guess", { names: [...app.engine.files.keys()] });
  const { entries, problems } = await guessing.finally(() => app.engine.setFiles(before));
  app.problems.push(...problems);
  const readable = new Map(
    [...added].filter(([name]) => entries.some(({ file }) => file === name)),
  );
  if (readable.size === 0) return;
  const change = `adding ${[...readable.keys()].join(", ")}`;
  const replaced = app.entries.filter(({ file }) => readable.has(file));
  const { settings, earlier } = await beforeReplacing(app.engine, app.job, replaced);
  app.changeTables(
    change,
    adopt(app, entries, readable),
    new Map([...before, ...readable]),
    settings,
  );
  // A question that is still open from an export before stays open.
  app.earlierColumns = { ...earlier, ...app.earlierColumns };
  app.settings = await afterReplacing(app.engine, app.job, earlier);
}

/** Whether a table is an entry's, or one of the sheets that the entry joins. */
const isPartOf = (table: Entry, entry: Entry) =>
  isSameTable(table, entry) ||
  (table.file === entry.file && entry.sheet?.split("+").includes(table.sheet ?? "") === true);

/** The entries with those of the added files. A table that the user has worked on keeps its role. */
function adopt(app: App, guesses: Entry[], added: Contents): Entry[] {
  const guessFor = (entry: Entry) => guesses.find((guess) => isPartOf(guess, entry));
  const isSettled = (old: Entry) => chosen.has(old) || hasSettings(old, app.entries, app.settings);
  // An allocation that is dropped on the page replaces the one that the job had started from.
  const isNewer = guesses.some(({ file, role }) => role === "after" && added.has(file));
  const stays = (old: Entry) =>
    added.has(old.file) ? guessFor(old) !== undefined : !(isNewer && isOfAnAnnouncement(old));
  const kept = app.entries
    .filter(stays)
    .map((old) => (isSettled(old) ? old : (guessFor(old) ?? old)));
  const isNew = (guess: Entry) =>
    added.has(guess.file) && !kept.some((old) => isPartOf(guess, old));
  const isTaken = ({ role }: Entry) =>
    (role === "left" || role === "right") && kept.some((old) => old.role === role);
  return [
    ...kept,
    ...guesses
      .filter(isNew)
      .map((one) => (isTaken(one) ? { ...one, role: null, doubt: "role" as const } : one)),
  ];
}

async function open(app: App, file: File): Promise<void> {
  const { format, step, entries, settings, earlierColumns, files } = await readJob(file);
  if (!mayDrop(app, "Open the saved job in place of this one?")) return;
  app.clear();
  for (const [name, bytes] of files) app.engine.addFile(name, bytes);
  for (const entry of entries) chosen.add(entry);
  Object.assign(app, { entries, settings, earlierColumns });
  if (format === 1) app.settings = await app.engine.ask("upgrade", { job: app.job });
  await app.resume(step);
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
  const changed = { file: entry.file, sheet: entry.sheet, role };
  chosen.add(changed);
  const entries = app.entries.map((old) => (isSameTable(old, entry) ? changed : old));
  app.changeTables(`the role of ${entry.file}`, entries, app.snapshot.files);
  app.go("files");
}

/** Reads a sheet's rows with those of the applicants' sheet in its workbook. */
export function joinSheet(app: App, entry: Entry): void {
  const first = app.entries.find(({ file, role }) => file === entry.file && role === "left");
  if (!first) return setRole(app, entry, "left");
  app.beginNextRound();
  const joined = { ...first, sheet: `${first.sheet ?? ""}+${entry.sheet ?? ""}` };
  chosen.add(joined);
  const entries = app.entries
    .filter((old) => old !== entry)
    .map((old) => (old === first ? joined : old));
  const { settings } = app;
  app.changeTables(`joining ${joined.sheet}`, entries, app.snapshot.files);
  // It is the same table with more rows.
  app.settings = settings;
  app.go("files");
}

/** Removes one table. The other sheets of its workbook stay. */
export function removeTable(app: App, entry: Entry): void {
  if (entry.role === "after") {
    if (!app.dropAnnouncement()) return;
  } else {
    app.beginNextRound();
    const entries = app.entries.filter((old) => !isSameTable(old, entry));
    app.changeTables(`removing ${entry.sheet ?? entry.file}`, entries, app.snapshot.files);
  }
  app.go("files");
}

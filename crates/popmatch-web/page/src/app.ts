// What the user has said so far, and what the engine makes of it.

import { AFRESH, ANNOUNCED_FILE, isOfAnAnnouncement, startingFrom } from "./announcement";
import { type Engine, plainProblem, Trouble } from "./engine";
import { type Contents, type Direction, History, type Snapshot } from "./history";
import { askAboutNewColumn, type EarlierColumns } from "./newer-export";
import type { Checked, Decided, Entry, Job, Labels, Problem, PageSetting } from "./protocol";
import { carryOver, isInQuestion } from "./table-settings";

export const STEPS = ["files", "check", "decide", "take-away"] as const;
export type Step = (typeof STEPS)[number];

/** How the app reaches the screen. */
export interface Screen {
  /** `isNew` if the step has changed. */
  show(isNew: boolean): void;
  /** Ends when no button is held down. Until then the button must not move, or its click is lost. */
  released(): Promise<void>;
  /** Shows that work is going on, until the returned function is called. */
  busy(doing: string): () => void;
}

export class App {
  step: Step = "files";
  entries: Entry[] = [];
  settings: PageSetting[] = [];
  earlierColumns: EarlierColumns = {};
  /** Whether the files are the example's, which make way for the user's own. */
  isExample = false;
  /** The last answers. While there is a problem, they are those from before it. */
  checked: Checked | undefined;
  decided: Decided | undefined;
  problems: Problem[] = [];
  /**
   * The workbook of the result at hand, once that has been taken away. It joins the job only with the
   * next change, so that all the downloads are of one round.
   */
  takenAway: Uint8Array<ArrayBuffer> | undefined;
  private history = new History();
  private lastGood: PageSetting[] | undefined;
  private latest = 0;
  /** The last change of a role: which choice would take it back, and the settings around it. */
  private pointed: { back: string; before: PageSetting[]; after: PageSetting[] } | undefined;

  constructor(
    readonly engine: Engine,
    private readonly labels: Labels,
    private readonly screen: Screen,
  ) {}

  get job(): Job {
    return { entries: this.entries, settings: this.settings };
  }

  get snapshot(): Snapshot {
    return { ...this.job, earlierColumns: this.earlierColumns, files: new Map(this.engine.files) };
  }

  get isAnnounced(): boolean {
    return this.takenAway !== undefined || this.entries.some(isOfAnAnnouncement);
  }

  get canRestore(): boolean {
    return (
      this.lastGood !== undefined && JSON.stringify(this.lastGood) !== JSON.stringify(this.settings)
    );
  }

  /** Whether the step at hand has nothing left to settle. */
  get isReady(): boolean {
    return this.step === "files"
      ? this.hasChoices && !this.entries.some(isInQuestion)
      : this.problems.length === 0;
  }

  get hasChoices(): boolean {
    const has = (wanted: string) => this.entries.some(({ role }) => role === wanted);
    return has("left") || has("market") || (has("roster") && has("capacities"));
  }

  label(key: string): string {
    return this.labels[key]?.text ?? key;
  }

  /** The rarer settings, each with an example of its value. */
  get examples(): Map<string, string> {
    const all = Object.entries(this.labels);
    return new Map(all.flatMap(([key, { example }]) => (example === null ? [] : [[key, example]])));
  }

  value(key: string): string | undefined {
    return this.settings.findLast((said) => said.key === key)?.value;
  }

  go(step: Step): void {
    void this.work("Working", () => this.refresh(step), step);
  }

  /** Adds settings. Each replaces any earlier one that `isReplaced` picks, or that cannot repeat. */
  add(added: PageSetting[], isReplaced: (old: PageSetting) => boolean = () => false): void {
    const clashes = (old: PageSetting) =>
      added.some(
        ({ key, value }) => key === old.key && (value === old.value || !this.labels[key]?.repeats),
      );
    this.change([...this.settings.filter((old) => !clashes(old) && !isReplaced(old)), ...added]);
  }

  /** Sets the one value of a key, or of those values that start with the prefix. Nothing removes it. */
  set(key: string, value: string, prefix = ""): void {
    const added = value === "" ? [] : [{ key, value: prefix + value }];
    this.add(added, (old) => old.key === key && old.value.startsWith(prefix));
  }

  toggle(key: string, isOn: boolean): void {
    this.set(key, isOn ? "yes" : "");
  }

  remove(said: PageSetting): void {
    // An announcement remembers its withdrawals, so taking one back has to be said.
    const isReturning = said.key === "without" && this.isAnnounced;
    this.add(isReturning ? [{ key: "returning", value: said.value }] : [], (old) => old === said);
  }

  /** A new role can displace those of other columns. Choosing the old one again brings them back. */
  point(table: string, columns: number[], role: string): void {
    const choice = (role: string | null | undefined) => JSON.stringify([table, columns, role]);
    const { pointed, settings: before } = this;
    if (pointed?.after === before && pointed.back === choice(role))
      return this.change(pointed.before);
    const seen = this.checked?.tables.find(({ id }) => id === table);
    const back = choice(seen?.columns[columns[0] ?? 0]?.role);
    void this.work("Reading", async () => {
      this.remember(await this.engine.ask("point", { job: this.job, table, columns, role }));
      this.pointed = { back, before, after: this.settings };
      await this.refresh(this.step);
    });
  }

  /** A setting as a list shows it. */
  caption({ key, value }: PageSetting): string {
    const text = value.replace(/^(left|right):/, "").replace(/=(?=[^=]*$)/, " → ");
    return value === "yes" ? this.label(key) : `${this.label(key)}: ${text}`;
  }

  /** The change that Undo would take back, or Redo make again, if there is one. */
  nextInHistory(direction: Direction): string | undefined {
    const then = this.history.peek(direction);
    if (!then) return undefined;
    if (then.change) return then.change;
    const [before, after] =
      direction === "undo" ? [then.settings, this.settings] : [this.settings, then.settings];
    const onlyIn = (these: PageSetting[], others: PageSetting[]) =>
      these.filter(
        (one) => !others.some(({ key, value }) => key === one.key && value === one.value),
      );
    const [added, removed] = [onlyIn(after, before).at(-1), onlyIn(before, after).at(-1)];
    if (added) return `“${this.caption(added)}”`;
    return removed ? `removing “${this.caption(removed)}”` : "the last change";
  }

  walkHistory(direction: Direction): void {
    const { entries, settings, earlierColumns, files, change } = this.history.walk(
      direction,
      this.snapshot,
    );
    [this.settings, this.earlierColumns] = [settings, earlierColumns];
    if (change) this.setTables(entries, files);
    this.go(change ? "files" : this.step);
  }

  /** Marks the result at hand as announced. The changes that led to it can no longer be undone. */
  async announce(): Promise<void> {
    this.takenAway ??= await this.engine.ask("download", { job: this.job, kind: "workbook" });
    this.history = new History();
  }

  /** Makes a result that has been taken away the start of the next round. Every change does this first. */
  beginNextRound(): void {
    if (!this.takenAway) return;
    const { entries } = startingFrom(this.takenAway, this.entries, this.engine);
    for (const { file } of this.entries.filter(isOfAnAnnouncement)) this.engine.removeFile(file);
    this.engine.addFile(ANNOUNCED_FILE, this.takenAway);
    [this.entries, this.takenAway] = [entries, undefined];
  }

  /** Asks, and then forgets the announcement. Says whether it did. */
  dropAnnouncement(): boolean {
    if (!confirm(AFRESH)) return false;
    for (const { file } of this.entries.filter(isOfAnAnnouncement)) this.engine.removeFile(file);
    this.entries = this.entries.filter((entry) => !isOfAnAnnouncement(entry));
    this.takenAway = undefined;
    this.history = new History();
    return true;
  }

  /** Goes back to the last settings that gave an allocation. */
  restore(): void {
    this.change(this.lastGood ?? this.settings);
  }

  /** Changes the tables or their roles, as one step for Undo. `change` says how, in words. */
  changeTables(change: string, entries: Entry[], files: Contents, settings = this.settings): void {
    this.history.record({ ...this.snapshot, change });
    this.settings = carryOver(settings, this.entries, entries);
    this.setTables(entries, files);
  }

  /** Drops every file and every setting. */
  clear(): void {
    this.setTables([], new Map());
    [this.settings, this.earlierColumns] = [[], {}];
    this.history = new History();
    this.takenAway = undefined;
    this.isExample = false;
  }

  /** Takes up a job that was saved, at the step where it was, or at an earlier one with a problem. */
  async resume(step: Step): Promise<void> {
    if (!this.hasChoices) return this.go("files");
    if (step === "files" || step === "check") return this.go(step);
    const isSettled = await this.check().then(
      (problem) => !problem,
      () => false,
    );
    this.go(isSettled ? "decide" : "check");
  }

  /** Runs a task, and then shows a step with any problem that came up. */
  async work(doing: string, task: () => Promise<void>, step = this.step): Promise<void> {
    const turn = ++this.latest;
    const done = this.screen.busy(doing);
    this.problems = [];
    try {
      await task();
    } catch (thrown) {
      const problem = thrown instanceof Trouble ? thrown.problem : plainProblem(String(thrown));
      if (turn === this.latest) this.problems.push(problem);
    }
    await this.screen.released();
    // A later task has taken over, and will show its own outcome.
    if (turn === this.latest) {
      const isNew = step !== this.step;
      this.step = step;
      this.screen.show(isNew);
    }
    done();
  }

  private setTables(entries: Entry[], files: Contents): void {
    const isListed = (name: string) => entries.some(({ file }) => file === name);
    this.engine.setFiles(new Map([...files].filter(([name]) => isListed(name))));
    this.entries = entries;
    this.checked = this.decided = this.lastGood = undefined;
  }

  private remember(settings: PageSetting[]): void {
    if (JSON.stringify(settings) !== JSON.stringify(this.settings)) {
      this.beginNextRound();
      this.history.record(this.snapshot);
    }
    this.settings = settings;
  }

  private change(settings: PageSetting[]): void {
    this.remember(settings);
    this.go(this.step);
  }

  /** Reads the tables, and gives what is left to settle. */
  private async check(): Promise<Problem | undefined> {
    this.checked = await this.engine.ask("check", { job: this.job });
    const problem =
      this.checked.problem ?? askAboutNewColumn(this.checked, this.settings, this.earlierColumns);
    if (!problem) this.earlierColumns = {};
    return problem;
  }

  private async refresh(step: Step): Promise<void> {
    if (step === "check") {
      const problem = await this.check();
      if (problem) throw new Trouble(problem);
    } else if (step !== "files") {
      const { job } = this;
      this.decided = await this.engine.ask("decide", { job });
      this.lastGood = job.settings;
    }
  }
}

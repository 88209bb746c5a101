// The jobs that Undo and Redo lead to.

import type { EarlierColumns } from "./newer-export";
import type { Entry, PageSetting } from "./protocol";

export type Direction = "undo" | "redo";

export type Contents = Map<string, Uint8Array<ArrayBuffer>>;

/** A job with its files. Nothing changes one, so snapshots share their bytes. */
export interface Snapshot {
  entries: Entry[];
  settings: PageSetting[];
  earlierColumns: EarlierColumns;
  files: Contents;
  /** For a change of tables: what it was, in words. */
  change?: string | undefined;
}

export class History {
  private steps: Record<Direction, Snapshot[]> = { undo: [], redo: [] };

  /** Notes the job from before a change. */
  record(before: Snapshot): void {
    this.steps = { undo: [...this.steps.undo, before], redo: [] };
  }

  peek(direction: Direction): Snapshot | undefined {
    return this.steps[direction].at(-1);
  }

  /** Takes one step, and returns the job that it leads to. */
  walk(direction: Direction, now: Snapshot): Snapshot {
    const then = this.steps[direction].pop();
    if (then)
      this.steps[direction === "undo" ? "redo" : "undo"].push({ ...now, change: then.change });
    return then ?? now;
  }
}

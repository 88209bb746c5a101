// The settings that Undo and Redo lead to.

import type { PageSetting } from "./protocol";

export type Direction = "undo" | "redo";

export class History {
  private steps: Record<Direction, PageSetting[][]> = { undo: [], redo: [] };

  /** Notes the settings from before a change. */
  record(before: PageSetting[]): void {
    this.steps = { undo: [...this.steps.undo, before], redo: [] };
  }

  peek(direction: Direction): PageSetting[] | undefined {
    return this.steps[direction].at(-1);
  }

  /** Takes one step, and returns the settings that it leads to. */
  walk(direction: Direction, now: PageSetting[]): PageSetting[] {
    const then = this.steps[direction].pop();
    if (then) this.steps[direction === "undo" ? "redo" : "undo"].push(now);
    return then ?? now;
  }
}

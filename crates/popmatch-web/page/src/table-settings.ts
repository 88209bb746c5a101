// The settings that are about one table, which stay with it while others come and go.

import type { Entry, PageSetting } from "./protocol";

const OF_ONE_TABLE = ["column", "row", "header-rows", "transpose"];

export const isSameTable = (one: Entry, other: Entry) =>
  one.file === other.file && one.sheet === other.sheet;

export const isInQuestion = ({ doubt }: Entry) => doubt === "role" || doubt === "goes-on";

/** What settings call a table: its role, with a number from the second of that role on. */
export function idOf(entry: Entry, entries: Entry[]): string {
  const earlier = entries.filter(({ role }) => role === entry.role).indexOf(entry);
  return `${entry.role ?? ""}${earlier > 0 ? earlier + 1 : ""}`;
}

function tableOf({ key, value }: PageSetting): string | undefined {
  return OF_ONE_TABLE.includes(key) ? value.split(/[.=]/)[0] : undefined;
}

export function hasSettings(entry: Entry, entries: Entry[], settings: PageSetting[]): boolean {
  return settings.some((setting) => tableOf(setting) === idOf(entry, entries));
}

/** The settings after a change of tables. Only those of a table that left or changed its role go. */
export function carryOver(settings: PageSetting[], before: Entry[], after: Entry[]): PageSetting[] {
  return settings.flatMap((setting) => {
    const id = tableOf(setting);
    if (id === undefined) return [setting];
    // The tables within a whole round have no entries of their own.
    const owner = before.find((entry) => idOf(entry, before) === id);
    const old = owner ?? before.find(({ role }) => role === "market");
    const now = after.find((entry) => old && isSameTable(entry, old) && entry.role === old.role);
    if (!now) return [];
    return [
      { ...setting, value: (owner ? idOf(now, after) : id) + setting.value.slice(id.length) },
    ];
  });
}

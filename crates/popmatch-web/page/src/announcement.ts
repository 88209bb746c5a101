// What has been announced. From then on, every change starts from it and nobody loses a seat.

import type { Engine } from "./engine";
import type { Entry } from "./protocol";

export const ANNOUNCED_FILE = "announced.xlsx";

export const AFRESH =
  "Allocate afresh? People may then lose the seats that have been announced to them.";

type Bytes = Uint8Array<ArrayBuffer>;

export const isOfAnAnnouncement = ({ role }: Entry) => role === "after" || role === "after-waiting";

/** The entries and files of a job, with this workbook in place of any earlier announcement. */
export function startingFrom(
  workbook: Bytes,
  entries: Entry[],
  engine: Engine,
): { entries: Entry[]; files: Map<string, Bytes> } {
  const files = new Map(engine.files);
  for (const { file } of entries.filter(isOfAnAnnouncement)) files.delete(file);
  files.set(ANNOUNCED_FILE, workbook);
  const others = entries.filter(
    (entry) => !isOfAnAnnouncement(entry) && entry.file !== ANNOUNCED_FILE,
  );
  return { entries: [...others, { file: ANNOUNCED_FILE, sheet: null, role: "after" }], files };
}

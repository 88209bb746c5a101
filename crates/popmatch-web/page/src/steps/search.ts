// A long list with a field that narrows it.

import { field } from "../controls";
import { type Child, fill, h, number } from "../dom";

const SHOWN = 100;
/** A shorter list needs no search. */
const FEW = 15;

/** What each field holds, which outlives a redraw. */
const typed = new Map<string, string>();

/** For each list, what draws it whole for paper, or else as on the screen. */
const painters = new Map<string, (isForPaper: boolean) => void>();

addEventListener("beforeprint", () => painters.forEach((paint) => paint(true)));
addEventListener("afterprint", () => painters.forEach((paint) => paint(false)));

/** `draw` gets the first items that fit, each after its position among all. */
export function searchable<Item extends { name: string }>(
  id: string,
  label: string,
  all: Item[],
  draw: (found: [number, Item][]) => Child,
): Child {
  if (all.length <= FEW) return draw([...all.entries()]);
  const input = h("input", { id, type: "search", value: typed.get(id), autocomplete: "off" });
  const [results, tally] = [h("div"), h("p", { class: "aside tally", role: "status" })];
  const search = () => {
    typed.set(id, input.value);
    const wanted = input.value.trim().toLowerCase();
    const found = [...all.entries()].filter(([, { name }]) => name.toLowerCase().includes(wanted));
    tally.textContent =
      found.length > SHOWN
        ? `The first ${SHOWN} of ${number(found.length)}.`
        : `${found.length} found.`;
    fill(results, draw(found.slice(0, SHOWN)));
  };
  painters.set(id, (isForPaper) =>
    isForPaper && results.isConnected ? fill(results, draw([...all.entries()])) : search(),
  );
  input.addEventListener("input", search);
  search();
  return [field(label, input), results, tally];
}

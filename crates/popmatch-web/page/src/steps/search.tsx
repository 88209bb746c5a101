// A long list with a field that narrows it.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

import { Field } from "../controls";
import { number } from "../figures";

const SHOWN = 100;
/** A shorter list needs no search. */
const FEW = 15;

function useIsPrinting(): boolean {
  const [isPrinting, setIsPrinting] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    addEventListener("beforeprint", () => setIsPrinting(true), { signal: listening.signal });
    addEventListener("afterprint", () => setIsPrinting(false), { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return isPrinting;
}

interface SearchableProps<Item> {
  id: string;
  label: string;
  all: Item[];
  /** Gets the first items that fit, or all of them for paper. Each comes after its position among all. */
  draw: (found: [number, Item][]) => ComponentChildren;
}

export function Searchable<Item extends { name: string }>({
  id,
  label,
  all,
  draw,
}: SearchableProps<Item>) {
  const [typed, setTyped] = useState("");
  const isPrinting = useIsPrinting();
  const numbered = [...all.entries()];
  if (all.length <= FEW) return draw(numbered);
  const wanted = typed.trim().toLowerCase();
  const found = numbered.filter(([, { name }]) => name.toLowerCase().includes(wanted));
  return (
    <>
      <Field id={id} label={label}>
        <input
          id={id}
          type="search"
          autocomplete="off"
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </Field>
      <div>{draw(isPrinting ? numbered : found.slice(0, SHOWN))}</div>
      <p class="aside tally" role="status">
        {found.length > SHOWN
          ? `The first ${SHOWN} of ${number(found.length)}.`
          : `${found.length} found.`}
      </p>
    </>
  );
}

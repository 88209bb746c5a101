// A long list with a field that narrows it.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

import { Button, Field } from "../controls";
import { number } from "../figures";
import { plain } from "../names";

const SHOWN_AT_FIRST = 100;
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
  /** What a search looks through, if that is more than the name. */
  textOf?: (item: Item) => string;
  /** Gets the first items that fit, or all of them for paper. Each comes after its position among all. */
  draw: (found: [number, Item][]) => ComponentChildren;
}

export function Searchable<Item extends { name: string }>({
  id,
  label,
  all,
  textOf = ({ name }) => name,
  draw,
}: SearchableProps<Item>) {
  const [typed, setTyped] = useState("");
  const [shown, setShown] = useState(SHOWN_AT_FIRST);
  const isPrinting = useIsPrinting();
  const numbered = [...all.entries()];
  if (all.length <= FEW) return draw(numbered);
  const wanted = plain(typed);
  const found = numbered.filter(([, item]) => !wanted || plain(textOf(item)).includes(wanted));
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
      <div>{draw(isPrinting ? numbered : found.slice(0, shown))}</div>
      <p class="aside tally" role="status">
        {found.length > shown
          ? `The first ${number(shown)} of ${number(found.length)}.`
          : `${found.length} found.`}
      </p>
      {found.length > shown && (
        <Button id={`${id}-more`} class="quiet tally" onClick={() => setShown(shown * 10)}>
          {found.length > shown * 10 ? `Show the first ${number(shown * 10)}` : "Show all"}
        </Button>
      )}
    </>
  );
}

// After the announcement: who must be told of a change, and the way back to the rules.

import type { App } from "../app";
import { Button, HeadRow, Scrolling } from "../controls";
import { count } from "../figures";
import type { Decided } from "../protocol";
import { Searchable } from "./search";

type Change = Decided["changes"][number];

function Changes({ changes }: { changes: Change[] }) {
  const draw = (found: [number, Change][]) => (
    <Scrolling id="changes" name="Changes since the announcement">
      <table>
        <HeadRow titles={["Applicant", "Had", "Has"]} />
        <tbody>
          {found.map(([, { name, had, has }]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{had.join(", ") || "No place"}</td>
              <td class={has.length < had.length ? "none" : undefined}>
                {has.join(", ") || "No place"}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scrolling>
  );
  return <Searchable id="find-change" label="Find a change" all={changes} draw={draw} />;
}

export function Announced({ app, decided }: { app: App; decided: Decided }) {
  // Changes that have been taken away are part of what is announced.
  const { changes, displaced } = app.takenAway ? { changes: [], displaced: [] } : decided;
  return (
    <section class="card" id="announced">
      <h2>
        {changes.length > 0
          ? `${count(changes.length, "applicant")} must be told of a change`
          : "Nothing has changed since the announcement"}
      </h2>
      <p>
        Everyone keeps their seats. A seat that becomes free goes to the first on its waiting list
        who fits.
      </p>
      {displaced.length > 0 && (
        <p class="warning">
          Seats are gone, so these applicants were displaced, and came first for the free ones:{" "}
          {displaced.join("; ")}.
        </p>
      )}
      {changes.length > 0 && <Changes changes={changes} />}
      <Button id="afresh" class="quiet" onClick={() => app.dropAnnouncement() && app.go("decide")}>
        Allocate afresh
      </Button>
    </section>
  );
}

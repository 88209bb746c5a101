// Step 1: the files, each with what it holds.

import type { TargetedEvent } from "preact";
import { useRef } from "preact/hooks";

import type { App } from "../app";
import { Button, Field, Fold, Form, Heading, type Options, Select } from "../controls";
import { addFiles, addPasted, joinSheet, loadExample, removeTable, setRole } from "../intake";
import { Problems } from "../problems";
import type { Entry } from "../protocol";

const ROLES = [
  "left",
  "capacities",
  "right",
  "roster",
  "attributes",
  "supervisors",
  "together",
  "apart",
  "fix",
  "forbid",
  "without-file",
  "no-waiver",
  "after",
  "after-waiting",
  "wording",
  "left-capacities",
  "right-attributes",
  "market",
];

function invitation(app: App): string {
  if (app.entries.length === 0) return "Drop your files here, or paste cells from a spreadsheet.";
  if (app.isExample) return "These files are the example’s. Your own will replace them.";
  return "Drop more files here.";
}

function DropZone({ app }: { app: App }) {
  const picker = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: TargetedEvent<HTMLInputElement>) => {
    addFiles(app, [...(currentTarget.files ?? [])]);
    // Otherwise choosing the same file again, after an edit, would not count as a change.
    currentTarget.value = "";
  };
  const isEmpty = app.entries.length === 0;
  return (
    <div class={isEmpty ? "drop large" : "drop"}>
      <p>{invitation(app)}</p>
      <div class="row">
        <Button
          id="choose"
          class={isEmpty ? "primary" : undefined}
          onClick={() => picker.current?.click()}
        >
          Choose files
        </Button>
        {isEmpty && (
          <Button id="example" onClick={() => loadExample(app)}>
            Try an example
          </Button>
        )}
      </div>
      {isEmpty && (
        <p class="aside">
          Excel, CSV or OpenDocument, just as your form tool exports it, or a job that you saved
          here.
        </p>
      )}
      <input id="picker" ref={picker} type="file" multiple hidden onChange={take} />
    </div>
  );
}

interface EntryProps {
  app: App;
  entry: Entry;
  at: number;
}

const nameOf = ({ file, sheet }: Entry) => (sheet === null ? file : `${file}, sheet ${sheet}`);

/** The question what a table holds, or why it is not used. */
function Doubt({ app, entry, at }: EntryProps) {
  if (!entry.doubt) return null;
  if (entry.doubt === "no-table")
    return <p class="warning">{nameOf(entry)}: this is not a table, so it is not used.</p>;
  const isFree = (role: string) =>
    role !== "right" || app.entries.every((other) => other.role !== role);
  return (
    <div id={`doubt-${at}`} class="problem" tabIndex={-1}>
      <p>What does {nameOf(entry)} hold? Its list above has more answers.</p>
      <div class="row">
        {entry.doubt === "goes-on" && (
          <Button id={`join-${at}`} onClick={() => joinSheet(app, entry)}>
            More applicants, under the same headings
          </Button>
        )}
        {["right", "capacities", "attributes"].filter(isFree).map((role) => (
          <Button key={role} id={`is-${role}-${at}`} onClick={() => setRole(app, entry, role)}>
            {app.label(role)}
          </Button>
        ))}
        <Button id={`unused-${at}`} onClick={() => setRole(app, entry, null)}>
          Nothing that is needed
        </Button>
      </div>
    </div>
  );
}

function EntryRow({ app, entry, at }: EntryProps) {
  const name = nameOf(entry);
  const roles: Options = [...ROLES.map((key) => [key, app.label(key)] as const), ["", "Not used"]];
  return (
    <li>
      <span>{name}</span>
      <Select
        id={`holds-${at}`}
        aria-label={`What ${name} holds`}
        options={roles}
        value={entry.role ?? ""}
        onChange={(key) => setRole(app, entry, key || null)}
      />
      <Button
        id={`remove-${at}`}
        class="quiet"
        aria-label={`Remove ${name}`}
        onClick={() => removeTable(app, entry)}
      >
        Remove
      </Button>
    </li>
  );
}

export function Files({ app }: { app: App }) {
  return (
    <>
      <Heading title="Who goes where?">
        Bring everyone’s choices, and the seats of each place if you have them. You get a fair
        allocation, with a reason for each person.
      </Heading>
      <Problems app={app} />
      <DropZone app={app} />
      {app.entries.length > 0 && (
        <section>
          <h2>What each table holds</h2>
          <ul class="entries">
            {app.entries.map((entry, at) => (
              <EntryRow key={`${entry.file}#${entry.sheet}`} app={app} entry={entry} at={at} />
            ))}
          </ul>
          {app.entries.map((entry, at) => (
            <Doubt key={nameOf(entry)} app={app} entry={entry} at={at} />
          ))}
          {!app.hasChoices && (
            <p class="warning">
              One table must be “{app.label("left")}”. If nobody has any, give a “
              {app.label("roster")}” and the “{app.label("capacities")}”.
            </p>
          )}
        </section>
      )}
      <Fold id="pasting" title="Paste cells">
        <Form
          id="add-cells"
          action="Add as a table"
          onSubmit={(valueOf) => addPasted(app, valueOf("cells"))}
        >
          <Field id="cells" label="Cells, with their headings">
            <textarea id="cells" rows={5} required spellcheck={false} />
          </Field>
        </Form>
      </Fold>
    </>
  );
}

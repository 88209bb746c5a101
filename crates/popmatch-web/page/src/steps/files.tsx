// Step 1: the files, each with what it holds.

import type { TargetedEvent } from "preact";
import { useRef } from "preact/hooks";

import type { App } from "../app";
import { Button, Field, Fold, Form, Heading, type Options, Select } from "../controls";
import { addFiles, addPasted, loadExample, removeTable, setRole } from "../intake";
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

function EntryRow({ app, entry, at }: { app: App; entry: Entry; at: number }) {
  const name = entry.sheet === null ? entry.file : `${entry.file}, sheet ${entry.sheet}`;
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
          {!app.isReady && <p class="warning">One table must be “{app.label("left")}”.</p>}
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

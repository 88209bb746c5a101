// Step 2: how each table was read.

import { useState } from "preact/hooks";

import type { App } from "../app";
import {
  Button,
  Fold,
  Form,
  FormInput,
  FormSelect,
  Heading,
  type Options,
  SelectField,
  SettingField,
  WHOLE_NUMBER,
} from "../controls";
import { count, number } from "../figures";
import { Problems, SettingList, Warnings } from "../problems";
import type { Checked, List, PageSetting } from "../protocol";
import { Grid } from "./grid";
import { ADJUSTMENTS } from "./round";

/** Those that only a remedy sets. */
const FROM_REMEDIES = ["layout", "right-rows", "quotes", "glasgow"];

/** A change of files can leave these without a meaning, so a problem lists them too. */
const OF_THE_ROUND = [...ADJUSTMENTS, "grade-by", "rank-by", "close-below-minimum"];

const ORDERS = ["grade-by", "rank-by"];

/** The headings of columns that are often meant as an order of priority. */
const LIKE_AN_ORDER = /\b(rank|ranking|priority|grade|gpa|merit|score|points|position|lottery)\b/i;

function Lists({ lists }: { lists: List[] }) {
  const entry = ({ name, tiers, more }: List) => (
    <div key={name}>
      <dt>{name}</dt>
      <dd>
        {tiers.length > 0 ? (
          <ol>
            {tiers.map((tier, at) => (
              <li key={at}>{tier.join(" = ")}</li>
            ))}
          </ol>
        ) : (
          "chose nothing"
        )}
        {more > 0 && <span class="aside"> and {number(more)} more</span>}
      </dd>
    </div>
  );
  return <dl class="lists">{lists.map(entry)}</dl>;
}

function Understood({ checked: { applicants, places, guessedPlaces } }: { checked: Checked }) {
  return (
    <section class="card" id="understood">
      <h2>{`${count(applicants.count, "applicant")} and ${count(places.count, "place")}`}</h2>
      <p class="aside">
        These are the first lists as they were understood, best first. “=” marks a tie.
      </p>
      <Lists lists={applicants.first} />
      {guessedPlaces !== null && <p>{guessedPlaces}</p>}
      <Fold id="place-lists" title="The first places’ lists">
        <Lists lists={places.first} />
      </Fold>
    </section>
  );
}

function Priority({ app, columns }: { app: App; columns: string[] }) {
  const all = ORDERS.flatMap((key) => columns.map((value) => ({ key, value })));
  const options: Options = all.map(({ key, value }, at) => [
    String(at),
    `${app.label(key)} “${value}”`,
  ]);
  const isFirstOfTwo = ({ key, value }: PageSetting) =>
    app.value(key)?.startsWith(`${value},`) === true;
  const order = all.find(({ key, value }) => app.value(key) === value) ?? all.find(isFirstOfTwo);
  const choose = (added: PageSetting | undefined) =>
    app.add(added ? [added] : [], (old) => ORDERS.includes(old.key));
  const secondColumns = (first: string): Options =>
    columns
      .filter((column) => column !== first && !(column + first).includes(","))
      .map((column) => [`${first},${column}`, `The same in “${column}”`]);
  return (
    <>
      <SelectField
        id="priority"
        label="Who has priority"
        options={[["-1", "Nobody: all are equal"], ...options]}
        value={String(order ? all.indexOf(order) : -1)}
        onChange={(at) => choose(all[Number(at)])}
      />
      {order && columns.length > 1 && (
        <SelectField
          id="priority-then"
          label="Between equals"
          options={[[order.value, "Nothing more"], ...secondColumns(order.value)]}
          value={app.value(order.key) ?? ""}
          onChange={(both) => choose({ key: order.key, value: both })}
        />
      )}
    </>
  );
}

/** Offers a column that looks like an order of priority, while there is none. */
function UnusedOrder({ app, columns }: { app: App; columns: string[] }) {
  const column = columns.find((heading) => LIKE_AN_ORDER.test(heading.replaceAll("_", " ")));
  const hasOrder =
    app.entries.some(({ role }) => role === "right") || ORDERS.some((key) => app.value(key));
  if (column === undefined || hasOrder) return null;
  return (
    <div class="warning" id="unused-order">
      <p>
        The column “{column}” looks like an order of priority. It is not used, so all applicants are
        equal.
      </p>
      <div class="row">
        {ORDERS.map((key) => (
          <Button key={key} id={`use-${key}`} onClick={() => app.set(key, column)}>
            {app.label(key)} “{column}”
          </Button>
        ))}
      </div>
    </div>
  );
}

function RareSettings({ app }: { app: App }) {
  const keys = [...app.examples.keys()];
  const [first = ""] = keys;
  const [chosen, setChosen] = useState(first);
  const add = (valueOf: (id: string) => string) => {
    app.add([{ key: valueOf("rare-key"), value: valueOf("rare-value") }]);
    setChosen(first);
  };
  return (
    <Fold id="rare" title="Words, spellings and other settings">
      <Form id="rare-add" action="Add" onSubmit={add}>
        <FormSelect
          id="rare-key"
          label="Setting"
          options={keys.map((key) => [key, app.label(key)])}
          onChange={setChosen}
        />
        <FormInput
          id="rare-value"
          label="Value"
          required
          placeholder={`such as ${app.examples.get(chosen) ?? ""}`}
        />
      </Form>
    </Fold>
  );
}

function Settings({ app }: { app: App }) {
  if (app.checked?.tables.length === 0)
    return <SettingList app={app} keys={app.settings.map(({ key }) => key)} />;
  const columns = app.checked?.factColumns ?? [];
  const placesRank = app.entries.some(({ role }) => role === "right");
  return (
    <div class="besides">
      <div class="row">
        <SettingField
          id="capacity"
          label={app.label("capacity")}
          {...WHOLE_NUMBER}
          value={app.value("capacity") ?? ""}
          onCommit={(seats) => app.set("capacity", seats)}
        />
        {!placesRank && columns.length > 0 && <Priority app={app} columns={columns} />}
        <SettingField
          id="periods"
          label="Periods, if everyone gets a place in each"
          placeholder="such as Morning, Afternoon"
          value={app.value("periods") ?? ""}
          onCommit={(names) => app.set("periods", names.trim())}
        />
      </div>
      <RareSettings app={app} />
      <SettingList
        app={app}
        keys={[...app.examples.keys(), ...FROM_REMEDIES, ...(app.isReady ? [] : OF_THE_ROUND)]}
      />
    </div>
  );
}

export function Check({ app }: { app: App }) {
  const { checked, isReady } = app;
  return (
    <>
      {isReady ? (
        <Heading title="Is this what your tables say?">
          Each column has a role. If one is wrong, choose another above it.
        </Heading>
      ) : (
        <Heading title="One thing to settle">
          The message says where. You can also give the columns their roles yourself.
        </Heading>
      )}
      <Problems app={app} />
      {checked && isReady && (
        <>
          <Warnings app={app} all={checked.warnings} />
          <UnusedOrder app={app} columns={checked.factColumns} />
          <Understood checked={checked} />
        </>
      )}
      <Settings app={app} />
      {checked?.tables.map((table) => (
        <Grid key={table.id} app={app} table={table} />
      ))}
    </>
  );
}

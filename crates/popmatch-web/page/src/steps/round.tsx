// The controls that change a round: ties, seats, quotas, promises, withdrawals and filling.

import { useState } from "preact/hooks";

import type { App } from "../app";
import {
  Checkbox,
  Fold,
  Form,
  FormInput,
  FormSelect,
  HeadRow,
  type Options,
  Scrolling,
  SelectField,
  SettingField,
  SettingInput,
  WHOLE_NUMBER,
} from "../controls";
import { number } from "../figures";
import { SettingList } from "../problems";
import type { Decided, Seats } from "../protocol";
import { Searchable } from "./search";

export const ADJUSTMENTS = ["capacity-of", "minimum-of", "quota", "fix-pair", "without"];

/** How many names a field suggests. */
const SUGGESTIONS = 30;

const TIES: Options = [
  ["keep", "Keep them: often places more"],
  ["lottery", "Break them by lottery"],
  ["listed", "Break them in the order of the file"],
];

/** The aims that follow the most pairs, and any even sharing. */
const AIMS: Options = [
  ["ranks", "The best average choice"],
  ["greedy", "The most first choices"],
  ["generous", "The fewest last choices"],
  ["ranks,even-right", "The best average, then even groups"],
];

const QUOTA_UNITS: Options = [
  ["", "applicants"],
  ["%", "percent of its seats"],
];

interface Props {
  app: App;
  decided: Decided;
}

function Aims({ app, decided: { aims, hasWeights, takesSeveral } }: Props) {
  const options: Options = hasWeights
    ? [["weights,ranks", "The highest total score"], ...AIMS]
    : AIMS;
  const isEven = aims.includes("even-left");
  const rest = aims.replace(/^size,(even-left,)?/, "").replace(/^weights$/, "weights,ranks");
  const set = (even: boolean, last: string) =>
    app.set("aims", `size,${even ? "even-left," : ""}${last}`);
  return (
    <>
      {takesSeveral && (
        <Checkbox id="even" checked={isEven} onChange={(even) => set(even, rest)}>
          Share the seats evenly
        </Checkbox>
      )}
      <SelectField
        id="aims"
        label={
          takesSeveral
            ? "After filling the most seats, look for"
            : "After placing the most, look for"
        }
        options={options}
        value={rest}
        onChange={(last) => set(isEven, last)}
      />
    </>
  );
}

/** The lottery's text. A job that was saved with a number has that, until it is cleared. */
function Lottery({ app, decided: { ties, draw } }: Props) {
  if (draw === null) {
    return (
      <SettingField
        id="seed"
        label={app.label("seed")}
        {...WHOLE_NUMBER}
        value={app.value("seed") ?? ""}
        onCommit={(seed) => app.set("seed", seed)}
      />
    );
  }
  // The ties are set too, so that they stay as the list beside this field shows them.
  const redraw = (text: string) => {
    const drawn = text.trim() === "" ? [] : [{ key: "draw", value: text.trim() }];
    app.add([{ key: "ties", value: ties }, ...drawn], (old) => old.key === "draw");
  };
  return (
    <SettingField key="draw" id="draw" label={app.label("draw")} value={draw} onCommit={redraw} />
  );
}

function Choices({ app, decided }: Props) {
  const { ties } = decided;
  const fills = app.value("fill") !== undefined;
  const closes = app.value("close-below-minimum") !== undefined;
  const toggle = (key: string) => (isOn: boolean) => app.set(key, isOn ? "yes" : "");
  // Filling uses the lottery even where no list has a tie.
  const hasLottery = decided.hasTies || fills;
  return (
    <div class="row">
      {decided.rule === "best" && <Aims app={app} decided={decided} />}
      {hasLottery && (
        <SelectField
          id="ties"
          label={app.label("ties")}
          options={TIES}
          value={ties}
          onChange={(value) => app.set("ties", value)}
        />
      )}
      {hasLottery && ties !== "listed" && <Lottery app={app} decided={decided} />}
      {(decided.places.some(({ minimum }) => minimum > 0) || closes) && (
        <Checkbox id="close" checked={closes} onChange={toggle("close-below-minimum")}>
          {app.label("close-below-minimum")}
        </Checkbox>
      )}
      {decided.planRemarks.length > 0 && (
        <SettingField
          id="time-limit"
          label={app.label("time-limit")}
          {...WHOLE_NUMBER}
          value={app.value("time-limit") ?? "60"}
          onCommit={(seconds) => app.set("time-limit", seconds)}
        />
      )}
      <Checkbox id="fill" checked={fills} onChange={toggle("fill")}>
        Fill free seats with those left over
      </Checkbox>
    </div>
  );
}

function SeatsRow({ app, place, at }: { app: App; place: Seats; at: number }) {
  const limit = (key: string, value: number | null) => (
    <SettingInput
      id={`${key}-${at}`}
      aria-label={`${app.label(key)} of ${place.name}`}
      {...WHOLE_NUMBER}
      value={String(value ?? "")}
      onCommit={(typed) => app.set(key, typed, `right:${place.name}=`)}
    />
  );
  return (
    <tr>
      <th scope="row">{place.name}</th>
      <td>{number(place.taken)}</td>
      <td>{limit("capacity-of", place.capacity)}</td>
      <td>{limit("minimum-of", place.minimum)}</td>
    </tr>
  );
}

function SeatTable({ app, decided: { places, supervisors } }: Props) {
  const first = supervisors.length > 0 ? "Project or supervisor" : "Place";
  // A row belongs to its name, so that unfinished input cannot end up at another place.
  const keyOf = (at: number, { name }: Seats) =>
    `${at < places.length ? "place" : "supervisor"} ${name}`;
  const draw = (found: [number, Seats][]) => (
    <Scrolling id="seat-table" name="Seats of each place">
      <table>
        <HeadRow titles={[first, "Taken", "Seats", "Minimum"]} />
        <tbody>
          {found.map(([at, place]) => (
            <SeatsRow key={keyOf(at, place)} app={app} place={place} at={at} />
          ))}
        </tbody>
      </table>
    </Scrolling>
  );
  return (
    <Searchable
      id="find-place"
      label="Find a place"
      all={[...places, ...supervisors]}
      draw={draw}
    />
  );
}

function Quotas({ app }: { app: App }) {
  const columns: Options = (app.checked?.factColumns ?? []).map((name) => [name, name]);
  if (columns.length === 0)
    return <p class="aside">A quota needs a column about the applicants, such as their class.</p>;
  const add = (valueOf: (id: string) => string) => {
    const group = [valueOf("quota-column"), valueOf("quota-value")].filter(Boolean).join(":");
    app.set("quota", valueOf("quota-most") + valueOf("quota-unit"), `${group}=`);
  };
  return (
    <Form id="quota-add" action="Add quota" onSubmit={add}>
      <FormInput
        id="quota-most"
        label="Each place takes at most"
        {...WHOLE_NUMBER}
        defaultValue="2"
        required
      />
      <FormSelect id="quota-unit" label="Counted in" options={QUOTA_UNITS} />
      <FormSelect
        id="quota-column"
        label="with the same"
        options={[["", "Choose a column"], ...columns]}
        required
      />
      <FormInput id="quota-value" label="Only for" placeholder="every value" />
    </Form>
  );
}

/** A field for a name, which suggests those that hold what has been typed. */
function NameInput({ id, label, all }: { id: string; label: string; all: { name: string }[] }) {
  const [typed, setTyped] = useState("");
  const fitting = all.filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()));
  const suggest = ({ currentTarget }: { currentTarget: HTMLInputElement }) =>
    setTyped(currentTarget.value);
  return (
    <>
      <FormInput
        id={id}
        label={label}
        required
        list={`${id}-names`}
        autocomplete="off"
        onInput={suggest}
        onFocus={suggest}
      />
      <datalist id={`${id}-names`}>
        {fitting.slice(0, SUGGESTIONS).map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

export function Round({ app, decided }: Props) {
  const promise = (who: string, place: string) =>
    app.add([{ key: "fix-pair", value: `${who}=${place}` }]);
  const withdraw = (value: string) => app.add([{ key: "without", value }]);
  return (
    <section id="adjust">
      <h2>Adjust</h2>
      <Choices app={app} decided={decided} />
      <Fold id="seats" title="Seats and minimums">
        <SeatTable app={app} decided={decided} />
      </Fold>
      <Fold id="quotas" title="Quotas">
        <Quotas app={app} />
      </Fold>
      <Fold id="promises" title="Promised places">
        <Form
          id="promise-add"
          action="Promise"
          onSubmit={(valueOf) => promise(valueOf("promise-who"), valueOf("promise-place"))}
        >
          <NameInput id="promise-who" label="Applicant" all={decided.applicants} />
          <NameInput id="promise-place" label="gets" all={decided.places} />
        </Form>
      </Fold>
      <Fold id="withdrawals" title="Withdrawals">
        <Form
          id="withdraw-add"
          action="Withdraw"
          onSubmit={(valueOf) => withdraw(`left:${valueOf("withdraw-who")}`)}
        >
          <NameInput id="withdraw-who" label="Applicant" all={decided.applicants} />
        </Form>
        <Form
          id="close-add"
          action="Close"
          onSubmit={(valueOf) => withdraw(`right:${valueOf("withdraw-place")}`)}
        >
          <NameInput id="withdraw-place" label="Place" all={decided.places} />
        </Form>
      </Fold>
      <SettingList app={app} keys={ADJUSTMENTS} />
    </section>
  );
}

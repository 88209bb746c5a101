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
  SettingInput,
  WHOLE_NUMBER,
} from "../controls";
import { number } from "../figures";
import { meant, plain } from "../names";
import { SettingList } from "../problems";
import type { Decided, PageSetting, Rules, Seats } from "../protocol";
import { RuleChoices } from "./rule-choices";
import { Searchable } from "./search";

export const ADJUSTMENTS = ["capacity-of", "minimum-of", "quota", "fix-pair", "without"];

/** How many names a field suggests. */
const SUGGESTIONS = 30;

const QUOTA_UNITS: Options = [
  ["", "applicants"],
  ["%", "percent of its seats"],
];

interface Props {
  app: App;
  decided: Decided;
}

/** How many are there in each period, on the scale of the seats beside it. */
function taken({ taken, isClosed, fewerSeats }: Seats, periods: string[]): string {
  const figures = taken.map((count, at) => {
    if (count === null) return "";
    const seats = fewerSeats[at] ?? null;
    const held = seats === null ? number(count) : `${number(count)} of ${number(seats)}`;
    return `${periods[at] ?? ""} ${isClosed[at] ? "closed" : held}`.trim();
  });
  return figures.filter(Boolean).join(", ");
}

function SeatsRow({ app, decided, place, at }: Props & { place: Seats; at: number }) {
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
      <td>{taken(place, decided.periods)}</td>
      <td>{limit("capacity-of", place.capacity)}</td>
      <td>{limit("minimum-of", place.minimum)}</td>
    </tr>
  );
}

function SeatTable({ app, decided }: Props) {
  const { places, supervisors, periods } = decided;
  const each = periods.length > 0 ? " in each period" : "";
  const first = supervisors.length > 0 ? "Project or supervisor" : "Place";
  // A row belongs to its name, so that unfinished input cannot end up at another place.
  const keyOf = (at: number, { name }: Seats) =>
    `${at < places.length ? "place" : "supervisor"} ${name}`;
  const draw = (found: [number, Seats][]) => (
    <Scrolling id="seat-table" name="Seats of each place">
      <table>
        <HeadRow titles={[first, "Taken", `Seats${each}`, `Minimum${each}`]} />
        <tbody>
          {found.map(([at, place]) => (
            <SeatsRow key={keyOf(at, place)} app={app} decided={decided} place={place} at={at} />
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

/** A field that takes only one of these names, and suggests those that hold what has been typed. */
function NameInput({ id, label, all }: { id: string; label: string; all: { name: string }[] }) {
  const [typed, setTyped] = useState("");
  const fitting = all.filter(({ name }) => plain(name).includes(plain(typed)));
  const suggest = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    const isKnown = meant(currentTarget.value, all) !== undefined;
    currentTarget.setCustomValidity(isKnown ? "" : "Pick a name from the list.");
    setTyped(currentTarget.value);
  };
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

/** A promise replaces the applicant's earlier one, unless they can hold both. */
function Promises({ app, decided: { applicants, places, periods, takesSeveral } }: Props) {
  const promise = (valueOf: (id: string) => string) => {
    const who = `${meant(valueOf("promise-who"), applicants)}=`;
    const place = meant(valueOf("promise-place"), places);
    const period = periods.length > 0 ? valueOf("promise-period") : "";
    const isReplaced = ({ key, value }: PageSetting) => {
      if (key !== "fix-pair" || !value.startsWith(who)) return false;
      const itsPeriod = periods.find((name) => value.endsWith(`@${name}`));
      const isAtThePlace = value === who + place + (itsPeriod === undefined ? "" : `@${itsPeriod}`);
      return isAtThePlace || !takesSeveral || (periods.length > 0 && (itsPeriod ?? "") === period);
    };
    app.add([{ key: "fix-pair", value: who + place + (period && `@${period}`) }], isReplaced);
  };
  const options: Options = [["", "any period"], ...periods.map((name) => [name, name] as const)];
  return (
    <Form id="promise-add" action="Promise" onSubmit={promise}>
      <NameInput id="promise-who" label="Applicant" all={applicants} />
      <NameInput id="promise-place" label="gets" all={places} />
      {periods.length > 0 && <FormSelect id="promise-period" label="in" options={options} />}
    </Form>
  );
}

export function Round({ app, decided, rules }: Props & { rules: Rules | null }) {
  const closable = [...decided.places, ...decided.supervisors];
  const withdraw = (value: string) => app.add([{ key: "without", value }]);
  return (
    <section id="adjust">
      <h2>Adjust</h2>
      <div class="row">
        {rules && <RuleChoices app={app} decided={decided} rules={rules} />}
        <Checkbox
          id="fill"
          checked={app.value("fill") !== undefined}
          onChange={(isOn) => app.toggle("fill", isOn)}
        >
          Fill free seats with those left over
        </Checkbox>
      </div>
      <Fold id="seats" title="Seats and minimums">
        <SeatTable app={app} decided={decided} />
      </Fold>
      <Fold id="quotas" title="Quotas">
        <Quotas app={app} />
      </Fold>
      <Fold id="promises" title="Promised places">
        <Promises app={app} decided={decided} />
      </Fold>
      <Fold id="withdrawals" title="Withdrawals">
        <Form
          id="withdraw-add"
          action="Withdraw"
          onSubmit={(valueOf) =>
            withdraw(`left:${meant(valueOf("withdraw-who"), decided.applicants)}`)
          }
        >
          <NameInput id="withdraw-who" label="Applicant" all={decided.applicants} />
        </Form>
        <Form
          id="close-add"
          action="Close"
          onSubmit={(valueOf) => withdraw(`right:${meant(valueOf("withdraw-place"), closable)}`)}
        >
          <NameInput
            id="withdraw-place"
            label={decided.supervisors.length > 0 ? "Project or supervisor" : "Place"}
            all={closable}
          />
        </Form>
      </Fold>
      <SettingList app={app} keys={ADJUSTMENTS} />
    </section>
  );
}

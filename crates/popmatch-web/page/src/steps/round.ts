// The controls that change a round: ties, seats, quotas, promises, withdrawals and filling.

import type { App } from "../app";
import {
  checkbox,
  field,
  fold,
  form,
  headRow,
  named,
  type Options,
  scrolling,
  select,
  wholeNumber,
} from "../controls";
import { type Child, h, number } from "../dom";
import { settingList } from "../problems";
import type { Decided, Seats } from "../protocol";
import { searchable } from "./search";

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

function aimControls(app: App, { aims, hasWeights, takesSeveral }: Decided): Child {
  const options: Options = hasWeights
    ? [["weights,ranks", "The highest total score"], ...AIMS]
    : AIMS;
  const isEven = aims.includes("even-left");
  const rest = aims.replace(/^size,(even-left,)?/, "").replace(/^weights$/, "weights,ranks");
  const set = (even: boolean, last: string) =>
    app.set("aims", `size,${even ? "even-left," : ""}${last}`);
  return [
    takesSeveral && checkbox("even", "Share the seats evenly", isEven, (even) => set(even, rest)),
    field(
      takesSeveral ? "After filling the most seats, look for" : "After placing the most, look for",
      select("aims", options, rest, (last) => set(isEven, last)),
    ),
  ];
}

/** The lottery's text. A job that was saved with a number has that, until it is cleared. */
function lottery(app: App, { ties, draw }: Decided): Child {
  if (draw === null) {
    const seed = wholeNumber("seed", app.value("seed") ?? "", (value) => app.set("seed", value));
    return field(app.label("seed"), seed);
  }
  const text = h("input", { id: "draw", value: draw, autocomplete: "off" });
  // The ties are set too, so that they stay as the list beside this field shows them.
  text.addEventListener("change", () => {
    const drawn = text.value.trim() === "" ? [] : [{ key: "draw", value: text.value.trim() }];
    app.add([{ key: "ties", value: ties }, ...drawn], (old) => old.key === "draw");
  });
  return field(app.label("draw"), text);
}

function choices(app: App, decided: Decided): Child {
  const { ties } = decided;
  const fills = app.value("fill") !== undefined;
  const closes = app.value("close-below-minimum") !== undefined;
  // Filling uses the lottery even where no list has a tie.
  const hasLottery = decided.hasTies || fills;
  return h(
    "div",
    { class: "row" },
    decided.rule === "best" && aimControls(app, decided),
    hasLottery &&
      field(
        app.label("ties"),
        select("ties", TIES, ties, (value) => app.set("ties", value)),
      ),
    hasLottery && ties !== "listed" && lottery(app, decided),
    (decided.places.some(({ minimum }) => minimum > 0) || closes) &&
      checkbox("close", app.label("close-below-minimum"), closes, (isOn) =>
        app.set("close-below-minimum", isOn ? "yes" : ""),
      ),
    decided.onWishes.length > 0 &&
      field(
        app.label("time-limit"),
        wholeNumber("time-limit", app.value("time-limit") ?? "60", (value) =>
          app.set("time-limit", value),
        ),
      ),
    checkbox("fill", "Fill free seats with those left over", fills, (isOn) =>
      app.set("fill", isOn ? "yes" : ""),
    ),
  );
}

function seatsRow(app: App, place: Seats, at: number): Child {
  const limit = (key: string, value: number | null) => {
    const change = (typed: string) => app.set(key, typed, `right:${place.name}=`);
    return named(
      `${app.label(key)} of ${place.name}`,
      wholeNumber(`${key}-${at}`, String(value ?? ""), change),
    );
  };
  return h(
    "tr",
    {},
    h("th", { scope: "row" }, place.name),
    h("td", {}, number(place.taken)),
    h("td", {}, limit("capacity-of", place.capacity)),
    h("td", {}, limit("minimum-of", place.minimum)),
  );
}

function seats(app: App, { places, supervisors }: Decided): Child {
  return searchable("find-place", "Find a place", [...places, ...supervisors], (found) => {
    const rows = found.map(([at, place]) => seatsRow(app, place, at));
    const table = h(
      "table",
      {},
      headRow(
        supervisors.length > 0 ? "Project or supervisor" : "Place",
        "Taken",
        "Seats",
        "Minimum",
      ),
      h("tbody", {}, rows),
    );
    return scrolling("seat-table", "Seats of each place", table);
  });
}

function quotas(app: App): Child {
  const columns = app.checked?.factColumns ?? [];
  if (columns.length === 0)
    return h(
      "p",
      { class: "aside" },
      "A quota needs a column about the applicants, such as their class.",
    );
  const most = wholeNumber("quota-most", "2");
  most.required = true;
  const column = select(
    "quota-column",
    [["", "Choose a column"], ...columns.map((name) => [name, name] as const)],
    "",
  );
  column.required = true;
  const only = h("input", { id: "quota-value", placeholder: "every value" });
  const unit = select(
    "quota-unit",
    [
      ["", "applicants"],
      ["%", "percent of its seats"],
    ],
    "",
  );
  const add = () =>
    app.set("quota", most.value + unit.value, `${column.value}${only.value && ":"}${only.value}=`);
  return form(
    "quota-add",
    "Add quota",
    add,
    field("Each place takes at most", most),
    field("Counted in", unit),
    field("with the same", column),
    field("Only for", only),
  );
}

/** A field for a name, which suggests those that hold what has been typed. */
function nameField(id: string, label: string, all: { name: string }[]): [HTMLInputElement, Child] {
  const input = h("input", { id, required: true, list: `${id}-names`, autocomplete: "off" });
  const names = h("datalist", { id: `${id}-names` });
  const suggest = () => {
    const typed = input.value.toLowerCase();
    const fitting = all
      .filter(({ name }) => name.toLowerCase().includes(typed))
      .slice(0, SUGGESTIONS);
    names.replaceChildren(...fitting.map(({ name }) => h("option", { value: name })));
  };
  input.addEventListener("input", suggest);
  suggest();
  return [input, [field(label, input), names]];
}

function promises(app: App, decided: Decided): Child {
  const [who, whoField] = nameField("promise-who", "Applicant", decided.applicants);
  const [place, placeField] = nameField("promise-place", "gets", decided.places);
  const add = () => app.add([{ key: "fix-pair", value: `${who.value}=${place.value}` }]);
  return form("promise-add", "Promise", add, whoField, placeField);
}

function withdrawals(app: App, decided: Decided): Child {
  const [who, whoField] = nameField("withdraw-who", "Applicant", decided.applicants);
  const [place, placeField] = nameField("withdraw-place", "Place", decided.places);
  const withdraw = (value: string) => app.add([{ key: "without", value }]);
  return [
    form("withdraw-add", "Withdraw", () => withdraw(`left:${who.value}`), whoField),
    form("close-add", "Close", () => withdraw(`right:${place.value}`), placeField),
  ];
}

export function round(app: App, decided: Decided): Child {
  return h(
    "section",
    { id: "adjust" },
    h("h2", {}, "Adjust"),
    choices(app, decided),
    fold("seats", "Seats and minimums", seats(app, decided)),
    fold("quotas", "Quotas", quotas(app)),
    fold("promises", "Promised places", promises(app, decided)),
    fold("withdrawals", "Withdrawals", withdrawals(app, decided)),
    settingList(app, ADJUSTMENTS),
  );
}

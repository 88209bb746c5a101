// Step 2: how each table was read.

import type { App } from "../app";
import { button, field, fold, form, heading, type Options, select, wholeNumber } from "../controls";
import { type Child, count, h, number } from "../dom";
import { problems, settingList, warnings } from "../problems";
import type { Checked, List, Said } from "../protocol";
import { grid } from "./grid";
import { ADJUSTMENTS } from "./round";

/** Those that only a remedy sets. */
const FROM_REMEDIES = ["layout", "right-rows", "quotes", "glasgow"];

/** A change of files can leave these without a meaning, so a problem lists them too. */
const OF_THE_ROUND = [...ADJUSTMENTS, "grade-by", "rank-by", "close-below-minimum"];

function list({ name, tiers, more }: List): Child {
  const ranked = tiers.map((tier) => h("li", {}, tier.join(" = ")));
  return h(
    "div",
    {},
    h("dt", {}, name),
    h(
      "dd",
      {},
      ranked.length > 0 ? h("ol", {}, ranked) : "chose nothing",
      more > 0 && h("span", { class: "aside" }, ` and ${number(more)} more`),
    ),
  );
}

function understood({ applicants, places, guessedPlaces }: Checked): Child {
  return h(
    "section",
    { class: "card", id: "understood" },
    h("h2", {}, `${count(applicants.count, "applicant")} and ${count(places.count, "place")}`),
    h(
      "p",
      { class: "aside" },
      "These are the first lists as they were understood, best first. “=” marks a tie.",
    ),
    h("dl", { class: "lists" }, applicants.first.map(list)),
    guessedPlaces !== null && h("p", {}, guessedPlaces),
    fold(
      "place-lists",
      "The first places’ lists",
      h("dl", { class: "lists" }, places.first.map(list)),
    ),
  );
}

const ORDERS = ["grade-by", "rank-by"];

/** The headings of columns that are often meant as an order of priority. */
const LIKE_AN_ORDER = /\b(rank|ranking|priority|grade|gpa|merit|score|points|position|lottery)\b/i;

function priority(app: App, columns: string[]): Child {
  const all = ORDERS.flatMap((key) => columns.map((value) => ({ key, value })));
  const options: Options = all.map(({ key, value }, at) => [
    String(at),
    `${app.label(key)} “${value}”`,
  ]);
  const isFirst = ({ key, value }: Said) => app.value(key)?.startsWith(`${value},`) === true;
  const whole = all.find(({ key, value }) => app.value(key) === value);
  const order = whole ?? all.find(isFirst);
  const choose = (added: Said | undefined) =>
    app.add(added ? [added] : [], (old) => ORDERS.includes(old.key));
  const second = ({ key, value }: Said) => {
    const others = columns.filter((column) => column !== value && !(column + value).includes(","));
    const then: Options = others.map((column) => [`${value},${column}`, `The same in “${column}”`]);
    return field(
      "Between equals",
      select("priority-then", [[value, "Nothing more"], ...then], app.value(key) ?? "", (both) =>
        choose({ key, value: both }),
      ),
    );
  };
  return [
    field(
      "Who has priority",
      select(
        "priority",
        [["-1", "Nobody: all are equal"], ...options],
        String(order ? all.indexOf(order) : -1),
        (at) => choose(all[Number(at)]),
      ),
    ),
    order && columns.length > 1 && second(order),
  ];
}

/** Offers a column that looks like an order of priority, while there is none. */
function unusedOrder(app: App, { factColumns }: Checked): Child {
  const column = factColumns.find((heading) => LIKE_AN_ORDER.test(heading.replaceAll("_", " ")));
  const hasOrder =
    app.entries.some(({ role }) => role === "right") || ORDERS.some((key) => app.value(key));
  if (column === undefined || hasOrder) return null;
  const use = (key: string) =>
    button(`use-${key}`, `${app.label(key)} “${column}”`, () => app.set(key, column));
  return h(
    "div",
    { class: "warning", id: "unused-order" },
    h(
      "p",
      {},
      `The column “${column}” looks like an order of priority. It is not used, so all applicants are equal.`,
    ),
    h("div", { class: "row" }, ORDERS.map(use)),
  );
}

function periods(app: App): Child {
  const names = h("input", {
    id: "periods",
    value: app.value("periods"),
    placeholder: "such as Morning, Afternoon",
  });
  names.addEventListener("change", () => app.set("periods", names.value.trim()));
  return field("Periods, if everyone gets a place in each", names);
}

function rare(app: App): Child {
  const keys = [...app.examples.keys()];
  const value = h("input", { id: "rare-value", required: true });
  const suggest = (key: string) => (value.placeholder = `such as ${app.examples.get(key) ?? ""}`);
  const key = select(
    "rare-key",
    keys.map((one) => [one, app.label(one)]),
    "",
    suggest,
  );
  suggest(key.value);
  const add = () => app.add([{ key: key.value, value: value.value }]);
  return fold(
    "rare",
    "Words, spellings and other settings",
    form("rare-add", "Add", add, field("Setting", key), field("Value", value)),
  );
}

function besides(app: App): Child {
  const has = (role: string) => app.entries.some((entry) => entry.role === role);
  if (app.checked?.tables.length === 0)
    return settingList(
      app,
      app.settings.map(({ key }) => key),
    );
  const seats = wholeNumber("capacity", app.value("capacity") ?? "", (value) =>
    app.set("capacity", value),
  );
  const columns = app.checked?.factColumns ?? [];
  return h(
    "div",
    { class: "besides" },
    h(
      "div",
      { class: "row" },
      field(app.label("capacity"), seats),
      !has("right") && columns.length > 0 && priority(app, columns),
      periods(app),
    ),
    rare(app),
    settingList(app, [
      ...app.examples.keys(),
      ...FROM_REMEDIES,
      ...(app.isReady ? [] : OF_THE_ROUND),
    ]),
  );
}

export function check(app: App): Child {
  const { checked, isReady } = app;
  return [
    isReady
      ? heading(
          "Is this what your tables say?",
          "Each column has a role. If one is wrong, choose another above it.",
        )
      : heading(
          "One thing to settle",
          "The message says where. You can also give the columns their roles yourself.",
        ),
    problems(app),
    checked &&
      isReady && [warnings(app, checked.warnings), unusedOrder(app, checked), understood(checked)],
    besides(app),
    checked?.tables.map((table) => grid(app, table)),
  ];
}

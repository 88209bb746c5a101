// Step 2: how each table was read.

import type { App } from "../app";
import { field, fold, form, heading, type Options, select, wholeNumber } from "../controls";
import { type Child, count, h, number } from "../dom";
import { problems, settingList, warnings } from "../problems";
import type { Checked, List } from "../protocol";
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

function understood({ applicants, places }: Checked): Child {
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
    fold(
      "place-lists",
      "The first places’ lists",
      h("dl", { class: "lists" }, places.first.map(list)),
    ),
  );
}

function priority(app: App, columns: string[]): Child {
  const orders = ["grade-by", "rank-by"];
  const all = orders.flatMap((key) => columns.map((value) => ({ key, value })));
  const options: Options = all.map(({ key, value }, at) => [
    String(at),
    `${app.label(key)} “${value}”`,
  ]);
  const chosen = all.findIndex(({ key, value }) => app.value(key) === value);
  const choose = (at: string) => {
    const order = all[Number(at)];
    app.add(order ? [order] : [], (old) => orders.includes(old.key));
  };
  return field(
    "Who has priority",
    select("priority", [["-1", "Nobody: all are equal"], ...options], String(chosen), choose),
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
    checked && isReady && [warnings(app, checked.warnings), understood(checked)],
    besides(app),
    checked?.tables.map((table) => grid(app, table)),
  ];
}

// One table as a grid, whose columns can be given roles.

import type { App } from "../app";
import {
  checkbox,
  field,
  fold,
  form,
  named,
  type Options,
  scrolling,
  select,
  wholeNumber,
} from "../controls";
import { type Child, count, h } from "../dom";
import type { Column, Table } from "../protocol";

/** Of a wider table, only these columns and those at fault are drawn. */
const FIRST_COLUMNS = 60;

/** Each role's name, and the group that gives it its colour. */
const ROLES: Record<string, readonly [string, string]> = {
  name: ["Name", "who"],
  choices: ["Choice", "wish"],
  ranking: ["Whole ranking", "wish"],
  ranks: ["Rank, 1 is best", "wish"],
  scores: ["Score, high is best", "wish"],
  partner: ["Other side’s name", "who"],
  "partner-ranks": ["Other side’s rank", "wish"],
  "partner-scores": ["Other side’s score", "wish"],
  weight: ["Weight", "wish"],
  veto: ["Never with", "limit"],
  capacity: ["Seats", "limit"],
  minimum: ["Minimum", "limit"],
  "partner-capacity": ["Other side’s seats", "limit"],
  "partner-minimum": ["Other side’s minimum", "limit"],
  supervisor: ["Supervisor", "who"],
  periods: ["Periods when it runs", "limit"],
  email: ["Own e-mail address", "who"],
  attribute: ["Fact", "fact"],
  show: ["Copy to result", "fact"],
  ignore: ["Not used", "unused"],
};

function roleOptions(table: Table): Options {
  return table.roles.map((role) => [role, ROLES[role]?.[0] ?? role]);
}

function look(column: Column): string {
  return column.inDoubt ? "doubt" : (ROLES[column.role ?? "ignore"]?.[1] ?? "unused");
}

function head(app: App, table: Table, column: Column, at: number): Child {
  const open: Options =
    column.role === null ? [["", column.inDoubt ? "Which role?" : "Not read yet"]] : [];
  const role = select(
    `role-${table.id}-${at}`,
    [...open, ...roleOptions(table)],
    column.role ?? "",
    (picked) => app.point(table.id, [at], picked),
  );
  const name = `Role of column ${column.letter}, ${column.heading}`;
  return h(
    "th",
    { scope: "col", class: look(column) },
    h("span", {}, column.letter),
    named(name, role),
  );
}

function cells(app: App, table: Table): HTMLTableElement {
  const faults = table.firstRows.flatMap((row) => (row.faults.length === 1 ? row.faults : []));
  const drawn = [...table.columns.entries()].filter(
    ([at]) => at < FIRST_COLUMNS || faults.includes(at),
  );
  const rows = table.firstRows.map((row) =>
    h(
      "tr",
      { class: row.isHeading && "headings" },
      h("th", { scope: "row" }, String(row.number)),
      drawn.map(([at, column]) => {
        const isFault = row.faults.includes(at);
        const mark = isFault && h("span", { class: "unseen" }, "At fault: ");
        return h("td", { class: isFault ? "fault" : look(column) }, mark, row.cells[at]);
      }),
    ),
  );
  const corner = h("th", { scope: "col" }, h("span", { class: "unseen" }, "Row"));
  const heads = drawn.map(([at, column]) => head(app, table, column, at));
  return h(
    "table",
    { class: "grid" },
    h("thead", {}, h("tr", {}, corner, heads)),
    h("tbody", {}, rows),
  );
}

function severalColumns(app: App, table: Table): Child {
  const columns: Options = table.columns.map((column, at) => [
    String(at),
    `${column.letter}: ${column.heading}`,
  ]);
  const from = select(`from-${table.id}`, columns, "1");
  const to = select(`to-${table.id}`, columns, String(columns.length - 1));
  const role = select(`all-${table.id}`, roleOptions(table), "choices");
  const apply = () => {
    const [first, last] = [Number(from.value), Number(to.value)];
    const between = (at: number) => Math.min(first, last) <= at && at <= Math.max(first, last);
    app.point(table.id, [...table.columns.keys()].filter(between), role.value);
  };
  return form(
    `apply-${table.id}`,
    "Set these columns",
    apply,
    field("From", from),
    field("To", to),
    field("Role", role),
  );
}

function shape(app: App, table: Table): Child {
  const headings = wholeNumber(`headings-${table.id}`, String(table.headerRows), (rows) =>
    app.set("header-rows", rows, `${table.id}=`),
  );
  const swapped = app.settings.find(({ key, value }) => key === "transpose" && value === table.id);
  const swap = () =>
    swapped ? app.remove(swapped) : app.add([{ key: "transpose", value: table.id }]);
  return h(
    "div",
    { class: "row" },
    field(app.label("header-rows"), headings),
    checkbox(`swap-${table.id}`, app.label("transpose"), swapped !== undefined, swap),
  );
}

export function grid(app: App, table: Table): Child {
  const width = table.columns.length;
  const size = `${count(table.rows, "row")}, ${count(width, "column")}`;
  const cut = width > FIRST_COLUMNS ? `, of which the first ${FIRST_COLUMNS} are shown` : "";
  return h(
    "section",
    {},
    h("h2", {}, app.label(table.kind), h("small", {}, `${table.source} · ${size}${cut}`)),
    scrolling(`grid-${table.id}`, `First rows of ${table.source}`, cells(app, table)),
    fold(
      `more-${table.id}`,
      "Several columns at once, and headings",
      severalColumns(app, table),
      shape(app, table),
    ),
  );
}

// One table as a grid, whose columns can be given roles.

import type { App } from "../app";
import {
  Checkbox,
  Fold,
  Form,
  FormSelect,
  type Options,
  Scrolling,
  Select,
  SettingField,
  WHOLE_NUMBER,
} from "../controls";
import { count } from "../figures";
import type { Column, Table } from "../protocol";

/** Of a wider table, only these columns and those at fault are drawn. */
const FIRST_COLUMNS = 60;

/** Each role's name, and the group that gives it its colour. */
const ROLES: Record<string, readonly [string, string]> = {
  name: ["Name", "who"],
  choices: ["Choice", "preference"],
  ranking: ["Whole ranking", "preference"],
  ranks: ["Rank, 1 is best", "preference"],
  scores: ["Score, high is best", "preference"],
  costs: ["Cost, low is best", "preference"],
  partner: ["Other side’s name", "who"],
  "partner-ranks": ["Other side’s rank", "preference"],
  "partner-scores": ["Other side’s score", "preference"],
  weight: ["Weight", "preference"],
  veto: ["Never with", "limit"],
  capacity: ["Seats", "limit"],
  minimum: ["Minimum", "limit"],
  "partner-capacity": ["Other side’s seats", "limit"],
  "partner-minimum": ["Other side’s minimum", "limit"],
  supervisor: ["Supervisor", "who"],
  periods: ["Periods when it runs or attends", "limit"],
  title: ["Title, for the letters", "who"],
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

interface Props {
  app: App;
  table: Table;
}

function Head({ app, table, column, at }: Props & { column: Column; at: number }) {
  const open: Options =
    column.role === null ? [["", column.inDoubt ? "Which role?" : "Not read yet"]] : [];
  return (
    <th scope="col" class={look(column)}>
      <span>{column.letter}</span>
      <Select
        id={`role-${table.id}-${at}`}
        aria-label={`Role of column ${column.letter}, ${column.heading}`}
        options={[...open, ...roleOptions(table)]}
        value={column.role ?? ""}
        onChange={(role) => app.point(table.id, [at], role)}
      />
    </th>
  );
}

function Cells({ app, table }: Props) {
  const faults = table.firstRows.flatMap((row) => (row.faults.length === 1 ? row.faults : []));
  const drawn = [...table.columns.entries()].filter(
    ([at]) => at < FIRST_COLUMNS || faults.includes(at),
  );
  const rows = table.firstRows.map((row) => (
    <tr key={row.number} class={row.isHeading ? "headings" : undefined}>
      <th scope="row">{row.number}</th>
      {drawn.map(([at, column]) => (
        <td key={at} class={row.faults.includes(at) ? "fault" : look(column)}>
          {row.faults.includes(at) && <span class="unseen">At fault: </span>}
          {row.cells[at]}
        </td>
      ))}
    </tr>
  ));
  return (
    <table class="grid">
      <thead>
        <tr>
          <th scope="col">
            <span class="unseen">Row</span>
          </th>
          {drawn.map(([at, column]) => (
            <Head key={at} app={app} table={table} column={column} at={at} />
          ))}
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
}

function SeveralColumns({ app, table }: Props) {
  const columns: Options = table.columns.map((column, at) => [
    String(at),
    `${column.letter}: ${column.heading}`,
  ]);
  const [from, to, role] = [`from-${table.id}`, `to-${table.id}`, `all-${table.id}`];
  const apply = (valueOf: (id: string) => string) => {
    const [first, last] = [Number(valueOf(from)), Number(valueOf(to))];
    const between = (at: number) => Math.min(first, last) <= at && at <= Math.max(first, last);
    app.point(table.id, [...table.columns.keys()].filter(between), valueOf(role));
  };
  return (
    <Form id={`apply-${table.id}`} action="Set these columns" onSubmit={apply}>
      <FormSelect id={from} label="From" options={columns} initial="1" />
      <FormSelect id={to} label="To" options={columns} initial={String(columns.length - 1)} />
      <FormSelect id={role} label="Role" options={roleOptions(table)} initial="choices" />
    </Form>
  );
}

function Shape({ app, table }: Props) {
  const swapped = app.settings.find(({ key, value }) => key === "transpose" && value === table.id);
  const swap = () =>
    swapped ? app.remove(swapped) : app.add([{ key: "transpose", value: table.id }]);
  return (
    <div class="row">
      <SettingField
        id={`headings-${table.id}`}
        label={app.label("header-rows")}
        {...WHOLE_NUMBER}
        value={String(table.headerRows)}
        onCommit={(rows) => app.set("header-rows", rows, `${table.id}=`)}
      />
      <Checkbox id={`swap-${table.id}`} checked={swapped !== undefined} onChange={swap}>
        {app.label("transpose")}
      </Checkbox>
    </div>
  );
}

export function Grid({ app, table }: Props) {
  const width = table.columns.length;
  const size = `${count(table.rows, "row")}, ${count(width, "column")}`;
  const cut = width > FIRST_COLUMNS ? `, of which the first ${FIRST_COLUMNS} are shown` : "";
  return (
    <section>
      <h2>
        {app.label(table.kind)}
        <small>{`${table.source} · ${size}${cut}`}</small>
      </h2>
      <Scrolling id={`grid-${table.id}`} name={`First rows of ${table.source}`}>
        <Cells app={app} table={table} />
      </Scrolling>
      <Fold id={`more-${table.id}`} title="Several columns at once, and headings">
        <SeveralColumns app={app} table={table} />
        <Shape app={app} table={table} />
      </Fold>
    </section>
  );
}

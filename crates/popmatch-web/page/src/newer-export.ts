// A newer export takes the place of a table. Its roles follow the headings, and a new column is a question.

import { type Engine, plainProblem } from "./engine";
import type { Checked, Entry, Job, PageSetting, Problem } from "./protocol";
import { idOf } from "./table-settings";

/** For each replaced table whose columns have been stated: what they were called before. */
export type EarlierColumns = Record<string, string[]>;

const statesColumnsOf = (id: string) => (setting: PageSetting) =>
  setting.key === "column" && setting.value.startsWith(`${id}.`);

const columnOf = ({ value }: PageSetting) => value.slice(value.indexOf("=") + 1);

async function columnsOf(engine: Engine, job: Job, id: string): Promise<string[] | undefined> {
  const checked = await engine.ask("check", { job }).catch(() => undefined);
  return checked?.tables.find((table) => table.id === id)?.columns.map(({ called }) => called);
}

/** Before the files change: restates the columns of these tables one by one, by their headings. */
export async function beforeReplacing(engine: Engine, job: Job, replaced: Entry[]) {
  let { settings } = job;
  const earlier: EarlierColumns = {};
  for (const table of replaced.map((entry) => idOf(entry, job.entries))) {
    const columns = settings.some(statesColumnsOf(table)) && (await columnsOf(engine, job, table));
    if (!columns) continue;
    earlier[table] = columns;
    settings = await engine.ask("point", {
      job: { ...job, settings },
      table,
      columns: [],
      role: "ignore",
    });
  }
  return { settings, earlier };
}

/** After they have changed: the settings without those of unused columns that have gone. */
export async function afterReplacing(engine: Engine, job: Job, earlier: EarlierColumns) {
  let { settings } = job;
  for (const id of Object.keys(earlier)) {
    const columns = await columnsOf(engine, job, id);
    const hasGone = (setting: PageSetting) =>
      setting.value.startsWith(`${id}.ignore=`) && columns?.includes(columnOf(setting)) === false;
    settings = settings.filter((setting) => !statesColumnsOf(id)(setting) || !hasGone(setting));
  }
  return settings;
}

/** The question about the first new column that has no role and no setting. */
export function askAboutNewColumn(
  checked: Checked,
  settings: PageSetting[],
  earlier: EarlierColumns,
): Problem | undefined {
  for (const { id, source, columns } of checked.tables) {
    const known = earlier[id]?.concat(settings.filter(statesColumnsOf(id)).map(columnOf));
    const added = columns.find(
      ({ role, called }) => role === "ignore" && known?.includes(called) === false,
    );
    if (!added) continue;
    const answer = (text: string, role: string) => ({
      text,
      preview: null,
      settings: [{ key: "column", value: `${id}.${role}=${added.called}` }],
    });
    const further = Object.entries({
      choices: "choice, after the others",
      ranks: "place",
      scores: "place",
      costs: "place",
    })
      .filter(([role]) => columns.some((column) => column.role === role))
      .map(([role, what]) => answer(`It is one more ${what}`, role));
    const text = `Column ${added.letter}, “${added.heading}”, is new. What does it hold? You can also choose its role above it.`;
    return {
      ...plainProblem(text, source),
      buttons: [...further, answer("It is not needed", "ignore")],
    };
  }
  return undefined;
}

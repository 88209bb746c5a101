// Changing the files of a job loses none of the work on it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";

import { launch, Visit } from "./page.js";

const FORM = "Name,Choice 1,Choice 2,Other\nAda,Kiln,Loom,Kiln\nBen,Kiln,Loom,\n";

let browser, visit, page;

before(async () => (browser = await launch()));
after(() => browser.close());
beforeEach(async () => {
  ({ page } = visit = await Visit.start(browser));
  await visit.choose(visit.write("form.csv", FORM), visit.write("seats.csv", "Kiln,2\nLoom,2\n"));
  await visit.click("#next");
  await visit.select("#role-left-3", "veto");
  await visit.click("#to-files");
});
afterEach(async () => {
  await visit.end();
  assert.deepEqual(visit.errors, []);
});

async function assertRoles(...roles) {
  await visit.click("#to-check");
  for (const [at, role] of roles.entries())
    assert.equal(await page.inputValue(`#role-left-${at}`), role);
  await visit.click("#to-files");
}

test("other tables come and go, and Undo brings back the form with its roles", async () => {
  await visit.choose(visit.write("class.csv", "Name,Year\nAda,7\nBen,8\n"));
  await visit.select("#holds-2", "attributes");
  await visit.click("#remove-2");
  await assertRoles("name", "choices", "choices", "veto");
  await visit.press("Remove form.csv");
  await visit.press("Undo removing form.csv");
  await assertRoles("name", "choices", "choices", "veto");
});

test("a newer export replaces the form on request, and the roles follow its headings", async () => {
  const questions = [];
  page.on("dialog", (dialog) => void (questions.push(dialog.message()), dialog.accept()));
  await visit.choose(visit.write("form.csv", "PK\x03\x04 and no more"));
  await assertRoles("name", "choices", "choices", "veto");
  await visit.choose(visit.write("form (1).csv", FORM.replace(/^(?=.)/gm, "Year,")));
  await visit.click("#next");
  await visit.press("It is not needed");
  await assertRoles("ignore", "name", "choices", "choices", "veto");
  assert.deepEqual(questions, ["Replace form.csv?", "Replace form.csv with form (1).csv?"]);
});

test("a role that is changed back leaves the other columns as they were", async () => {
  await visit.click("#to-check");
  await visit.select("#role-left-1", "ranking");
  await visit.select("#role-left-1", "choices");
  await assertRoles("name", "choices", "choices", "veto");
});

test("a new column is asked about, and a setting whose column or name has gone can be dropped", async () => {
  page.on("dialog", (dialog) => void dialog.accept());
  await visit.click("#next");
  await visit.select("#role-left-2", "ignore");
  await visit.click("#to-files");
  await visit.choose(
    visit.write("form.csv", "Name,Choice 1,Spare\nAda,Kiln,Loom\nBen,Loom,Kiln\n"),
  );
  await visit.click("#next");
  await visit.press(/Drop the setting .*Other/);
  assert.match(await visit.text("#problem-0"), /“Spare”, is new/);
  await visit.press("It is one more choice, after the others");
  assert.match(await visit.text("#understood"), /Ben\s+Loom\s+Kiln/);

  await visit.click("#next");
  await page.click("#withdrawals-title");
  await visit.type("#withdraw-who", "Ben");
  await visit.click("#to-files");
  await visit.choose(visit.write("form.csv", "Name,Choice 1,Spare\nAda,Kiln,Loom\n"));
  await visit.click("#next");
  await visit.press(/Drop the setting .*Ben/);
  assert.match(await visit.text("#understood"), /1 applicant/);
});

test("a table of workshops is seats, a letter is no table, and any other is a question", async () => {
  await visit.press("Remove seats.csv");
  await visit.choose(
    visit.write(
      "workshops.csv",
      "Workshop,Teacher,Room,Cost,Bring,Day,Max students\nKiln,Roe,12,5,apron,Mon,2\nLoom,Day,14,0,,Mon,2\n",
    ),
    visit.write(
      "letter.txt",
      "Dear parents,\n\nThe workshops start on Monday, and each pupil gets one of them.\nPlease send the form back by Friday.\n",
    ),
    visit.write("menu.csv", "Day,Soup,Main\nMon,Leek,Pie\nTue,Pea,Stew\n"),
  );
  assert.equal(await page.inputValue("#holds-1"), "capacities");
  assert.match(await visit.text("main"), /letter.txt: this is not a table/);
  assert.ok(await page.isDisabled("#next"));
  await visit.press("Nothing that is needed");
  await assertRoles("name", "choices", "choices", "veto");
});

test("the sheets of two classes are joined on request, and one sheet can be removed alone", async () => {
  await visit.press("Remove form.csv");
  await visit.choose(visit.copy(join(import.meta.dirname, "classes.xlsx")));
  await visit.press("More applicants, under the same headings");
  await visit.click("#next");
  assert.match(await visit.text("#understood"), /4 applicants/);
  await visit.click("#to-files");
  await visit.press(/^Undo joining/);
  await visit.press("Remove classes.xlsx, sheet 7B");
  await visit.click("#next");
  assert.match(await visit.text("#understood"), /2 applicants/);
});

test("leaving warns, and a job opens at its step, where wrong rows of headings can be corrected", async () => {
  const isWarned = () => {
    const event = new Event("beforeunload", { cancelable: true });
    return !dispatchEvent(event);
  };
  assert.ok(await page.evaluate(isWarned));
  const started = page.waitForEvent("download");
  await visit.click("#save-job");
  const job = JSON.parse(readFileSync(await (await started).path(), "utf8"));
  page.on("dialog", (dialog) => void dialog.accept());
  await visit.choose(visit.write("early.popmatch", JSON.stringify(job)));
  assert.equal(await page.getAttribute("#to-files", "aria-current"), "step");

  const settings = [...job.settings, { key: "header-rows", value: "left=11" }];
  await visit.choose(
    visit.write("late.popmatch", JSON.stringify({ ...job, step: "decide", settings })),
  );
  assert.match(await visit.text("#problem-0"), /11 rows/);
  await visit.press(/Drop the setting/);
  assert.match(await visit.text("#understood"), /2 applicants/);
});

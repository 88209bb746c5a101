// Changing the files of a job loses none of the work on it.

import assert from "node:assert/strict";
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
  await assertRoles("ignore", "name", "choices", "choices", "veto");
  assert.deepEqual(questions, ["Replace form.csv?", "Replace form.csv with form (1).csv?"]);
});

test("a role that is changed back leaves the other columns as they were", async () => {
  await visit.click("#to-check");
  await visit.select("#role-left-1", "ranking");
  await visit.select("#role-left-1", "choices");
  await assertRoles("name", "choices", "choices", "veto");
});

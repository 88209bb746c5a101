// After the announcement, and the controls that an organiser needs then.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, test } from "node:test";

import { largeForm, launch, Visit } from "./page.js";

let browser, visit, page;

before(async () => (browser = await launch()));
after(() => browser.close());
beforeEach(async () => ({ page } = visit = await Visit.start(browser)));
afterEach(async () => {
  await visit.end();
  assert.deepEqual(visit.errors, []);
});

const FORM = "Name,Choice 1,Choice 2\nChloé,Kiln,Loom\nMüller,Kiln,Loom\nCy,Kiln,\n";

async function decide(tables, periods) {
  await visit.choose(...Object.entries(tables).map(([name, text]) => visit.write(name, text)));
  await visit.click("#next");
  if (periods) await visit.type("#periods", periods);
  await visit.click("#next");
}

/** The second half of a double click, on whatever has come to lie under the pointer. */
async function clickAgain(selector) {
  await page.hover(selector);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await visit.settled();
}

async function withdraw(name) {
  if (!(await page.isVisible("#withdraw-who"))) await page.click("#withdrawals-title");
  await visit.type("#withdraw-who", name);
}

test("three rounds of withdrawals and late answers give the command's letters", async () => {
  const tables = largeForm(300, 20);
  await decide(tables, "Mon, Tue, Wed");
  await visit.click("#next");
  await visit.download("allocation.xlsx");
  const options = ["--left", "form.csv", "--capacities", "seats.csv", "--periods", "Mon,Tue,Wed"];
  for (const round of [1, 2, 3]) {
    await visit.download("allocation.popmatch");
    await page.reload();
    await page.locator("#choose").waitFor();
    await visit.choose("allocation.popmatch");
    await visit.click("#to-files");
    tables["form.csv"] += `\nLate ${round},1,Workshop 0,Workshop 19,Workshop 18,,`;
    page.once("dialog", (dialog) => void dialog.accept());
    await decide({ "form.csv": tables["form.csv"] });
    for (const pupil of [`Pupil ${round}0`, `Pupil ${round}7`]) {
      await withdraw(pupil);
      options.push("--without", pupil);
    }
    assert.match(await visit.text("#announced h2"), /must be told of a change/);

    const outputs = ["-o", "own.csv", "--people", "own-people.csv", "--changes", "own-changes.csv"];
    visit.popmatch("solve", ...options, "--after", "allocation.xlsx", ...outputs);
    await visit.click("#next");
    for (const name of ["people.csv", "changes.csv"]) {
      const own = readFileSync(`${visit.folder}/own-${name}`, "utf8");
      assert.equal(readFileSync(await visit.download(name), "utf8"), own);
    }
    await visit.download("allocation.xlsx");
  }
});

test("a download announces the result, and allocating afresh takes a question", async () => {
  await decide({ "form.csv": FORM, "seats.csv": "Place,Seats\nKiln,1\nLoom,1\n" });
  await visit.click("#next");
  await visit.download("people.csv");
  await visit.click("#back");
  assert.equal(await page.locator("#rule-best").count(), 0);
  page.once("dialog", (dialog) => void dialog.dismiss());
  await visit.click("#afresh");
  assert.ok(await page.isVisible("#announced"));
  page.once("dialog", (dialog) => void dialog.accept());
  await visit.click("#afresh");
  assert.ok(await page.isChecked("#rule-best"));
});

test("our own workbook is taken as the announcement, and a name is picked from the list", async () => {
  const form = "Name,Grade,Choice 1,Choice 2\nChloé,9,Kiln,Loom\nMüller,8,Kiln,Loom\nCy,1,Kiln,\n";
  const tables = { "form.csv": form, "seats.csv": "Place,Seats\nKiln,1\nLoom,1\n" };
  for (const [name, text] of Object.entries(tables)) visit.write(name, text);
  visit.popmatch(
    ..."solve --left form.csv --capacities seats.csv --grade-by Grade -o first.xlsx".split(" "),
  );
  await visit.choose("first.xlsx");
  assert.equal(await page.inputValue("#holds-0"), "after");
  await decide(tables);
  await withdraw("Cloe");
  assert.equal(await page.locator(".problem, .settings li").count(), 0);
  await withdraw("chloe");
  assert.match(await visit.text("#changes"), /Müller\s+Loom\s+Kiln/);
});

test("empty periods and closed places are counted and marked", async () => {
  await decide(
    { "form.csv": FORM, "seats.csv": "Place,Seats,Minimum\nKiln,3,0\nLoom,3,3\n" },
    "Mon, Tue",
  );
  await visit.click("#close");
  assert.equal(await visit.text("h1"), "All 3 applicants have a place, but 3 have an empty period");
  assert.match(await visit.text("#allocation tbody tr"), /nothing in (Mon|Tue)/);
  await page.click("#seats-title");
  assert.match(
    await visit.text("#seat-table"),
    /Seats in each period.*Kiln\s+Mon \d, Tue \d.*Loom\s+Mon closed, Tue closed/s,
  );
});

test("a second promise replaces the first, and Undo and Redo say what they do", async () => {
  await decide({ "form.csv": FORM, "seats.csv": "Place,Seats\nKiln,1\nLoom,1\n" }, "Mon, Tue");
  assert.match(await visit.text("#undo"), /Undo “.*Mon, Tue”/);
  await page.click("#promises-title");
  for (const place of ["Kiln", "Loom"]) {
    await page.selectOption("#promise-period", "Tue");
    await visit.enter("#promise-who", "Cy");
    await visit.type("#promise-place", place);
  }
  assert.equal(await page.locator(".settings li").count(), 1);
  assert.match(await visit.text("#allocation"), /Loom in Tue \(promised\)/);
  await visit.click("#undo");
  assert.match(await visit.text("#allocation"), /Kiln in Tue \(promised\)/);
  await visit.press(/Redo “Promised: Cy → Loom@Tue”/);
  assert.match(await visit.text("#allocation"), /Loom in Tue \(promised\)/);
});

test("a search ignores accents and finds places, every row can be seen, and a double click acts once", async () => {
  const tables = largeForm(130, 6);
  tables["form.csv"] = tables["form.csv"].replace("Pupil 129", "Chloé Müller");
  await visit.choose(...Object.entries(tables).map(([name, text]) => visit.write(name, text)));
  await visit.click("#next");
  await visit.click("#next");
  await clickAgain("#next");

  const rows = page.locator("#allocation tbody tr");
  await visit.click("#find-applicant-more");
  assert.equal(await rows.count(), 130);
  await visit.enter("#find-applicant", "chloe muller");
  assert.match(await rows.innerText(), /^Chloé Müller.*(You have a seat|We could not)/s);
  await visit.enter("#find-applicant", "workshop 5");
  assert.equal(await rows.count(), 20);

  for (const pupil of ["Pupil 1", "Pupil 2"]) await withdraw(pupil);
  await visit.click("#remove-without-0");
  await clickAgain("#remove-without-0");
  assert.equal(await page.locator(".settings li").count(), 1);
});

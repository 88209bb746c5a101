import assert from "node:assert/strict";
import { readFileSync, statSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";

import AxeBuilder from "@axe-core/playwright";
import { strFromU8, unzipSync, zipSync } from "fflate";

import { drop, largeForm, launch, setting, Visit } from "./page.js";

const JARGON =
  /\b(agents?|(left|right) side|aims?|pair blocks|master order|delimiter|state the columns)\b/i;

let browser, visit, page;

before(async () => (browser = await launch()));
after(() => browser.close());
beforeEach(async () => ({ page } = visit = await Visit.start(browser)));
afterEach(async () => {
  assert.doesNotMatch(await page.locator("body").innerText(), JARGON);
  const outside = visit.requests.slice(1).filter((address) => !address.startsWith("blob:"));
  await visit.end();
  assert.deepEqual([outside, visit.errors], [[], []]);
});

const shared = (path) => join(setting("POPMATCH_SHARED"), "data", path);
const needsPublicData = { skip: !process.env.POPMATCH_SHARED && "needs POPMATCH_SHARED" };
const asSaved = (path) => join(import.meta.dirname, "../../../popmatch/tests/data/as-saved", path);

/** The XML of each sheet, and of their texts. */
function sheets(path) {
  const parts = Object.entries(unzipSync(readFileSync(path)));
  return parts
    .filter(([name]) => /worksheets|sharedStrings/.test(name))
    .map(([, bytes]) => strFromU8(bytes));
}

/** The page's workbook equals the command's, both with these options and with the page's own. */
async function assertSameAs(...options) {
  await visit.click("#next");
  const workbook = sheets(await visit.download("allocation.xlsx"));
  await visit.download("options.txt");
  for (const words of [options, ["@options.txt"]]) {
    visit.popmatch("solve", ...words, "-o", "expected.xlsx");
    assert.deepEqual(workbook, sheets(join(visit.folder, "expected.xlsx")), words.join(" "));
  }
  return workbook;
}

/** Goes back from the downloads, and takes back the announcement that they made. */
async function backToTheRules() {
  await visit.click("#back");
  page.once("dialog", (dialog) => void dialog.accept());
  await visit.click("#afresh");
}

async function exampleUpToDecide() {
  await visit.click("#example");
  await visit.click("#next");
  await visit.click("#use-grade-by");
  await visit.click("#next");
  // By grade alone a minimum is missed, so the page asks for a rule.
  await visit.press(/places count alike.*places 10 of 11/);
  const folder = new URL("../../../popmatch/examples/", import.meta.url).pathname;
  for (const name of ["responses.csv", "projects.csv", "class.csv"]) visit.copy(folder + name);
  return [
    "--left",
    "responses.csv",
    "--capacities",
    "projects.csv",
    "--roster",
    "class.csv",
    "--grade-by",
    "Grade",
    "--rule",
    "popular",
  ];
}

test("the file is at most 5 MB", () => {
  assert.ok(statSync(setting("POPMATCH_PAGE")).size <= 5e6);
});

test("WPI goes from its files to the command line's workbook", needsPublicData, async () => {
  const names = ["project_capacity", "project_preference", "student_preference"];
  const [seats, right, left] = names.map((name) => visit.copy(shared(`wpi-2017-2018/${name}.csv`)));
  await visit.choose(seats, right, left);
  await visit.click("#next");
  assert.match(await visit.text("#understood"), /928 applicants and 46 places/);
  await visit.click("#next");
  assert.ok(await page.isChecked("#rule-popular"));
  assert.equal(await visit.text("h1"), "All 928 applicants have a place");
  assert.match(await visit.text("#rationale"), /popular, because the places rank/);
  await assertSameAs("--left", left, "--right", right, "--capacities", seats);

  await backToTheRules();
  await visit.select("#ties", "listed");
  await page.click("#figures-title");
  assert.match(await visit.text(".rule"), /869/);
  assert.match(await page.locator("#charts #placed").innerText(), /Stable\s+869\s+Popular\s+928/);
  await assertSameAs("--left", left, "--right", right, "--capacities", seats, "--ties", "listed");

  await visit.download("certificate.json");
  const tables = ["--left", left, "--right", right, "--capacities", seats];
  const expected = shared("wpi-2017-2018/expected-popular.csv");
  assert.match(
    visit.popmatch("verify", ...tables, expected, "--certificate", "certificate.json"),
    /^yes/,
  );
});

test("minimums and friends go to the command line's workbook", async () => {
  const lists = "Name,Choice 1,Choice 2\nAda,Kiln,Loom\nBen,Loom,Kiln\nCy,Kiln,\nDev,Loom,Kiln\n";
  await visit.choose(
    visit.write("form.csv", lists),
    visit.write("projects.csv", "Project,Seats,Minimum\nKiln,4,2\nLoom,4,2\n"),
    visit.write("friends.csv", "Ada,Ben\n"),
  );
  await visit.click("#next");
  await visit.click("#next");
  await visit.click("#close");
  assert.match(await visit.text("#side-constraints"), /Closed: Loom/);
  const tables = "--left form.csv --capacities projects.csv --together friends.csv".split(" ");
  await assertSameAs(...tables, "--close-below-minimum");
  assert.match(visit.popmatch("verify", "@options.txt", "allocation.xlsx"), /^yes/);
});

test("top trading cycles and the odds equal the command line's", async () => {
  await visit.choose(
    visit.write("form.csv", "Name,Choice 1,Choice 2\nAda,Kiln,Loom\nBen,Kiln,Loom\nCy,Loom,\n"),
    visit.write("projects.csv", "Project,Seats\nKiln,1\nLoom,1\n"),
  );
  await visit.click("#next");
  await visit.click("#next");
  await visit.click("#try-ttc");
  assert.ok(await page.isChecked("#rule-ttc"));
  const options = "--left form.csv --capacities projects.csv --rule ttc".split(" ");
  await assertSameAs(...options);
  visit.popmatch("odds", ...options, "--draws", "200", "-o", "expected.xlsx");
  const odds = sheets(await visit.download("odds.xlsx"));
  assert.deepEqual(odds, sheets(join(visit.folder, "expected.xlsx")));
});

test("with periods, the workbook has timetables", async () => {
  await visit.choose(
    visit.write("form.csv", "Name,Choice 1,Choice 2\nAda,Kiln,Loom\nBen,Kiln,Loom\n"),
    visit.write("projects.csv", "Project,Seats\nKiln,1\nLoom,1\n"),
  );
  await visit.click("#next");
  await visit.type("#periods", "Mon, Tue");
  await visit.click("#next");
  assert.match(await visit.text("main"), /Kiln in Mon, Loom in Tue/);
  const options = "--left form.csv --capacities projects.csv --periods Mon,Tue";
  await assertSameAs(...options.split(" "));
});

test("the example goes to the people's sheet, and comes back as a saved job", async () => {
  await exampleUpToDecide();
  await visit.click("#rule-stable");
  await page.click("#withdrawals-title");
  await visit.type("#withdraw-who", "Ben");
  assert.match(
    await visit.text("#allocation"),
    /Jun\s+No place\s+We could not .* Bee survey was full/,
  );
  await visit.click("#next");
  const people = readFileSync(await visit.download("people.csv"), "utf8");
  assert.match(people, /Ada,ada@example.org,Weather station,1,"You have a seat in Weather station/);
  const workbook = sheets(await visit.download("allocation.xlsx"));
  assert.match(workbook.join(), /You have a seat in Weather station, your first choice/);
  await visit.download("allocation.popmatch");

  await page.reload();
  await page.locator("#choose").waitFor();
  visit.requests.length = 1;
  await visit.choose("allocation.popmatch");
  assert.match(await visit.text("#announced"), /Nothing has changed since the announcement/);
  await visit.click("#next");
  assert.equal(readFileSync(await visit.download("people.csv"), "utf8"), people);
  assert.equal(await page.evaluate(() => localStorage.length + sessionStorage.length), 0);

  await visit.click("#to-files");
  await visit.choose(visit.write("torn.popmatch", '{"popmatchJob":1,"entries":['));
  assert.match(await visit.text(".problem"), /damaged/);
  assert.equal(await page.locator(".entries li").count(), 4);
});

test("a job in the first format opens", async () => {
  await visit.choose(visit.copy(join(import.meta.dirname, "format-1.popmatch")));
  assert.match(await visit.text("#allocation"), /Ada\s+No place.*\s+Ben\s+Kiln/);
});

test("a job in the first format keeps the allocation that its release gave it", async () => {
  // The command of 69e6b7f wrote each allocation, from the options that its page spelled out.
  const folder = join(import.meta.dirname, "format-1");
  for (const name of ["lottery", "bids", "unranked"]) {
    page.once("dialog", (dialog) => void dialog.accept());
    await visit.choose(visit.copy(join(folder, `${name}.popmatch`)));
    await visit.click("#next");
    await visit.download("options.txt");
    const workbook = sheets(await visit.download("allocation.xlsx"));
    const saved = JSON.parse(readFileSync(await visit.download("allocation.popmatch"), "utf8"));
    for (const file of saved.files) visit.write(file.name, Buffer.from(file.base64, "base64"));
    const expected = readFileSync(join(folder, `${name}.csv`), "utf8");
    assert.equal(visit.popmatch("solve", "@options.txt"), expected, name);
    visit.popmatch("solve", "@options.txt", "-o", "expected.xlsx");
    assert.deepEqual(workbook, sheets(join(visit.folder, "expected.xlsx")), name);
    assert.equal(saved.popmatchJob, 2);
    page.removeAllListeners("dialog");
    await visit.click("#to-files");
  }
});

test("missing seats and unranked applicants are asked about", async () => {
  await visit.choose(
    visit.write("form.csv", "Name,Choice 1,Choice 2\nAda,Kiln,Loom\nBen,Kiln,Loom\nCy,Loom,Kiln\n"),
    visit.write("rankings.csv", "Project,Choice 1,Choice 2\nKiln,Ada,Ben\nLoom,,\n"),
  );
  await visit.select("#holds-1", "right");
  await visit.click("#next");
  assert.ok(await page.isDisabled("#next"));
  await visit.press(/Each has 2 seats/);
  await visit.press(/It does, behind/);
  await visit.click("#next");
  assert.equal(await visit.text("h1"), "All 3 applicants have a place");
  const tables = "--left form.csv --right rankings.csv --capacity 2 --unlisted last";
  await assertSameAs(...tables.split(" "));
});

test("one's own files replace the example's, Back goes one step, and one can start again", async () => {
  await exampleUpToDecide();
  await page.goBack();
  await page.locator("#understood").waitFor();
  await visit.click("#back");
  await visit.choose(visit.write("form.csv", "Name,Choice 1,rank\nAda,Kiln,2\nBen,Kiln,1\n"));
  assert.equal(await page.locator(".entries li").count(), 1);
  await visit.click("#next");
  await visit.press(/Each has 2 seats/);
  assert.match(await visit.text("#understood"), /taken from the choices. They are “Kiln”/);
  await visit.click("#use-rank-by");

  // The field's change comes with the press, and its answer before the release.
  await visit.enter("#capacity", "1");
  await page.click("#next", { delay: 400 });
  await visit.settled();
  assert.match(await visit.text("#allocation"), /Ada\s+No place/);

  page.once("dialog", (dialog) => void dialog.accept());
  await visit.click("#start-again");
  await visit.choose(visit.write("empty.csv", "Name,Choice 1,Choice 2\n"));
  await visit.click("#next");
  assert.match(await visit.text(".problem"), /has no applicants/);
  assert.ok(await page.isDisabled("#next"));
});

test("a remedy's button says what it gives, and paper has every row", async () => {
  const rows = Array.from(
    { length: 130 },
    (_, at) => `Pupil ${at},${1 + (at % 2)},${2 - (at % 2)}\n`,
  );
  await visit.choose(visit.write("form.csv", `Name,Kiln,Loom\n${rows.join("")}`));
  await visit.click("#next");
  assert.doesNotMatch(await visit.text(".problem"), JARGON);
  await visit.press(/1 is best.*This gives 2 places. Pupil 0: Kiln > Loom/);
  await visit.press(/Each has 65 seats/);
  await visit.click("#next");
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(await page.locator("#allocation tbody tr").count(), 130);
  assert.ok(
    await page.locator("#allocation").evaluate((box) => box.clientHeight >= box.scrollHeight),
  );
});

test("of three grids, one is chosen by a button or by pointing", async () => {
  await visit.choose(visit.copy(asSaved("three-grids-in-one-form/form.csv")));
  await visit.click("#next");
  assert.ok(await page.isDisabled("#next"));
  assert.equal(await page.locator("th.doubt").count(), 6);
  await visit.press(/Morning workshop/);
  assert.match(await visit.text("#understood"), /Ann\s+Kiln\s+Loom/);
  await visit.click("#undo");

  await visit.select("#role-left-5", "ranks");
  await visit.select("#role-left-6", "ranks");
  assert.match(await visit.text("#understood"), /Bo\s+Band\s+Choir/);
  await visit.type("#capacity", "1");
  await visit.click("#next");
  assert.ok(await page.isChecked("#rule-best"));
  await assertSameAs("--left", "form.csv", "--capacity", "1", "--column", "left.ranks=F:G");
});

test("a lottery draws the same tickets as on the command line", async () => {
  const files = largeForm(400, 12);
  for (const [name, text] of Object.entries(files)) visit.write(name, text);
  await drop(page, files);
  await visit.settled();
  await visit.click("#next");
  await visit.click("#next");
  await visit.click("#rule-stable");
  await visit.select("#ties", "lottery");
  const options = [
    "--left",
    "form.csv",
    "--capacities",
    "seats.csv",
    "--rule",
    "stable",
    "--ties",
    "lottery",
  ];
  const first = await assertSameAs(...options);
  await backToTheRules();
  await visit.type("#draw", "Frühling 2027");
  assert.notDeepEqual(await assertSameAs(...options, "--draw", "Frühling 2027"), first);
});

test("seats, minimums, quotas, promises, withdrawals and filling reach the result", async () => {
  const tables = await exampleUpToDecide();
  assert.match(await visit.text("h1"), /of 11 applicants/);
  for (const fold of ["seats", "quotas", "promises", "withdrawals"])
    await page.click(`#${fold}-title`);
  await visit.type("#capacity-of-1", "4");
  await visit.type("#minimum-of-2", "1");
  await page.selectOption("#quota-column", "Major");
  await visit.click("#quota-add");
  await visit.enter("#promise-who", "Ada");
  await visit.type("#promise-place", "Bee survey");
  await visit.type("#withdraw-who", "Ben");
  await visit.click("#fill");
  assert.equal(await visit.text("h1"), "All 10 applicants have a place");

  await visit.type("#minimum-of-1", "9");
  assert.match(await visit.text(".problem"), /minimum 9 .* above its capacity 4/);
  assert.ok(await page.isDisabled("#next"));
  await visit.type("#minimum-of-1", "8");
  await visit.press("Go back to what worked");

  const seats = readFileSync(join(visit.folder, "projects.csv"), "utf8");
  tables[3] = visit.write(
    "edited.csv",
    seats.replace("station,2", "station,4").replace("survey,2,0", "survey,2,1"),
  );
  const changes = [
    "--quota",
    "Major=2",
    "--fix",
    visit.write("fix.csv", "Ada,Bee survey"),
    "--without",
    "Ben",
  ];
  await assertSameAs(...tables, ...changes, "--fill");

  visit.popmatch("explain", "@options.txt", "--all", "--anonymous", "-o", "why.xlsx");
  assert.deepEqual(
    sheets(await visit.download("reasons.xlsx")),
    sheets(join(visit.folder, "why.xlsx")),
  );
  assert.match(readFileSync(await visit.download("report.html"), "utf8"), /1 withdrew: Ben/);
});

test("an answer that arrives while someone types changes nothing that they type", async () => {
  await exampleUpToDecide();
  for (const fold of ["seats", "withdrawals"]) await page.click(`#${fold}-title`);
  const { keyboard } = page;
  const seats = () => Promise.all([0, 1, 2].map((at) => page.inputValue(`#capacity-of-${at}`)));

  // The answer arrives before the first key, while Tab has the old number selected.
  await visit.enter("#capacity-of-0", "15");
  for (const key of ["Tab", "Tab"]) await keyboard.press(key);
  await visit.settled();
  await keyboard.type("14", { delay: 200 });
  // The next arrives between two keys.
  for (const key of ["Tab", "Tab", "1"]) await keyboard.press(key);
  await visit.settled();
  await keyboard.type("3", { delay: 200 });
  assert.deepEqual(await seats(), ["15", "14", "13"]);

  await page.focus("#withdraw-who");
  await keyboard.type("Chiara", { delay: 100 });
  assert.equal(await page.inputValue("#withdraw-who"), "Chiara");
  await keyboard.press("Enter");
  await visit.settled();
  await visit.click("#next");
  const options = readFileSync(await visit.download("options.txt"), "utf8");
  assert.deepEqual(options.match(/(?<=^--capacity-of .*=)\d+/gm), ["15", "14", "13"]);
  assert.match(options, /^--without left:Chiara$/m);
});

test("a misspelt name marks its cell, and a button accepts the nearest", async () => {
  const paste = async (text) => {
    await page.fill("#cells", text);
    await visit.click("#add-cells");
  };
  await page.click("#pasting-title");
  await paste("Name\tChoice 1\tChoice 2\nAda\tKiln\tLoom\nBen\tKlin\tLoom\n");
  await paste("Workshop\tSeats\nKiln\t1\nLoom\t1\n");
  await visit.click("#next");
  assert.match(await visit.text("td.fault"), /Klin/);
  await visit.press('It is "Kiln"');
  await visit.click("#next");
  await visit.click("#next");
  const [left, seats] = ["pasted-cells-1.tsv", "pasted-cells-2.tsv"];
  await visit.download(left);
  await visit.download(seats);
  await visit.click("#back");
  await assertSameAs("--left", left, "--capacities", seats, "--alias", "Klin=Kiln");
});

test("words get their numbers, and a likely typo has a button", async () => {
  const words =
    "Name,Rank [Kiln],Rank [Loom],Rank [Oven]\nAda,Meh,Super,Yuck\nBen,Super,Yuck,Meh\n";
  await visit.choose(visit.write("words.csv", words));
  await visit.click("#next");
  await page.click("#more-left-title");
  await page.selectOption("#all-left", "ranks");
  await visit.click("#apply-left");
  await page.getByLabel("“Meh” stands for").fill("2");
  await page.getByLabel("“Super” stands for").fill("1");
  await visit.click("#word-add");
  assert.match(await visit.text("#understood"), /Ada\s+Loom\s+Kiln\s+Ben\s+Kiln\s+Oven/);

  page.once("dialog", (dialog) => void dialog.accept());
  await visit.click("#start-again");
  await visit.choose(
    visit.write("typo.csv", "Name,Choice 1\nAda,Pottery\nBen,Pottery\nCy,Pottery\nDi,Potery\n"),
  );
  await visit.click("#next");
  await visit.type("#capacity", "4");
  await visit.press("They are one place");
  assert.match(await visit.text("#understood"), /4 applicants and 1 place/);
});

test("a further file keeps the adjustments, and a promise keeps the rule", async () => {
  await visit.choose(
    visit.write("form.csv", "Name,Choice 1\nAda,Kiln\nBen,Kiln\nCy,Loom\nDi,Loom\n"),
  );
  await visit.click("#next");
  await visit.press(/Each has 1 seat/);
  await visit.click("#next");
  for (const fold of ["promises", "withdrawals"]) await page.click(`#${fold}-title`);
  await visit.enter("#promise-who", "Ada");
  await visit.type("#promise-place", "Loom");
  assert.ok(await page.isChecked("#rule-best"));
  await visit.type("#withdraw-who", "Ada");
  assert.match(await visit.text("main > .warning"), /A promise is not kept/);
  await visit.click("#to-files");
  await visit.choose(visit.write("7b.csv", "Name,Class\nAda,7A\nBen,7B\nCy,7A\nDi,7A\nEd,7B\n"));
  assert.equal(await page.inputValue("#holds-1"), "attributes");
  await visit.select("#holds-1", "roster");
  await visit.click("#next");
  await visit.click("#next");
  assert.match(await visit.text("h1"), /2 of 4 applicants/);
  assert.match(await visit.text("#allocation"), /Ed\s+No place\s+We have no choices from you/);
});

test("applicants who take several places share them evenly, until told otherwise", async () => {
  const rows = ["Ada", "Ben", "Cy"].map((name) => `${name},Kiln,Loom,Oven\n`).join("");
  await visit.choose(
    visit.write("form.csv", `Name,Choice 1,Choice 2,Choice 3\n${rows}`),
    visit.write("wanted.csv", "Name,Capacity\nAda,3\nBen,3\nCy,3\n"),
  );
  await visit.select("#holds-1", "left-capacities");
  await visit.click("#next");
  await visit.click("#next");
  assert.equal(await visit.text("h1"), "All 3 applicants have a place");
  await assertSameAs("--left", "form.csv", "--left-capacity", "3");
  assert.match(visit.popmatch("verify", "@options.txt", "allocation.xlsx"), /^yes/);

  await backToTheRules();
  await visit.click("#rule-largest");
  assert.match(await visit.text(".rule:has(#rule-largest)"), /1\s+placed\s+3\s+seats taken/);
  assert.match(await visit.text("main > .warning"), /has 3 places while .* has none/);
});

test("filling uses the lottery, even where no list has a tie", async () => {
  await visit.choose(
    visit.write("form.csv", "Name,Choice 1\nAda,Kiln\n"),
    visit.write("seats.csv", "Place,Seats\nKiln,2\n"),
    visit.write("class.csv", "Name\nAda\nBen\nCy\nDi\n"),
  );
  await visit.select("#holds-2", "roster");
  await visit.click("#next");
  await visit.click("#next");
  await visit.click("#fill");
  const round = ["--left", "form.csv", "--capacities", "seats.csv", "--roster", "class.csv"];
  const drawn = new Set();
  for (const text of ["1", "2", "3", "4"]) {
    await visit.type("#draw", text);
    await assertSameAs(...round, "--fill", "--ties", "keep", "--draw", text);
    drawn.add(visit.popmatch("solve", "@options.txt"));
    await backToTheRules();
  }
  assert.ok(drawn.size > 1);
});

test("supervisors' files get their roles, and their loads can be changed", async () => {
  const names = ["loads", "projects", "rankings", "students"];
  const files = names.map((name) => visit.copy(asSaved(`plain-supervisors/${name}.csv`)));
  await visit.choose(...files);
  await visit.click("#next");
  await visit.click("#next");
  await page.click("#seats-title");
  await visit.type('[aria-label="Seats of Roe"]', "1");
  const roles = ["--supervisors", "--capacities", "--right", "--left"];
  await assertSameAs(...roles.flatMap((role, at) => [role, files[at]]), "--capacity-of", "Roe=1");
});

test("a workbook's sheets get roles, and a market file needs none", async () => {
  const crates = new URL("../../../", import.meta.url).pathname;
  for (const path of [
    "matching-market/tests/fixtures/workshops.xlsx",
    "popmatch/examples/labs.json",
  ]) {
    const name = visit.copy(crates + path);
    await visit.choose(name);
    await visit.click("#next");
    await visit.click("#next");
    await assertSameAs(name);
    page.once("dialog", (dialog) => void dialog.accept());
    await visit.click("#start-again");
  }
});

test("names stay text, on the page and in the workbook", async () => {
  const names = ["<script>window.ran=1</script>", "<img src=x onerror=window.ran=1>", "=1+1"];
  const form = visit.write(
    "<b>form.csv",
    `Name,Choice 1\n${names.map((name) => `${name},<i>Kiln`).join("\n")}`,
  );
  await visit.choose(form);
  await visit.click("#next");
  await visit.type("#capacity", "3");
  for (const name of names) assert.ok((await visit.text("#understood")).includes(name));
  await visit.click("#next");
  for (const name of names) assert.ok((await visit.text("#allocation")).includes(name));
  assert.equal(await page.locator("main script, main img, #allocation i").count(), 0);
  const workbook = (await assertSameAs("--left", form, "--capacity", "3")).join();
  assert.ok(workbook.includes("<t>=1+1</t>") && !workbook.includes("<f>"));
  assert.equal(await page.evaluate(() => window.ran), undefined);
});

test("the policy forbids a request, even to a server on this machine", async () => {
  let hits = 0;
  const server = createServer((_, response) => response.end(String(++hits)));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  await page.context().setOffline(false);
  const refused = await page.evaluate(async (address) => {
    const violation = new Promise((resolve) =>
      addEventListener("securitypolicyviolation", resolve),
    );
    await fetch(address, { mode: "no-cors" }).catch(() => {});
    return (await violation).effectiveDirective;
  }, `http://127.0.0.1:${server.address().port}/`);
  server.close();
  assert.deepEqual([refused, hits], ["connect-src", 0]);
});

test("a damaged or oversized file gives a message, and the page goes on", async () => {
  visit.write("huge.csv", "");
  truncateSync(join(visit.folder, "huge.csv"), 51e6);
  const swollen = zipSync({ "xl/workbook.xml": new Uint8Array(270 << 20) }, { level: 1 });
  const cases = [
    [
      visit.write("torn.xlsx", "PK\x03\x04 and no more"),
      /torn\.xlsx\s+This workbook cannot be read/,
    ],
    ["huge.csv", /huge\.csv\s+It is larger than the 50 MB/],
    [visit.write("swollen.xlsx", swollen), /swollen\.xlsx\s+Too many bytes/],
  ];
  for (const [name, message] of cases) {
    await visit.choose(name);
    assert.match(await visit.text(".problem"), message);
  }
  await exampleUpToDecide();
  assert.match(await visit.text("h1"), /have a place/);
});

test("solving can be cancelled, and tried again", async () => {
  await drop(page, largeForm(150_000, 1500));
  await visit.settled();
  await visit.click("#next");
  await page.click("#next");
  await visit.click("#cancel");
  assert.match(await visit.text(".problem"), /You cancelled/);
  await visit.press("Try again");
  assert.match(await visit.text("h1"), /of 150,000 applicants/);
});

test("the keyboard alone leads to the workbook, and each step takes the focus", async () => {
  const use = async (id) => {
    for (let tabs = 0; (await page.evaluate(() => document.activeElement.id)) !== id; tabs++) {
      assert.ok(tabs < 80, `${id} cannot be reached`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    await visit.settled();
  };
  await use("example");
  for (let step = 0; step < 3; step++) {
    if (step === 1) await use("use-grade-by");
    if (step === 2) await use("problem-0-2");
    await use("next");
    assert.equal(await page.evaluate(() => document.activeElement.tagName), "H1");
  }
  const started = page.waitForEvent("download");
  await use("get-allocation.xlsx");
  assert.equal((await started).suggestedFilename(), "allocation.xlsx");
});

test("each step meets axe's rules, and fits a narrow window", async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  for (const target of [
    null,
    "#example",
    "#next",
    "#use-grade-by",
    "#next",
    "#problem-0-1",
    "#next",
  ]) {
    if (target) await visit.click(target);
    await page.evaluate(() =>
      document.querySelectorAll("details").forEach((fold) => (fold.open = true)),
    );
    assert.doesNotMatch(await page.locator("body").innerText(), JARGON);
    if (await page.locator("#charts").count())
      assert.doesNotMatch(await visit.text("#charts .figures"), JARGON);
    const { violations } = await new AxeBuilder({ page }).analyze();
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
    assert.ok(
      await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
      `after ${target}`,
    );
  }
});

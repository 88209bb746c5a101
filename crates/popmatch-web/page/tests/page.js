// Driving the built page in Chromium. POPMATCH_PAGE names the page, and POPMATCH the command.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export function setting(name) {
  if (!process.env[name]) throw new Error(`set ${name}: see docs/development.md`);
  return resolve(process.env[name]);
}

export function launch() {
  const name = process.env.POPMATCH_CHROMIUM ?? "chromium";
  return chromium.launch({
    executablePath: execFileSync("which", [name], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** One visit to the page, with a folder for its files. */
export class Visit {
  folder = mkdtempSync(join(tmpdir(), "popmatch-"));
  requests = [];
  errors = [];

  static async start(browser, viewport = { width: 1200, height: 900 }) {
    const visit = new Visit();
    const context = await browser.newContext({ viewport, offline: true });
    context.on("request", (request) => visit.requests.push(request.url()));
    visit.page = await context.newPage();
    visit.page.on("pageerror", (error) => visit.errors.push(error.message));
    await visit.page.goto(pathToFileURL(setting("POPMATCH_PAGE")).href);
    await visit.page.locator("#choose").waitFor();
    return visit;
  }

  async end() {
    await this.page.context().close();
    rmSync(this.folder, { recursive: true });
  }

  write(name, contents) {
    writeFileSync(join(this.folder, name), contents);
    return name;
  }

  copy(path) {
    copyFileSync(path, join(this.folder, basename(path)));
    return basename(path);
  }

  /** Waits until the engine has answered. A lightly optimised one may take its time on a large round. */
  async settled() {
    await this.page.locator('main[aria-busy="false"]').waitFor({ timeout: 300_000 });
  }

  async choose(...names) {
    await this.page.setInputFiles(
      "#picker",
      names.map((name) => join(this.folder, name)),
    );
    await this.settled();
  }

  async click(target) {
    await (typeof target === "string" ? this.page.locator(target) : target).click();
    await this.settled();
  }

  async press(name) {
    await this.click(this.page.getByRole("button", { name }));
  }

  async select(selector, value) {
    await this.page.selectOption(selector, value);
    await this.settled();
  }

  /** Replaces a field's text key by key, so that the engine's answers can arrive in between. */
  async enter(selector, text) {
    await this.page.locator(selector).selectText();
    await this.page.keyboard.type(text, { delay: 20 });
  }

  async type(selector, text) {
    await this.enter(selector, text);
    await this.page.press(selector, "Enter");
    await this.settled();
  }

  text(selector) {
    return this.page.locator(selector).first().innerText();
  }

  async download(name) {
    const started = this.page.waitForEvent("download");
    await this.press(`Download ${name}`);
    await (await started).saveAs(join(this.folder, name));
    return join(this.folder, name);
  }

  /** Runs the command line in the folder. */
  popmatch(...words) {
    return execFileSync(setting("POPMATCH"), words, {
      cwd: this.folder,
      encoding: "utf8",
      stdio: "pipe",
    });
  }
}

/** A form in which everyone picks five places, and a table of seats for nine in ten. */
export function largeForm(applicants, places) {
  let state = 1;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    // The first places are the most wanted.
    return Math.floor(places * (state / 2147483647) ** 1.5);
  };
  const rows = ["Name,Grade,Choice 1,Choice 2,Choice 3,Choice 4,Choice 5"];
  for (let at = 0; at < applicants; at++) {
    const choices = new Set();
    while (choices.size < 5) choices.add(`Workshop ${draw()}`);
    rows.push([`Pupil ${at}`, draw(), ...choices].join());
  }
  const seats = Array.from(
    { length: places },
    (_, at) => `Workshop ${at},${Math.ceil((0.9 * applicants) / places)}`,
  );
  return { "form.csv": rows.join("\n"), "seats.csv": ["Workshop,Seats", ...seats].join("\n") };
}

/** Drops files on the page, as from a file manager. */
export async function drop(page, texts) {
  await page.evaluate((texts) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(texts))
      dataTransfer.items.add(new File([text], name));
    document
      .querySelector(".drop")
      .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, texts);
}

// Starts the page, and draws the step at hand.

import { App, type Screen, type Step, STEPS } from "./app";
import { button } from "./controls";
import { byId, type Child, fill, h, number, redraw } from "./dom";
import { Engine } from "./engine";
import { addFiles, addPasted, startAgain } from "./intake";
import { whereIs } from "./problems";
import { saveJob } from "./saved-job";
import { check } from "./steps/check";
import { decide, headline } from "./steps/decide";
import { files } from "./steps/files";
import { takeAway } from "./steps/take-away";

/** Work that ends sooner shows no progress. */
const QUIET_MILLISECONDS = 300;

const PAGES: Record<Step, { name: string; way: string; draw: (app: App) => Child }> = {
  files: { name: "Files", way: "", draw: files },
  check: { name: "Check", way: "Check the tables", draw: check },
  decide: { name: "Decide", way: "Looks right: allocate", draw: decide },
  "take-away": { name: "Take away", way: "Use this allocation", draw: takeAway },
};

function stepper(app: App): Child {
  const here = STEPS.indexOf(app.step);
  const item = (step: Step, at: number) => {
    const link = button(`to-${step}`, PAGES[step].name, () => app.go(step));
    link.disabled = at > here + Number(app.isReady);
    if (at === here) link.setAttribute("aria-current", "step");
    return h("li", {}, link);
  };
  return h("ol", {}, STEPS.map(item));
}

function jobButtons(app: App): Child {
  return (
    app.entries.length > 0 && [
      button("save-job", "Save this job", () => saveJob(app), "quiet"),
      button("start-again", "Start again", () => startAgain(app), "quiet"),
    ]
  );
}

/** Keeps an entry in the browser's history for each step up to this one. It holds nothing else. */
function track(step: Step): void {
  const here = STEPS.indexOf(step);
  const tracked = Number(history.state);
  if (here < tracked) history.go(here - tracked);
  for (let at = tracked + 1; at <= here; at++) history.pushState(at, "");
}

let pressed: Promise<void> = Promise.resolve();

function watchPresses(): void {
  addEventListener("pointerdown", (event) => {
    if (!(event.target instanceof Element && event.target.closest("button, label, summary, input")))
      return;
    pressed = new Promise((resolve) => {
      // The click comes after the release, in the same turn.
      const release = () => setTimeout(resolve);
      for (const end of ["pointerup", "pointercancel", "contextmenu"])
        addEventListener(end, release, { once: true });
    });
  });
}

function onward(app: App): Child {
  const here = STEPS.indexOf(app.step);
  const [back, next] = [STEPS[here - 1], STEPS[here + 1]];
  if (!back && app.entries.length === 0) return null;
  const forward = next && button("next", PAGES[next].way, () => app.go(next), "primary");
  if (forward) forward.disabled = !app.isReady;
  return h(
    "div",
    { class: next ? "onward sticks" : "onward" },
    back && button("back", "Back", () => app.go(back), "quiet"),
    back && next && app.canUndo && button("undo", "Undo", () => app.undo(), "quiet"),
    forward,
  );
}

/** What a screen reader says after a change. */
function status(app: App): string {
  const [problem] = app.problems;
  if (problem) return `${whereIs(problem)} ${problem.text}`;
  if (app.step === "files") return `Tables: ${app.entries.length}.`;
  if (app.step === "check") return "The tables can be read.";
  return app.decided ? headline(app.decided) : "";
}

function show(app: App, isNew: boolean): void {
  redraw(byId("steps"), stepper(app));
  redraw(byId("job"), jobButtons(app));
  redraw(byId("main"), [PAGES[app.step].draw(app), onward(app)]);
  byId("status").textContent = status(app);
  document.title = `${PAGES[app.step].name} · popmatch`;
  track(app.step);
  if (isNew) {
    scrollTo(0, 0);
    byId("title").focus({ preventScroll: true });
  }
  document.querySelector(".problem")?.scrollIntoView({ block: "nearest" });
}

let tasks = 0;

function busy(doing: string): () => void {
  tasks++;
  byId("main").setAttribute("aria-busy", "true");
  const timer = setTimeout(() => {
    byId("doing").textContent = byId("status").textContent = `${doing}…`;
    byId("busy").hidden = false;
  }, QUIET_MILLISECONDS);
  return () => {
    clearTimeout(timer);
    if (--tasks > 0) return;
    byId("busy").hidden = true;
    byId("main").setAttribute("aria-busy", "false");
  };
}

function listen(app: App): void {
  watchPresses();
  history.replaceState(0, "");
  addEventListener("popstate", () => {
    const step = STEPS[Number(history.state)] ?? "files";
    if (step !== app.step) app.go(app.hasChoices ? step : "files");
  });
  byId("cancel").addEventListener("click", () => app.engine.cancel());
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !byId("busy").hidden) app.engine.cancel();
  });
  addEventListener("beforeunload", (event) => {
    if (app.step !== "files" && !app.isExample) event.preventDefault();
  });
  // Without this, a file that misses the target would replace the page.
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    addFiles(app, [...event.dataTransfer.files]);
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (app.step === "files" && text && !(event.target instanceof HTMLTextAreaElement))
      addPasted(app, text);
  });
}

async function start(): Promise<void> {
  const engine = await Engine.load(byId("engine").textContent, (steps) => {
    byId("doing").textContent = `Solving: ${number(steps)} steps`;
  });
  const screen: Screen = { show: (isNew) => show(app, isNew), released: () => pressed, busy };
  const app = new App(engine, await engine.ask("labels", {}), screen);
  listen(app);
  show(app, false);
}

start().catch((cause: unknown) => {
  const text = `This page could not start (${String(cause)}). It needs a browser from 2023 or later.`;
  fill(byId("main"), h("p", { class: "problem" }, text));
});

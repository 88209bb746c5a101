// Starts the page, and draws the step at hand.

import { render } from "preact";

import { App, type Screen, type Step, STEPS } from "./app";
import { Engine } from "./engine";
import { number } from "./figures";
import { addFiles, addPasted } from "./intake";
import { CurrentStep, JobButtons, PAGES, Stepper } from "./navigation";
import { whereIs } from "./problems";
import { headline } from "./steps/decide";

/** Work that ends sooner shows no progress. */
const QUIET_MILLISECONDS = 300;

function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element ${id}`);
  return element;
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

/** The second click of a double click would land on whatever has moved under the pointer meanwhile. */
function ignoreSecondClicks(): void {
  const ignore = (event: MouseEvent) => {
    const { detail, target } = event;
    if (
      detail < 2 ||
      !(target instanceof Element) ||
      !target.closest("button:not(.history), label")
    )
      return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", ignore, { capture: true });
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
  const hadFocus = byId("main").contains(document.activeElement);
  render(<Stepper app={app} />, byId("steps"));
  render(<JobButtons app={app} />, byId("job"));
  render(<CurrentStep app={app} />, byId("main"));
  // The control that had the focus may be gone, as a remedy is once it has worked.
  if (hadFocus && !byId("main").contains(document.activeElement))
    (document.querySelector<HTMLElement>(".problem") ?? byId("title")).focus({
      preventScroll: true,
    });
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
  ignoreSecondClicks();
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
    if (app.entries.length > 0 && !app.isExample) event.preventDefault();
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
  byId("main").replaceChildren();
  show(app, false);
}

start().catch((cause: unknown) => {
  const text = `This page could not start (${String(cause)}). It needs a browser from 2023 or later.`;
  byId("main").replaceChildren();
  render(<p class="problem">{text}</p>, byId("main"));
});

// Problems with their remedies, and the list of what the user has set.

import type { App } from "./app";
import { button, named } from "./controls";
import { type Child, h } from "./dom";
import type { Problem, Said } from "./protocol";

export function whereIs(problem: Problem): string {
  return [problem.file, problem.place].filter(Boolean).join(", ");
}

function card(app: App, problem: Problem, id: string, look: string, ...more: Child[]): Child {
  const remedies = problem.buttons.map(({ text, settings }, at) =>
    button(`${id}-${at}`, text, () => app.add(settings)),
  );
  return h(
    "div",
    { id, class: look, tabindex: -1 },
    whereIs(problem) && h("strong", {}, whereIs(problem)),
    h("p", {}, problem.text),
    h("div", { class: "row" }, remedies, more),
  );
}

export function problems(app: App): Child {
  const undo = app.step !== "files" && app.canUndo;
  return app.problems.map((problem, at) =>
    card(
      app,
      problem,
      `problem-${at}`,
      "problem",
      undo && button(`undo-${at}`, "Undo my last change", () => app.undo(), "quiet"),
    ),
  );
}

export function warnings(app: App, all: Problem[]): Child {
  return all.map((warning, at) => card(app, warning, `warning-${at}`, "warning"));
}

/** The settings with these keys, each with a button that takes it back. */
export function settingList(app: App, keys: readonly string[]): Child {
  const item = (said: Said, at: number) => {
    const value = said.value.replace(/^(left|right):/, "").replace(/=(?=[^=]*$)/, " → ");
    const text = `${app.label(said.key)}: ${value}`;
    const remove = button(`remove-${said.key}-${at}`, "Remove", () => app.remove(said), "quiet");
    return h("li", {}, h("span", {}, text), named(`Remove ${text}`, remove));
  };
  const listed = app.settings.filter(({ key }) => keys.includes(key));
  return listed.length > 0 && h("ul", { class: "settings" }, listed.map(item));
}

// Problems with their remedies, and the list of what the user has set.

import type { App } from "./app";
import { button, field, form, named } from "./controls";
import { type Child, h } from "./dom";
import type { Problem, Said } from "./protocol";

export function whereIs(problem: Problem): string {
  return [problem.file, problem.place].filter(Boolean).join(", ");
}

/** Asks which rank or score a word stands for. */
function wordForm(app: App, word: string): Child {
  const number = h("input", { id: "word-number", type: "number", step: "any", required: true });
  const add = () => app.add([{ key: "value", value: `${word}=${number.value}` }]);
  const refuse = () => app.add([{ key: "unacceptable", value: word }]);
  return [
    form("word-add", "Use this number", add, field(`“${word}” stands for`, number)),
    h("p", { class: "aside" }, "Give the best word 1, the next 2 and so on, if these are ranks."),
    button("word-refuse", `“${word}” means “not this one”`, refuse),
  ];
}

function card(app: App, problem: Problem, id: string, look: string, ...more: Child[]): Child {
  const remedies = problem.buttons.map(({ text, preview, settings }, at) => {
    const remedy = button(`${id}-${at}`, text, () => app.add(settings));
    if (preview !== null) remedy.append(h("span", { class: "aside preview" }, preview));
    return remedy;
  });
  return h(
    "div",
    { id, class: look, tabindex: -1 },
    whereIs(problem) && h("strong", {}, whereIs(problem)),
    h("p", {}, problem.text),
    problem.word !== null && wordForm(app, problem.word),
    h("div", { class: "row" }, problem.word === null && remedies, more),
  );
}

export function problems(app: App): Child {
  const wayBack = (at: number) => {
    if (app.step === "decide" && app.canRestore) {
      return button(`undo-${at}`, "Go back to what worked", () => app.restore(), "quiet");
    }
    return (
      app.step === "check" &&
      button(`undo-${at}`, "Check what each table holds", () => app.go("files"), "quiet")
    );
  };
  return app.problems.map((problem, at) =>
    card(app, problem, `problem-${at}`, "problem", wayBack(at)),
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

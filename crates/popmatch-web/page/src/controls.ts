// The controls that several steps use.

import { type Child, h } from "./dom";

/** Each option as its value and its text. */
export type Options = readonly (readonly [string, string])[];

export function heading(title: string, lead: Child): Child {
  return [h("h1", { id: "title", tabindex: -1 }, title), h("p", { class: "lead" }, lead)];
}

export function button(id: string, text: string, click: () => void, look = ""): HTMLButtonElement {
  return h("button", { id, type: "button", class: look, click }, text);
}

export function select(
  id: string,
  options: Options,
  chosen: string,
  onChange?: (value: string) => void,
): HTMLSelectElement {
  const element = h(
    "select",
    { id, change: () => onChange?.(element.value) },
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
  return element;
}

/** A whole number, or nothing. `onChange` hears only of valid ones. */
export function wholeNumber(
  id: string,
  value: string,
  onChange?: (value: string) => void,
): HTMLInputElement {
  const input = h("input", { id, type: "number", min: 0, step: 1, value, inputmode: "numeric" });
  input.addEventListener("change", () => {
    if (input.reportValidity()) onChange?.(input.value);
  });
  return input;
}

export function checkbox(
  id: string,
  text: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): Child {
  const box = h("input", { id, type: "checkbox", checked, change: () => onChange(box.checked) });
  return h("label", { class: "tick" }, box, text);
}

export function field(label: string, control: HTMLElement): Child {
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control);
}

/** Gives a control a name that only a screen reader needs. */
export function named<Control extends HTMLElement>(name: string, control: Control): Control {
  control.setAttribute("aria-label", name);
  return control;
}

/** Fields in a row, with the button that applies them. */
export function form(id: string, action: string, onSubmit: () => void, ...fields: Child[]): Child {
  const submit = (event: Event) => {
    event.preventDefault();
    onSubmit();
  };
  return h("form", { class: "row", submit }, fields, h("button", { id }, action));
}

export function fold(id: string, title: string, ...content: Child[]): Child {
  return h("details", { id }, h("summary", { id: `${id}-title` }, title), h("div", {}, content));
}

/** A table that may be larger than the window, and scrolls by keyboard too. */
export function scrolling(id: string, name: string, table: HTMLTableElement): Child {
  return h("div", { id, class: "scrolls", role: "region", tabindex: 0, "aria-label": name }, table);
}

export function headRow(...titles: string[]): Child {
  return h(
    "thead",
    {},
    h(
      "tr",
      {},
      titles.map((title) => h("th", { scope: "col" }, title)),
    ),
  );
}

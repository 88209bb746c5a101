// Step 1: the files, each with what it holds.

import type { App } from "../app";
import { button, field, fold, form, heading, named, type Options, select } from "../controls";
import { type Child, h } from "../dom";
import { addFiles, addPasted, loadExample, removeFile, setRole } from "../intake";
import { problems } from "../problems";
import type { Entry } from "../protocol";

const ROLES = [
  "left",
  "capacities",
  "right",
  "roster",
  "attributes",
  "supervisors",
  "together",
  "apart",
  "fix",
  "forbid",
  "without-file",
  "left-capacities",
  "right-attributes",
  "market",
];

function dropZone(app: App): Child {
  const picker = h("input", { id: "picker", type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", () => addFiles(app, [...(picker.files ?? [])]));
  const isEmpty = app.entries.length === 0;
  return h(
    "div",
    { class: isEmpty ? "drop large" : "drop" },
    h(
      "p",
      {},
      isEmpty
        ? "Drop your files here, or paste cells from a spreadsheet."
        : app.isExample
          ? "These files are the example’s. Your own will replace them."
          : "Drop more files here.",
    ),
    h(
      "div",
      { class: "row" },
      button("choose", "Choose files", () => picker.click(), isEmpty ? "primary" : ""),
      isEmpty && button("example", "Try an example", () => loadExample(app)),
    ),
    isEmpty &&
      h(
        "p",
        { class: "aside" },
        "Excel, CSV or OpenDocument, just as your form tool exports it, or a job that you saved here.",
      ),
    picker,
  );
}

function entryRow(app: App, entry: Entry, at: number): Child {
  const name = entry.sheet === null ? entry.file : `${entry.file}, sheet ${entry.sheet}`;
  const roles: Options = [...ROLES.map((key) => [key, app.label(key)] as const), ["", "Not used"]];
  const role = select(`holds-${at}`, roles, entry.role ?? "", (key) =>
    setRole(app, entry, key || null),
  );
  const remove = button(`remove-${at}`, "Remove", () => removeFile(app, entry.file), "quiet");
  return h(
    "li",
    {},
    h("span", {}, name),
    named(`What ${name} holds`, role),
    named(`Remove ${entry.file}`, remove),
  );
}

function pasting(app: App): Child {
  const cells = h("textarea", { id: "cells", rows: 5, required: true, spellcheck: "false" });
  const add = () => addPasted(app, cells.value);
  return fold(
    "pasting",
    "Paste cells",
    form("add-cells", "Add as a table", add, field("Cells, with their headings", cells)),
  );
}

export function files(app: App): Child {
  return [
    heading(
      "Who goes where?",
      "Bring everyone’s choices, and the seats of each place if you have them. You get a fair allocation, with a reason for each person.",
    ),
    problems(app),
    dropZone(app),
    app.entries.length > 0 &&
      h(
        "section",
        {},
        h("h2", {}, "What each table holds"),
        h(
          "ul",
          { class: "entries" },
          app.entries.map((entry, at) => entryRow(app, entry, at)),
        ),
        !app.isReady && h("p", { class: "warning" }, `One table must be “${app.label("left")}”.`),
      ),
    pasting(app),
  ];
}

// Step 4: the files to keep.

import type { App } from "../app";
import { button, heading, named } from "../controls";
import { type Child, h } from "../dom";
import { PASTED } from "../intake";
import { problems } from "../problems";
import type { Kind } from "../protocol";
import { JOB_FILE, save, saveJob } from "../saved-job";
import { headline } from "./decide";

const OFFERS: readonly { kind: Kind; file: string; title: string; about: string }[] = [
  {
    kind: "workbook",
    file: "allocation.xlsx",
    title: "The allocation",
    about:
      "A workbook with a row for each person, the waiting lists, and a page to print for each place.",
  },
  {
    kind: "people",
    file: "people.csv",
    title: "The letters",
    about: "Each person’s address, place and a message to send, ready for a mail merge.",
  },
  {
    kind: "reasons",
    file: "reasons.xlsx",
    title: "The reasons",
    about: "Why each applicant missed each better choice, without naming anyone else.",
  },
  {
    kind: "report",
    file: "report.html",
    title: "The report",
    about: "A page with the charts, and a search for everyone. It names all applicants.",
  },
  {
    kind: "certificate",
    file: "certificate.json",
    title: "The certificate",
    about: "The proof that the allocation follows the rule, which anyone can check.",
  },
  {
    kind: "options",
    file: "options.txt",
    title: "The options",
    about: "Beside your tables, “popmatch solve @options.txt” gives the same allocation.",
  },
];

function offer(title: string, about: string, file: string, click: () => void, look = ""): Child {
  const download = named(`Download ${file}`, button(`get-${file}`, "Download", click, look));
  return h(
    "li",
    {},
    h("div", {}, h("h2", {}, title, h("small", {}, file)), h("p", { class: "aside" }, about)),
    download,
  );
}

export function takeAway(app: App): Child {
  const make = (kind: Kind, file: string) =>
    void app.work("Writing", async () =>
      save(file, await app.engine.ask("download", { job: app.job, kind })),
    );
  const pasted = [...app.engine.files].filter(([name]) => name.startsWith(PASTED));
  return [
    heading("Take it with you", [
      app.decided && `${headline(app.decided)}, under the rule “${app.decided.rule}”. `,
      "This page keeps nothing once you close it.",
    ]),
    problems(app),
    h(
      "ul",
      { class: "offers" },
      OFFERS.map(({ kind, file, title, about }) =>
        offer(title, about, file, () => make(kind, file), kind === "workbook" ? "primary" : ""),
      ),
      offer(
        "The whole job",
        "Your tables and settings. Drop it on this page to go on another day.",
        JOB_FILE,
        () => saveJob(app),
      ),
      pasted.map(([name, bytes]) =>
        offer("Your pasted cells", "The options need this table too.", name, () =>
          save(name, bytes),
        ),
      ),
    ),
  ];
}

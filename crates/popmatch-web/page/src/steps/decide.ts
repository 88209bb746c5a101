// Step 3: the rules side by side, and the result of the chosen one.

import type { App } from "../app";
import { fold, heading, headRow, scrolling } from "../controls";
import { type Child, count, h, number } from "../dom";
import { problems } from "../problems";
import type { Applicant, Decided } from "../protocol";
import { round } from "./round";
import { searchable } from "./search";

/** `most` says what is maximised: applicants, or seats if one applicant can take several. */
const RULES: Record<string, { title: string; about: (most: string) => string }> = {
  stable: {
    title: "Stable",
    about: () =>
      "Priority is a right. Nobody loses a seat to someone ranked lower, even if some go without.",
  },
  popular: {
    title: "Popular",
    about: (most) => `Both sides count. It ${most}, among allocations that would lose no vote.`,
  },
  largest: {
    title: "Largest",
    about: (most) => `It ${most} possible. A vote chooses among the ways to do that.`,
  },
  best: {
    title: "Best",
    about: (most) =>
      `Applicants first. It ${most}, and then follows the goal that you choose below.`,
  },
};

export function headline({ placed, applicants }: Decided): string {
  const all = applicants.length;
  return placed === all && all > 1
    ? `All ${number(all)} applicants have a place`
    : `${number(placed)} of ${count(all, "applicant")} ${placed === 1 ? "has" : "have"} a place`;
}

function ruleCard(
  app: App,
  decided: Decided,
  { name, placed, pairs, firstChoices }: Decided["rules"][number],
): Child {
  const radio = h("input", {
    id: `rule-${name}`,
    type: "radio",
    name: "rule",
    checked: name === decided.rule,
    change: () => app.set("rule", name),
  });
  return h(
    "label",
    { class: "rule" },
    h(
      "span",
      { class: "title" },
      radio,
      RULES[name]?.title ?? name,
      name === decided.suggested && h("span", { class: "badge" }, "Suits your data"),
    ),
    h(
      "span",
      { class: "aside" },
      RULES[name]?.about(decided.takesSeveral ? "fills the most seats" : "places the most"),
    ),
    h(
      "span",
      { class: "figures" },
      h("span", {}, h("b", {}, number(placed)), " placed "),
      decided.takesSeveral &&
        h("span", {}, h("b", {}, number(pairs)), pairs === 1 ? " seat taken " : " seats taken "),
      h(
        "span",
        {},
        h("b", {}, number(firstChoices)),
        firstChoices === 1 ? " first choice" : " first choices",
      ),
    ),
  );
}

function charts(html: string): Child {
  const host = h("div", { id: "charts" });
  // The report's own charts, with its style kept to itself. They hold no text of the user's.
  host.attachShadow({ mode: "open" }).innerHTML = html;
  return host;
}

function applicantRow({ name, answered, got, why }: Applicant): Child {
  const places = got.map(({ place, period }) =>
    period === null ? place : `${place} in ${period}`,
  );
  const how = got.map(({ rank, placedBy }) => {
    if (placedBy) return placedBy === "fixed" ? "promised" : "filled in";
    return `choice ${rank ?? ""}`;
  });
  return h(
    "tr",
    {},
    h("th", { scope: "row" }, name),
    h("td", { class: got.length === 0 && "none" }, places.join(", ") || "No place"),
    h("td", {}, why ?? [...how, ...(answered ? [] : ["did not answer"])].join(", ")),
  );
}

function allocation({ applicants }: Decided): Child {
  const unplacedFirst = applicants.toSorted(
    (a, b) => Math.sign(a.got.length) - Math.sign(b.got.length),
  );
  return searchable("find-applicant", "Find an applicant", unplacedFirst, (found) => {
    const rows = found.map(([, applicant]) => applicantRow(applicant));
    const table = h(
      "table",
      {},
      headRow("Applicant", "Place", "How, or what they are told"),
      h("tbody", {}, rows),
    );
    return scrolling("allocation", "Who goes where", table);
  });
}

function wishes({ closed, onWishes }: Decided): Child {
  return h(
    "section",
    { class: "card", id: "wishes" },
    h("h2", {}, closed.length > 0 ? `Closed: ${closed.join(", ")}` : "Every wish is met"),
    onWishes.map((text) => h("p", {}, text)),
    h("p", { class: "aside" }, "Only the rule “Best” can meet such wishes."),
  );
}

export function decide(app: App): Child {
  const { decided } = app;
  if (!decided) return [heading("No allocation yet", "Settle this first."), problems(app)];
  const filled =
    decided.filled > 0 ? ` ${number(decided.filled)} of them filled a free seat afterwards.` : "";
  const left = decided.supervisors.length > 0 ? " with the supervisors" : "";
  const hasPlan = decided.onWishes.length > 0;
  const free = `${count(decided.freeSeats, "free seat")}${left}.`;
  return [
    app.isReady
      ? heading(
          headline(decided),
          `${free}${filled}${hasPlan ? "" : " Choose the rule that fits what you promised."}`,
        )
      : heading("That change does not work", "What you see below is from before it."),
    problems(app),
    decided.shortfall &&
      h(
        "div",
        { class: "warning" },
        h("strong", {}, "Minimums are missed"),
        h("p", {}, decided.shortfall),
      ),
    decided.warnings.map((text) => h("p", { class: "warning" }, text)),
    h(
      "fieldset",
      { class: "rules" },
      h("legend", { class: "unseen" }, app.label("rule")),
      decided.rules.map((rule) => ruleCard(app, decided, rule)),
    ),
    decided.rationale !== null && h("p", { id: "rationale" }, decided.rationale),
    decided.filled > 0 && h("p", { class: "aside" }, "These figures are from before the filling."),
    decided.gain !== null && h("p", { id: "gain" }, decided.gain),
    hasPlan && wishes(decided),
    !hasPlan &&
      decided.rules.every(({ name }) => name !== "largest") &&
      h(
        "p",
        { class: "aside" },
        "The rule “Largest” is left out, because it cannot honour minimums.",
      ),
    h("section", {}, h("h2", {}, "Who goes where"), allocation(decided)),
    round(app, decided),
    fold(
      "figures",
      hasPlan ? "Charts" : "Charts of the rules side by side",
      charts(decided.charts),
    ),
  ];
}

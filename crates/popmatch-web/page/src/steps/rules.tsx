// The rules side by side, in a round that has not been announced.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { App } from "../app";
import { Button } from "../controls";
import { number } from "../figures";
import type { Decided, RuleFigures, Rules } from "../protocol";

interface Props {
  app: App;
  decided: Decided;
  rules: Rules;
}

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
  eadam: {
    title: "Stable, then exchanges",
    about: () =>
      "EADAM. Nobody does worse than under “Stable”, and nobody can gain unless another loses.",
  },
  ttc: {
    title: "Top trading cycles",
    about: () =>
      "Applicants trade their priorities. Nobody can gain by listing their choices differently.",
  },
};

function RuleCard({ app, decided, rules, rule }: Props & { rule: RuleFigures }) {
  const { name, placed, pairs, firstChoices } = rule;
  return (
    <label class="rule">
      <span class="title">
        <input
          id={`rule-${name}`}
          type="radio"
          name="rule"
          checked={name === rules.chosen}
          onChange={() => app.set("rule", name)}
        />
        {RULES[name]?.title ?? name}
        {name === rules.suggested && <span class="badge">Suits your data</span>}
      </span>
      <span class="aside">
        {RULES[name]?.about(decided.takesSeveral ? "fills the most seats" : "places the most")}
      </span>
      <span class="figures">
        <span>
          <b>{number(placed)}</b>
          {" placed "}
        </span>
        {decided.takesSeveral && (
          <span>
            <b>{number(pairs)}</b>
            {pairs === 1 ? " seat taken " : " seats taken "}
          </span>
        )}
        <span>
          <b>{number(firstChoices)}</b>
          {firstChoices === 1 ? " first choice" : " first choices"}
        </span>
      </span>
    </label>
  );
}

/** The report's own charts, with its style kept to itself. They hold no text of the user's. */
export function Charts({ html }: { html: string }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: "open" });
    if (root) root.innerHTML = html;
  }, [html]);
  return <div id="charts" ref={host} />;
}

function planHeading({ closed, shortfall, warnings }: Decided): string {
  if (closed.length > 0) return `Closed: ${closed.join(", ")}`;
  return shortfall !== null || warnings.length > 0
    ? "Not everything could be met"
    : "Groups, quotas and periods";
}

export function RuleCards({ app, decided, rules }: Props) {
  const { figures, rationale, gain, planRemarks } = rules;
  return (
    <>
      <fieldset class="rules">
        <legend class="unseen">{app.label("rule")}</legend>
        {figures.map((rule) => (
          <RuleCard key={rule.name} app={app} decided={decided} rules={rules} rule={rule} />
        ))}
      </fieldset>
      {rules.allowsExchanges && (
        <p class="aside">
          Or let applicants exchange seats:
          {["eadam", "ttc"]
            .filter((name) => name !== rules.chosen)
            .map((name) => (
              <Button key={name} id={`try-${name}`} onClick={() => app.set("rule", name)}>
                {RULES[name]?.title}
              </Button>
            ))}
        </p>
      )}
      {rationale !== null && <p id="rationale">{rationale}</p>}
      {decided.filled > 0 && <p class="aside">These figures are from before the filling.</p>}
      {gain !== null && <p id="gain">{gain}</p>}
      {planRemarks.length > 0 && (
        <section class="card" id="side-constraints">
          <h2>{planHeading(decided)}</h2>
          {planRemarks.map((text) => (
            <p key={text}>{text}</p>
          ))}
          <p class="aside">Only the rule “Best” can meet such constraints.</p>
        </section>
      )}
      {planRemarks.length === 0 && figures.every(({ name }) => name !== "largest") && (
        <p class="aside">The rule “Largest” is left out, because it cannot honour minimums.</p>
      )}
    </>
  );
}

// Step 3: the rules side by side, and the result of the chosen one.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { App } from "../app";
import { Fold, Heading, HeadRow, Scrolling } from "../controls";
import { count, number } from "../figures";
import { Problems } from "../problems";
import type { Applicant, Decided, Got, RuleFigures } from "../protocol";
import { Round } from "./round";
import { Searchable } from "./search";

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

function lead({ freeSeats, filled, supervisors, planRemarks }: Decided): string {
  const sentences = [
    `${count(freeSeats, "free seat")}${supervisors.length > 0 ? " with the supervisors" : ""}.`,
    filled > 0 && `${number(filled)} of them filled a free seat afterwards.`,
    planRemarks.length === 0 && "Choose the rule that fits what you promised.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function RuleCard({ app, decided, rule }: { app: App; decided: Decided; rule: RuleFigures }) {
  const { name, placed, pairs, firstChoices } = rule;
  return (
    <label class="rule">
      <span class="title">
        <input
          id={`rule-${name}`}
          type="radio"
          name="rule"
          checked={name === decided.rule}
          onChange={() => app.set("rule", name)}
        />
        {RULES[name]?.title ?? name}
        {name === decided.suggested && <span class="badge">Suits your data</span>}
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
function Charts({ html }: { html: string }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: "open" });
    if (root) root.innerHTML = html;
  }, [html]);
  return <div id="charts" ref={host} />;
}

function how({ rank, placedBy }: Got): string {
  if (placedBy) return placedBy === "fixed" ? "promised" : "filled in";
  return `choice ${rank ?? ""}`;
}

function ApplicantRow({ applicant: { name, answered, got, why } }: { applicant: Applicant }) {
  const places = got.map(({ place, period }) =>
    period === null ? place : `${place} in ${period}`,
  );
  return (
    <tr>
      <th scope="row">{name}</th>
      <td class={got.length === 0 ? "none" : undefined}>{places.join(", ") || "No place"}</td>
      <td>{why ?? [...got.map(how), ...(answered ? [] : ["did not answer"])].join(", ")}</td>
    </tr>
  );
}

function Allocation({ applicants }: { applicants: Applicant[] }) {
  const unplacedFirst = applicants.toSorted(
    (a, b) => Math.sign(a.got.length) - Math.sign(b.got.length),
  );
  const draw = (found: [number, Applicant][]) => (
    <Scrolling id="allocation" name="Who goes where">
      <table>
        <HeadRow titles={["Applicant", "Place", "How, or what they are told"]} />
        <tbody>
          {found.map(([, applicant]) => (
            <ApplicantRow key={applicant.name} applicant={applicant} />
          ))}
        </tbody>
      </table>
    </Scrolling>
  );
  return (
    <Searchable id="find-applicant" label="Find an applicant" all={unplacedFirst} draw={draw} />
  );
}

function Plan({ decided: { closed, planRemarks } }: { decided: Decided }) {
  return (
    <section class="card" id="side-constraints">
      <h2>{closed.length > 0 ? `Closed: ${closed.join(", ")}` : "Groups, quotas and periods"}</h2>
      {planRemarks.map((text) => (
        <p key={text}>{text}</p>
      ))}
      <p class="aside">Only the rule “Best” can meet such constraints.</p>
    </section>
  );
}

export function Decide({ app }: { app: App }) {
  const { decided } = app;
  if (!decided) {
    return (
      <>
        <Heading title="No allocation yet">Settle this first.</Heading>
        <Problems app={app} />
      </>
    );
  }
  const hasPlan = decided.planRemarks.length > 0;
  return (
    <>
      {app.isReady ? (
        <Heading title={headline(decided)}>{lead(decided)}</Heading>
      ) : (
        <Heading title="That change does not work">What you see below is from before it.</Heading>
      )}
      <Problems app={app} />
      {decided.shortfall && (
        <div class="warning">
          <strong>Minimums are missed</strong>
          <p>{decided.shortfall}</p>
        </div>
      )}
      {decided.warnings.map((text) => (
        <p key={text} class="warning">
          {text}
        </p>
      ))}
      <fieldset class="rules">
        <legend class="unseen">{app.label("rule")}</legend>
        {decided.rules.map((rule) => (
          <RuleCard key={rule.name} app={app} decided={decided} rule={rule} />
        ))}
      </fieldset>
      {decided.rationale !== null && <p id="rationale">{decided.rationale}</p>}
      {decided.filled > 0 && <p class="aside">These figures are from before the filling.</p>}
      {decided.gain !== null && <p id="gain">{decided.gain}</p>}
      {hasPlan && <Plan decided={decided} />}
      {!hasPlan && decided.rules.every(({ name }) => name !== "largest") && (
        <p class="aside">The rule “Largest” is left out, because it cannot honour minimums.</p>
      )}
      <section>
        <h2>Who goes where</h2>
        <Allocation applicants={decided.applicants} />
      </section>
      <Round app={app} decided={decided} />
      <Fold id="figures" title={hasPlan ? "Charts" : "Charts of the rules side by side"}>
        <Charts html={decided.charts} />
      </Fold>
    </>
  );
}

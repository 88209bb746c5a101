// Step 3: the rules side by side, and the result of the chosen one.

import type { App } from "../app";
import { Fold, Heading, HeadRow, Scrolling } from "../controls";
import { count, number } from "../figures";
import { Problems } from "../problems";
import type { Applicant, Decided, Got } from "../protocol";
import { Announced } from "./announced";
import { Round } from "./round";
import { Charts, RuleCards } from "./rules";
import { Searchable } from "./search";

export function headline({ placed, applicants }: Decided): string {
  const all = applicants.length;
  const withGaps = applicants.filter(({ emptyPeriods }) => emptyPeriods.length > 0).length;
  const gaps =
    withGaps === 0
      ? ""
      : `, but ${number(withGaps)} ${withGaps === 1 ? "has" : "have"} an empty period`;
  return placed === all && all > 1
    ? `All ${number(all)} applicants have a place${gaps}`
    : `${number(placed)} of ${count(all, "applicant")} ${placed === 1 ? "has" : "have"} a place${gaps}`;
}

function lead({ freeSeats, filled, supervisors }: Decided, hasAChoiceOfRule: boolean): string {
  const sentences = [
    `${count(freeSeats, "free seat")}${supervisors.length > 0 ? " with the supervisors" : ""}.`,
    filled > 0 && `${count(filled, "seat")} ${filled === 1 ? "was" : "were"} filled afterwards.`,
    hasAChoiceOfRule && "Choose the rule that fits what you promised.",
  ];
  return sentences.filter(Boolean).join(" ");
}

const MARKS: Record<string, string> = {
  fixed: "promised",
  filled: "filled in",
  "waiting-list": "from the waiting list",
};

function seat({ place, period, placedBy }: Got): string {
  const session = period === null ? place : `${place} in ${period}`;
  return placedBy === null ? session : `${session} (${MARKS[placedBy] ?? placedBy})`;
}

function ApplicantRow({
  applicant: { name, got, emptyPeriods, letter },
}: {
  applicant: Applicant;
}) {
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>
        {got.map(seat).join(", ")}
        {got.length === 0 && <span class="none">No place</span>}
        {emptyPeriods.length > 0 && (
          <span class="none">, nothing in {emptyPeriods.join(" and ")}</span>
        )}
      </td>
      <td>{letter}</td>
    </tr>
  );
}

/** Those without a place come first, and then those with an empty period. */
function urgency({ got, emptyPeriods }: Applicant): number {
  return got.length === 0 ? 2 : Math.sign(emptyPeriods.length);
}

function Allocation({ applicants }: { applicants: Applicant[] }) {
  const unplacedFirst = applicants.toSorted((a, b) => urgency(b) - urgency(a));
  const textOf = ({ name, got }: Applicant) => [name, ...got.map(({ place }) => place)].join("\n");
  const draw = (found: [number, Applicant][]) => (
    <Scrolling id="allocation" name="Who goes where">
      <table>
        <HeadRow titles={["Applicant", "Place", "What they are told"]} />
        <tbody>
          {found.map(([, applicant]) => (
            <ApplicantRow key={applicant.name} applicant={applicant} />
          ))}
        </tbody>
      </table>
    </Scrolling>
  );
  return (
    <Searchable
      id="find-applicant"
      label="Find an applicant or a place"
      all={unplacedFirst}
      textOf={textOf}
      draw={draw}
    />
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
  const rules = app.isAnnounced ? null : decided.rules;
  return (
    <>
      {app.isReady ? (
        <Heading title={headline(decided)}>
          {lead(decided, rules?.planRemarks.length === 0)}
        </Heading>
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
      {rules ? (
        <RuleCards app={app} decided={decided} rules={rules} />
      ) : (
        <Announced app={app} decided={decided} />
      )}
      <section>
        <h2>Who goes where</h2>
        <Allocation applicants={decided.applicants} />
      </section>
      <Round app={app} decided={decided} rules={rules} />
      {rules && (
        <Fold
          id="figures"
          title={rules.figures.length === 1 ? "Charts" : "Charts of the rules side by side"}
        >
          <Charts html={rules.charts} />
        </Fold>
      )}
    </>
  );
}

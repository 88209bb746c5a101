// Step 4: the files to keep.

import { ANNOUNCED_FILE } from "../announcement";
import type { App } from "../app";
import { Button, Heading } from "../controls";
import { PASTED } from "../intake";
import { Problems } from "../problems";
import type { Kind } from "../protocol";
import { JOB_FILE, save, saveJob } from "../saved-job";
import { headline } from "./decide";

const OFFERS: readonly { kind: Kind; file: string; title: string; about: string }[] = [
  {
    kind: "changes",
    file: "changes.csv",
    title: "The changes",
    about: "A message for each person whose seats have changed since the announcement.",
  },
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
    kind: "odds",
    file: "odds.xlsx",
    title: "The odds",
    about: "Each applicant’s chance of each place, estimated from 200 other lotteries.",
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

interface OfferProps {
  title: string;
  about: string;
  file: string;
  onClick: () => void;
  isMain?: boolean;
}

function Offer({ title, about, file, onClick, isMain }: OfferProps) {
  return (
    <li>
      <div>
        <h2>
          {title}
          <small>{file}</small>
        </h2>
        <p class="aside">{about}</p>
      </div>
      <Button
        id={`get-${file}`}
        class={isMain ? "primary" : undefined}
        aria-label={`Download ${file}`}
        onClick={onClick}
      >
        Download
      </Button>
    </li>
  );
}

export function TakeAway({ app }: { app: App }) {
  const make = (kind: Kind, file: string) =>
    void app.work("Writing", async () => {
      if (kind !== "odds") await app.announce();
      save(file, await app.engine.ask("download", { job: app.job, kind }));
    });
  const saveTheJob = () =>
    void app.work("Writing", async () => {
      await app.announce();
      saveJob(app);
    });
  const rule = app.decided?.rules?.chosen;
  const lacking: Kind[] = rule ? ["changes"] : ["report", "certificate"];
  const rules = app.decided?.rules;
  if (!rules?.hasTies || rules.ties === "listed") lacking.push("odds");
  const announced = app.engine.files.get(ANNOUNCED_FILE);
  const pasted = [...app.engine.files].filter(([name]) => name.startsWith(PASTED));
  return (
    <>
      <Heading title="Take it with you">
        {app.decided && `${headline(app.decided)}${rule ? `, under the rule “${rule}”` : ""}. `}
        What you download counts as announced: after a withdrawal, everyone else keeps their seats.
        This page keeps nothing once you close it.
      </Heading>
      <Problems app={app} />
      <ul class="offers">
        {OFFERS.filter(({ kind }) => !lacking.includes(kind)).map(({ kind, ...offer }) => (
          <Offer
            key={kind}
            {...offer}
            isMain={kind === "workbook"}
            onClick={() => make(kind, offer.file)}
          />
        ))}
        <Offer
          title="The whole job"
          about="Your tables, your settings and what is announced. Drop it on this page to go on another day."
          file={JOB_FILE}
          onClick={saveTheJob}
        />
        {announced && (
          <Offer
            title="The earlier announcement"
            about="The options need this workbook too."
            file={ANNOUNCED_FILE}
            onClick={() => save(ANNOUNCED_FILE, announced)}
          />
        )}
        {pasted.map(([name, bytes]) => (
          <Offer
            key={name}
            title="Your pasted cells"
            about="The options need this table too."
            file={name}
            onClick={() => save(name, bytes)}
          />
        ))}
      </ul>
    </>
  );
}

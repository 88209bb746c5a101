// The step at hand, with the ways to the others.

import type { FunctionComponent } from "preact";

import { type App, type Step, STEPS } from "./app";
import { Button } from "./controls";
import type { Direction } from "./history";
import { startAgain } from "./intake";
import { saveJob } from "./saved-job";
import { Check } from "./steps/check";
import { Decide } from "./steps/decide";
import { Files } from "./steps/files";
import { TakeAway } from "./steps/take-away";

interface Props {
  app: App;
}

/** `way` is the text of the button that leads there. */
export const PAGES: Record<Step, { name: string; way: string; View: FunctionComponent<Props> }> = {
  files: { name: "Files", way: "", View: Files },
  check: { name: "Check", way: "Check the tables", View: Check },
  decide: { name: "Decide", way: "Looks right: allocate", View: Decide },
  "take-away": { name: "Take away", way: "Use this allocation", View: TakeAway },
};

export function Stepper({ app }: Props) {
  const here = STEPS.indexOf(app.step);
  const furthest = app.isReady ? here + 1 : here;
  return (
    <ol>
      {STEPS.map((step, at) => (
        <li key={step}>
          <Button
            id={`to-${step}`}
            disabled={at > furthest}
            aria-current={at === here ? "step" : undefined}
            onClick={() => app.go(step)}
          >
            {PAGES[step].name}
          </Button>
        </li>
      ))}
    </ol>
  );
}

export function JobButtons({ app }: Props) {
  if (app.entries.length === 0) return null;
  return (
    <>
      <Button id="save-job" class="quiet" onClick={() => saveJob(app)}>
        Save this job
      </Button>
      <Button id="start-again" class="quiet" onClick={() => startAgain(app)}>
        Start again
      </Button>
    </>
  );
}

function HistoryButton({ app, direction, verb }: Props & { direction: Direction; verb: string }) {
  const change = app.nextInHistory(direction);
  if (change === undefined) return null;
  return (
    <Button id={direction} class="quiet history" onClick={() => app.walkHistory(direction)}>
      {verb} {change}
    </Button>
  );
}

function Onward({ app }: Props) {
  const here = STEPS.indexOf(app.step);
  const [back, next] = [STEPS[here - 1], STEPS[here + 1]];
  const hasHistory = (app.nextInHistory("undo") ?? app.nextInHistory("redo")) !== undefined;
  if (!back && app.entries.length === 0 && !hasHistory) return null;
  return (
    <div class={next ? "onward sticks" : "onward"}>
      {back && (
        <Button id="back" class="quiet" onClick={() => app.go(back)}>
          Back
        </Button>
      )}
      {next && <HistoryButton app={app} direction="undo" verb="Undo" />}
      {next && <HistoryButton app={app} direction="redo" verb="Redo" />}
      {next && (
        <Button id="next" class="primary" disabled={!app.isReady} onClick={() => app.go(next)}>
          {PAGES[next].way}
        </Button>
      )}
    </div>
  );
}

export function CurrentStep({ app }: Props) {
  const { View } = PAGES[app.step];
  return (
    <>
      <View app={app} />
      <Onward app={app} />
    </>
  );
}

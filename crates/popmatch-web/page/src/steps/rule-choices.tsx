// The controls that only a rule has a use for: its aims, the ties, the lottery and closing.

import type { App } from "../app";
import { Checkbox, type Options, SelectField, SettingField, WHOLE_NUMBER } from "../controls";
import type { Decided, Rules } from "../protocol";

const TIES: Options = [
  ["keep", "Keep them: often places more"],
  ["lottery", "Break them by lottery"],
  ["listed", "Break them in the order of the file"],
];

/** The aims that follow the most pairs, and any even sharing. */
const AIMS: Options = [
  ["ranks", "The best average choice"],
  ["greedy", "The most first choices"],
  ["generous", "The fewest last choices"],
  ["ranks,even-right", "The best average, then even groups"],
  ["even-right", "Even groups"],
];

interface Props {
  app: App;
  decided: Decided;
  rules: Rules;
}

function Aims({ app, decided: { takesSeveral }, rules: { aims, hasWeights } }: Props) {
  const options: Options = hasWeights
    ? [["weights,ranks", "The highest total score"], ...AIMS]
    : AIMS;
  const isEven = aims.includes("even-left");
  const rest = aims.replace(/^size,(even-left,)?/, "").replace(/^weights$/, "weights,ranks");
  const set = (even: boolean, last: string) =>
    app.set("aims", `size,${even ? "even-left," : ""}${last}`);
  return (
    <>
      {takesSeveral && (
        <Checkbox id="even" checked={isEven} onChange={(even) => set(even, rest)}>
          Share the seats evenly
        </Checkbox>
      )}
      <SelectField
        id="aims"
        label={
          takesSeveral
            ? "After filling the most seats, look for"
            : "After placing the most, look for"
        }
        options={options}
        value={rest}
        onChange={(last) => set(isEven, last)}
      />
    </>
  );
}

/** The lottery's text. A job that was saved with a number has that, until it is cleared. */
function Lottery({ app, rules: { ties, draw } }: Props) {
  if (draw === null) {
    return (
      <SettingField
        id="seed"
        label={app.label("seed")}
        {...WHOLE_NUMBER}
        value={app.value("seed") ?? ""}
        onCommit={(seed) => app.set("seed", seed)}
      />
    );
  }
  // The ties are set too, so that they stay as the list beside this field shows them.
  const redraw = (text: string) => {
    const drawn = text.trim() === "" ? [] : [{ key: "draw", value: text.trim() }];
    app.add([{ key: "ties", value: ties }, ...drawn], (old) => old.key === "draw");
  };
  return (
    <SettingField key="draw" id="draw" label={app.label("draw")} value={draw} onCommit={redraw} />
  );
}

export function RuleChoices({ app, decided, rules }: Props) {
  const { ties } = rules;
  const fills = app.value("fill") !== undefined;
  const closes = app.value("close-below-minimum") !== undefined;
  // Filling uses the lottery even where no list has a tie.
  const hasLottery = rules.hasTies || fills;
  return (
    <>
      {rules.chosen === "best" && <Aims app={app} decided={decided} rules={rules} />}
      {hasLottery && (
        <SelectField
          id="ties"
          label={app.label("ties")}
          options={TIES}
          value={ties}
          onChange={(value) => app.set("ties", value)}
        />
      )}
      {hasLottery && ties !== "listed" && <Lottery app={app} decided={decided} rules={rules} />}
      {(decided.places.some(({ minimum }) => minimum > 0) || closes) && (
        <Checkbox
          id="close"
          checked={closes}
          onChange={(isOn) => app.toggle("close-below-minimum", isOn)}
        >
          {app.label("close-below-minimum")}
        </Checkbox>
      )}
      {rules.planRemarks.length > 0 && (
        <SettingField
          id="time-limit"
          label={app.label("time-limit")}
          {...WHOLE_NUMBER}
          value={app.value("time-limit") ?? ""}
          onCommit={(seconds) => app.set("time-limit", seconds)}
        />
      )}
    </>
  );
}

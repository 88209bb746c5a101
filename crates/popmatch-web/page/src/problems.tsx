// Problems with their remedies, and the list of what the user has set.

import type { ComponentChildren } from "preact";

import type { App } from "./app";
import { Button, Form, FormInput } from "./controls";
import type { Problem, PageSetting } from "./protocol";

export function whereIs(problem: Problem): string {
  return [problem.file, problem.place].filter(Boolean).join(", ");
}

/** Asks which rank or score each word stands for. */
function WordForm({ app, words }: { app: App; words: string[] }) {
  const meaning = (word: string, number: string): PageSetting =>
    number === ""
      ? { key: "unacceptable", value: word }
      : { key: "value", value: `${word}=${number}` };
  return (
    <>
      <p class="aside">
        Or give each word its number. If these are ranks, 1 is best. A blank means “not this one”.
      </p>
      <Form
        id="word-add"
        action="Use these numbers"
        onSubmit={(valueOf) =>
          app.add(words.map((word, at) => meaning(word, valueOf(`word-${at}`))))
        }
      >
        {words.map((word, at) => (
          <FormInput
            key={word}
            id={`word-${at}`}
            label={`“${word}” stands for`}
            type="number"
            step="any"
          />
        ))}
      </Form>
    </>
  );
}

/** A button for each setting that has a name or a heading which the tables lack. */
function Stale({ app, missing }: { app: App; missing: string }) {
  const hasIt = ({ value }: PageSetting) =>
    `=${value}=`
      .split(missing)
      .some((before, at, parts) => /[=:,]$/.test(before) && /^[=:,@]/.test(parts[at + 1] ?? ""));
  return app.settings.filter(hasIt).map((said, at) => (
    <Button
      key={app.caption(said)}
      id={`drop-${at}`}
      onClick={() => app.add([], (old) => old === said)}
    >
      Drop the setting “{app.caption(said)}”
    </Button>
  ));
}

interface CardProps {
  app: App;
  problem: Problem;
  id: string;
  look: "problem" | "warning";
  /** More buttons, after the remedies. */
  children?: ComponentChildren;
}

function Card({ app, problem, id, look, children }: CardProps) {
  const remedies = problem.buttons.map(({ text, preview, settings }, at) => (
    <Button key={text} id={`${id}-${at}`} onClick={() => app.add(settings)}>
      {text}
      {preview !== null && <span class="aside preview">{preview}</span>}
    </Button>
  ));
  return (
    <div id={id} class={look} tabIndex={-1}>
      {whereIs(problem) && <strong>{whereIs(problem)}</strong>}
      <p>{problem.text}</p>
      <div class="row">
        {remedies}
        {problem.missing !== null && <Stale app={app} missing={problem.missing} />}
        {children}
      </div>
      {problem.words.length > 0 && <WordForm app={app} words={problem.words} />}
    </div>
  );
}

export function Problems({ app }: { app: App }) {
  return app.problems.map((problem, at) => (
    <Card key={problem.text} app={app} problem={problem} id={`problem-${at}`} look="problem">
      {app.step === "decide" && app.canRestore && (
        <Button id={`undo-${at}`} class="quiet" onClick={() => app.restore()}>
          Go back to what worked
        </Button>
      )}
      {app.step === "check" && (
        <Button id={`undo-${at}`} class="quiet" onClick={() => app.go("files")}>
          Check what each table holds
        </Button>
      )}
    </Card>
  ));
}

export function Warnings({ app, all }: { app: App; all: Problem[] }) {
  return all.map((warning, at) => (
    <Card key={warning.text} app={app} problem={warning} id={`warning-${at}`} look="warning" />
  ));
}

/** The settings with these keys, each with a button that takes it back. */
export function SettingList({ app, keys }: { app: App; keys: readonly string[] }) {
  const item = (said: PageSetting, at: number) => {
    const text = app.caption(said);
    return (
      <li key={text}>
        <span>{text}</span>
        <Button
          id={`remove-${said.key}-${at}`}
          class="quiet"
          aria-label={`Remove ${text}`}
          onClick={() => app.remove(said)}
        >
          Remove
        </Button>
      </li>
    );
  };
  const listed = app.settings.filter(({ key }) => keys.includes(key));
  return listed.length > 0 && <ul class="settings">{listed.map(item)}</ul>;
}

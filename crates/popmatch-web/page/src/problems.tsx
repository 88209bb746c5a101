// Problems with their remedies, and the list of what the user has set.

import type { ComponentChildren } from "preact";

import type { App } from "./app";
import { Button, Form, FormInput } from "./controls";
import type { Problem, PageSetting } from "./protocol";

export function whereIs(problem: Problem): string {
  return [problem.file, problem.place].filter(Boolean).join(", ");
}

/** Asks which rank or score a word stands for. */
function WordForm({ app, word }: { app: App; word: string }) {
  return (
    <>
      <Form
        id="word-add"
        action="Use this number"
        onSubmit={(valueOf) =>
          app.add([{ key: "value", value: `${word}=${valueOf("word-number")}` }])
        }
      >
        <FormInput
          id="word-number"
          label={`“${word}” stands for`}
          type="number"
          step="any"
          required
        />
      </Form>
      <p class="aside">Give the best word 1, the next 2 and so on, if these are ranks.</p>
      <Button id="word-refuse" onClick={() => app.add([{ key: "unacceptable", value: word }])}>
        “{word}” means “not this one”
      </Button>
    </>
  );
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
      {problem.word !== null && <WordForm app={app} word={problem.word} />}
      <div class="row">
        {problem.word === null && remedies}
        {children}
      </div>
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

// The controls that several steps use.

import type {
  ButtonHTMLAttributes,
  ComponentChildren,
  InputHTMLAttributes,
  TargetedSubmitEvent,
} from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Each option as its value and its text. */
export type Options = readonly (readonly [string, string])[];

interface Parent {
  children: ComponentChildren;
}

export function Heading({ title, children }: Parent & { title: string }) {
  return (
    <>
      <h1 id="title" tabIndex={-1}>
        {title}
      </h1>
      <p class="lead">{children}</p>
    </>
  );
}

export function Button(attributes: ButtonHTMLAttributes<HTMLButtonElement>) {
  return <button type="button" {...attributes} />;
}

interface SelectProps {
  id: string;
  options: Options;
  value: string;
  onChange: (value: string) => void;
  "aria-label"?: string;
}

export function Select({ options, onChange, ...attributes }: SelectProps) {
  return (
    <select {...attributes} onChange={(event) => onChange(event.currentTarget.value)}>
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export const WHOLE_NUMBER = { type: "number", min: 0, step: 1, inputMode: "numeric" } as const;

type SettingInputProps = Partial<typeof WHOLE_NUMBER> & {
  id: string;
  value: string;
  /** Hears of a valid value, once the user has left the field or pressed Enter. */
  onCommit: (value: string) => void;
  placeholder?: string;
  "aria-label"?: string;
};

/**
 * A field that shows a setting. The engine's answers arrive while people go on typing, so the field
 * takes a new value only when it holds no unfinished input.
 */
export function SettingInput({ value, onCommit, ...attributes }: SettingInputProps) {
  const input = useRef<HTMLInputElement>(null);
  const isUnfinished = useRef(false);
  useLayoutEffect(() => {
    // Setting an equal value would drop the selection, which the next key should replace.
    if (input.current && !isUnfinished.current && input.current.value !== value)
      input.current.value = value;
  });
  return (
    <input
      {...(attributes as InputHTMLAttributes<HTMLInputElement>)}
      ref={input}
      autocomplete="off"
      onInput={() => (isUnfinished.current = true)}
      onBlur={() => (isUnfinished.current = false)}
      onChange={({ currentTarget }) => {
        isUnfinished.current = false;
        if (currentTarget.reportValidity()) onCommit(currentTarget.value);
      }}
    />
  );
}

interface CheckboxProps extends Parent {
  id: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ id, checked, onChange, children }: CheckboxProps) {
  return (
    <label class="tick">
      <input
        id={id}
        type="checkbox"
        checked={checked}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {children}
    </label>
  );
}

/** A label above the control with this id. */
export function Field({ id, label, children }: Parent & { id: string; label: string }) {
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children}
    </div>
  );
}

export function SelectField({ label, ...select }: SelectProps & { label: string }) {
  return (
    <Field id={select.id} label={label}>
      <Select {...select} />
    </Field>
  );
}

export function SettingField({ label, ...input }: SettingInputProps & { label: string }) {
  return (
    <Field id={input.id} label={label}>
      <SettingInput {...input} />
    </Field>
  );
}

interface FormProps extends Parent {
  id: string;
  action: string;
  /** `valueOf` gives what the control with an id holds. */
  onSubmit: (valueOf: (id: string) => string) => void;
}

/** Fields in a row, with the button that applies them and then clears them. */
export function Form({ id, action, onSubmit, children }: FormProps) {
  const submit = (event: TargetedSubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = event.currentTarget;
    onSubmit((id) => (form.elements.namedItem(id) as HTMLInputElement).value);
    form.reset();
  };
  return (
    <form class="row" onSubmit={submit}>
      {children}
      <button id={id}>{action}</button>
    </form>
  );
}

/** A field of a form, which the form reads when it is sent. */
export function FormInput({
  label,
  ...input
}: InputHTMLAttributes<HTMLInputElement> & { id: string; label: string }) {
  return (
    <Field id={input.id} label={label}>
      <input {...input} />
    </Field>
  );
}

interface FormSelectProps {
  id: string;
  label: string;
  options: Options;
  /** The option that it starts with, if that is not the first. */
  initial?: string;
  required?: boolean;
  onChange?: (value: string) => void;
}

export function FormSelect({ id, label, options, initial, required, onChange }: FormSelectProps) {
  return (
    <Field id={id} label={label}>
      <select
        id={id}
        required={required}
        onChange={(event) => onChange?.(event.currentTarget.value)}
      >
        {options.map(([value, text]) => (
          // Resetting the form goes by this property, which Preact's types lack.
          <option key={value} value={value} {...{ defaultSelected: value === initial }}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Fold({ id, title, children }: Parent & { id: string; title: string }) {
  return (
    <details id={id}>
      <summary id={`${id}-title`}>{title}</summary>
      <div>{children}</div>
    </details>
  );
}

/** Holds a table that may be larger than the window, and scrolls by keyboard too. */
export function Scrolling({ id, name, children }: Parent & { id: string; name: string }) {
  return (
    <div id={id} class="scrolls" role="region" tabIndex={0} aria-label={name}>
      {children}
    </div>
  );
}

export function HeadRow({ titles }: { titles: string[] }) {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th key={title} scope="col">
            {title}
          </th>
        ))}
      </tr>
    </thead>
  );
}

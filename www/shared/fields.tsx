// Labelled controls, each bound to a field of a document.

import type { ComponentChildren } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import { type Binding, items, set, update } from "./binding.ts";
import type { Codec } from "./codecs.ts";
import { isInvitation, ScreenNotices } from "./notices.tsx";
import { type Options, Radios } from "./radios.tsx";

interface Labelled {
  label: string;
  hint?: string;
  /** For a control in a table, whose headings already say what it is. */
  bare?: boolean;
}

interface Attributes {
  id: string;
  "aria-label": string | undefined;
  "data-field": string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

/** Label, hint, control and error. */
function Frame({
  label,
  hint,
  bare,
  field,
  problem,
  wide,
  children,
}: Labelled & {
  field: string;
  problem?: string;
  wide?: boolean;
  children(attributes: Attributes): ComponentChildren;
}) {
  const id = useId();
  const notice = useContext(ScreenNotices).findLast(
    (own) => own.place.field === field && own.level !== "info" && field !== "" && !isInvitation(own),
  );
  const message = problem ?? notice?.message;
  const isError = problem !== undefined || notice?.level === "error";
  return (
    <div class={`field${wide ? " wide" : ""}${problem ? " untaken" : ""}`}>
      {!bare && <label for={id}>{label}</label>}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
      {children({
        id,
        "aria-label": bare ? label : undefined,
        "data-field": field,
        "aria-invalid": isError,
        "aria-describedby": [hint && `${id}-hint`, message && `${id}-problem`].filter(Boolean).join(" "),
      })}
      {message && (
        <small id={`${id}-problem`} class={isError ? "problem" : undefined} role={problem ? "alert" : undefined}>
          {message}
        </small>
      )}
    </div>
  );
}

interface FieldProps<T> extends Labelled {
  of: Binding<T>;
  as: Codec<T>;
  placeholder?: string;
  wide?: boolean;
}

export function Field<T>({ of, as: codec, placeholder, ...frame }: FieldProps<T>) {
  // What was typed stays as typed, until the value is changed from elsewhere.
  const [draft, setDraft] = useState<{ text: string; value: string }>();
  const current = codec.format(of.value);
  const shown = draft?.value === current ? draft.text : current;
  function type(text: string) {
    const value = codec.parse(text);
    setDraft({ text, value: value === undefined ? current : codec.format(value) });
    if (value !== undefined) set(of, value);
  }
  const problem =
    shown !== current && codec.parse(shown) === undefined
      ? `Enter ${codec.expected}. Until then the results use ${current || "a blank"}.`
      : undefined;
  return (
    <Frame {...frame} field={of.field} problem={problem}>
      {(attributes) => (
        <span class={codec.keypad || codec.after ? "affixed figures" : "affixed"}>
          {codec.before}
          <input
            {...attributes}
            value={shown}
            placeholder={placeholder}
            inputMode={codec.keypad}
            autocomplete="off"
            onInput={({ currentTarget }) => type(currentTarget.value)}
          />
          {codec.after}
        </span>
      )}
    </Frame>
  );
}

/** A formula. While the field is empty it shows `standing`, the terms in force. */
export function TermsField({ of, standing = "", ...frame }: Labelled & { of: Binding<string>; standing?: string }) {
  const [emptied, setEmptied] = useState(false);
  const shown = of.value || (emptied ? "" : standing);
  function type(value: string) {
    setEmptied(value === "");
    set(of, value);
  }
  return (
    <Frame {...frame} field={of.field} wide>
      {(attributes) => (
        <textarea
          {...attributes}
          class="terms"
          rows={Math.min(12, shown.split("\n").length + 1)}
          value={shown}
          placeholder={standing}
          spellcheck={false}
          autocapitalize="off"
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      )}
    </Frame>
  );
}

export function DateField({ of, ...frame }: Labelled & { of: Binding<string> }) {
  const [draft, setDraft] = useState<{ text: string; over: string }>();
  const unfinished = draft?.over === of.value ? draft.text : undefined;
  function type(text: string) {
    const isDate = /^(1[89]|2[0-2])\d\d-/.test(text);
    setDraft(isDate ? undefined : { text, over: of.value });
    if (isDate) set(of, text);
  }
  return (
    <Frame {...frame} field={of.field} problem={unfinished === undefined ? undefined : "Enter a whole date."}>
      {(attributes) => (
        <input
          {...attributes}
          type="date"
          value={unfinished ?? of.value}
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      )}
    </Frame>
  );
}

export function Select<T>({ of, options, ...frame }: Labelled & { of: Binding<T>; options: Options<T> }) {
  const known = options.findIndex(([value]) => JSON.stringify(value) === JSON.stringify(of.value));
  return (
    <Frame {...frame} field={of.field}>
      {(attributes) => (
        <select
          {...attributes}
          value={known}
          onChange={({ currentTarget }) => set(of, (options[Number(currentTarget.value)] ?? [of.value])[0])}
        >
          {known < 0 && <option value={-1}>{typeof of.value === "string" && of.value ? of.value : "Choose…"}</option>}
          {options.map(([, text], index) => (
            <option key={text} value={index}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Frame>
  );
}

export function asOptions(labels: readonly string[]): Options<string> {
  return labels.map((label) => [label, label]);
}

export function Choose<T>({ of, ...rest }: { label: string; of: Binding<T>; options: Options<T> }) {
  return <Radios {...rest} value={of.value} onChange={(value) => set(of, value)} />;
}

export function Check({ label, of }: { label: string; of: Binding<boolean> }) {
  return (
    <label class="check">
      <input
        type="checkbox"
        data-field={of.field}
        checked={of.value}
        onChange={({ currentTarget }) => set(of, currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface ListProps<T> {
  label: string;
  hint?: string;
  of: Binding<T[]>;
  /** What one item is called, in "Add a …". */
  noun: string;
  fresh(): T;
  children(item: Binding<T>, index: number): ComponentChildren;
}

/** Any number of items, each a row of controls. */
export function List<T>({ label, hint, of, noun, fresh, children }: ListProps<T>) {
  const notice = useContext(ScreenNotices).findLast(
    (own) => own.place.field === of.field && own.level !== "info" && !isInvitation(own),
  );
  return (
    <fieldset class="list" data-field={of.field} tabIndex={-1}>
      <legend>{label}</legend>
      {hint && <p class="hint">{hint}</p>}
      {notice && <p class="problem">{notice.message}</p>}
      {items(of).map((item, index) => (
        <div class="row item" key={item.field}>
          {children(item, index)}
          <button
            type="button"
            class="quiet"
            aria-label={`Remove ${noun} ${index + 1}`}
            onClick={() => update(of, (all) => all.filter((_, i) => i !== index))}
          >
            Remove
          </button>
        </div>
      ))}
      <button type="button" onClick={() => update(of, (all) => [...all, fresh()])}>
        Add {/^[aeiou]/.test(noun) ? "an" : "a"} {noun}
      </button>
    </fieldset>
  );
}

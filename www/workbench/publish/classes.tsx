// Each class as the public will find it.

import { useState } from "preact/hooks";
import type { Class, Listed } from "../../generated/types.js";
import { at, type Binding, entry, fields, local, set, update } from "../../shared/binding.ts";
import { exactPercentage, optional, several, text } from "../../shared/codecs.ts";
import { Field } from "../../shared/fields.tsx";
import { classTitle } from "../../shared/words.ts";
import { LabelField } from "../label-field.tsx";
import type { StepProps } from "../open-study.ts";
import { PastedList, valuesOf } from "./pasted-list.tsx";

const QUESTIONS = [
  ["kind", "What it is", "Ute or van"],
  ["purpose", "Its use", "Farm work"],
  ["weight", "Its weight", "Up to 4.5 tonnes"],
  ["place", "Where it is kept", "Adelaide"],
] as const;

const unnamed = (label: string): Class => ({
  class: label,
  name: "",
  words: [],
  guide: { kind: "", purpose: "", weight: "", place: "" },
  note: "",
});

function changed(all: Class[], label: string, change: (old: Class) => Class): Class[] {
  return (all.some((item) => item.class === label) ? all : [...all, unnamed(label)]).map((item) =>
    item.class === label ? change(item) : item,
  );
}

/** Adds a list's classes, and takes any names that it gives. */
function withListed(all: Class[], list: Listed[]): Class[] {
  const byLabel = new Map(all.map((item) => [item.class, item]));
  for (const { class: label, name } of list) {
    const item = byLabel.get(label) ?? unnamed(label);
    byLabel.set(label, { ...item, name: name || item.name });
  }
  return [...byLabel.values()];
}

export function Classes({ study, labels }: StepProps & { labels: string[] }) {
  const [classes, picked] = [at(study, "classes"), local(useState(""))];
  const label = labels.includes(picked.value) ? picked.value : labels[0];
  const own = (label: string): Binding<Class> => ({
    value: classes.value.find((item) => item.class === label) ?? unnamed(label),
    field: `classes.${label}`,
    update: (change, field) => classes.update((all) => changed(all, label, change), field),
  });
  const use = (list: Listed[]) =>
    update(study, (old) => ({
      ...old,
      adopted: valuesOf(list),
      classes: withListed(old.classes, list),
      pricing: { ...old.pricing, basis: "adopted" as const },
    }));
  const added = local(useState(""));
  function add() {
    update(classes, (all) => changed(all, added.value.trim(), (same) => same));
    set(picked, added.value.trim());
    set(added, "");
  }
  const item = label === undefined ? undefined : fields(own(label));
  return (
    <>
      <PastedList
        label="A list of relativities"
        hint="Columns for class and relativity, and optionally name. It replaces the adopted relativities, and needs no fit."
        figures="relativity"
        onUse={use}
      />
      <div class="row">
        <Field label="Or add one class, by its label" of={added} as={text} />
        <button type="button" disabled={!added.value.trim()} onClick={add}>
          Add the class
        </button>
      </div>
      {label !== undefined && item && (
        <>
          <LabelField
            label="Class to describe"
            of={{ ...picked, value: label }}
            labels={labels}
            titled={(other) => classTitle(other, own(other).value.name)}
          />
          <div key={label} class="item">
            <div class="row">
              <Field label="Plain name" of={item.name} as={text} />
              <Field
                label="Adopted relativity"
                of={entry(at(study, "adopted"), label)}
                as={optional(exactPercentage)}
              />
              <Field label="Reason for it" of={entry(at(study, "reasons"), label)} as={optional(text)} />
            </div>
            <Field
              label="Search words"
              hint="What people call it, parted by commas, the commonest first."
              of={item.words}
              as={several(text)}
              wide
            />
            <fieldset class="row">
              <legend>The answers that lead to it</legend>
              {QUESTIONS.map(([topic, title, example]) => (
                <Field key={topic} label={title} of={at(item.guide, topic)} as={text} placeholder={example} />
              ))}
            </fieldset>
            <Field label="Note shown with its price" of={item.note} as={text} wide />
          </div>
        </>
      )}
    </>
  );
}

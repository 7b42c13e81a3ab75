import { untracked, useComputed } from "@preact/signals";
import { at, entry } from "../../shared/binding.ts";
import { exactPercentage, optional } from "../../shared/codecs.ts";
import { Field } from "../../shared/fields.tsx";
import { classTitle } from "../../shared/words.ts";
import { bind, study } from "../open-study.ts";

/** Follows its own value in the open study, so that typing in one class does not draw every other again. Key it by class. */
export function Adopted({ label, hint }: { label: string; hint?: string }) {
  const own = () => study.value && entry(at(bind(study.value), "adopted"), label);
  const value = useComputed(() => own()?.value ?? null).value;
  const binding = untracked(own);
  return binding ? (
    <Field
      bare
      label={`Adopted relativity of ${classTitle(label)}`}
      hint={hint}
      of={{ ...binding, value }}
      as={optional(exactPercentage)}
    />
  ) : null;
}

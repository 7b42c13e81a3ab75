import type { Model, Relativities } from "../../generated/types.js";
import { at, type Binding, update } from "../../shared/binding.ts";
import { TermsField } from "../../shared/fields.tsx";
import { Radios } from "../../shared/radios.tsx";
import { TermsHelp } from "../terms-help.tsx";

export const MEASURES = [
  ["frequency", "Frequency"],
  ["size", "Size"],
] as const;

export function MeasureChoice(props: { value: "frequency" | "size"; onChange(value: "frequency" | "size"): void }) {
  return <Radios label="Measure" options={MEASURES} {...props} />;
}

export function Terms({ model, standing }: { model: Binding<Model>; standing?: Relativities }) {
  const { frequency, size } = model.value;
  const reset = () =>
    update(model, (old) => ({ ...old, frequency: { ...old.frequency, terms: "" }, size: { ...old.size, terms: "" } }));
  return (
    <>
      <div class="pair">
        {MEASURES.map(([measure, title]) => (
          <TermsField
            key={measure}
            label={`${title} terms`}
            of={at(at(model, measure), "terms")}
            standing={standing?.[`${measure}_terms`]}
          />
        ))}
      </div>
      {(frequency.terms || size.terms) && (
        <div class="row">
          <button type="button" onClick={reset}>
            Use the default terms
          </button>
        </div>
      )}
      <TermsHelp
        example="is(class, 3):ramp(period, 1995/96, 2005/06)"
        columns="class, period, any other rating factor, and scheme, the whole scheme’s frequency in the period"
      />
    </>
  );
}

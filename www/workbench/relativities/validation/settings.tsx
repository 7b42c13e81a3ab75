// The choices of a validation. They are not part of the study.

import type { Draft, Measure, Rival, Study, ValidationPlan } from "../../../generated/types.js";
import { type Binding, fields, set } from "../../../shared/binding.ts";
import { percentage, whole } from "../../../shared/codecs.ts";
import { Check, Choose, Field, Select, TermsField } from "../../../shared/fields.tsx";
import { fitOnly } from "../../open-study.ts";
import { otherStudies, otherStudy } from "../../other-studies.ts";
import { MeasureChoice } from "../terms.tsx";

/** Each way of holding out keeps its own figure, so that changing between them loses nothing. */
export interface Settings {
  measure: Measure;
  way: "sample" | "folds" | "periods";
  sample: number;
  folds: number;
  periods: number;
  seed: number;
  suggest: boolean;
  /** `plain`, `terms`, or the key of another study. */
  against: string;
  terms: Record<Measure, string>;
  by: string;
}

export function usualSettings(periods: number): Settings {
  return {
    measure: "frequency",
    way: "sample",
    sample: 0.2,
    folds: 5,
    periods: Math.max(1, Math.min(5, Math.floor(periods / 2))),
    seed: 1,
    suggest: false,
    against: "plain",
    terms: { frequency: "", size: "" },
    by: "class",
  };
}

async function rival({ against, terms, measure }: Settings): Promise<Rival> {
  if (against === "plain") return against;
  if (against === "terms") return { terms: terms[measure] };
  const { name, model, adopted, adopted_factors = {} } = await otherStudy(against);
  return { study: { name, model, adopted, adopted_factors } };
}

/** The arguments of the engine's `validate`. Suggestions start from the default terms, which have seen no data. */
export async function question(study: Study, settings: Settings): Promise<[Draft<Study>, ValidationPlan]> {
  const { measure, way, sample, folds, periods, seed, suggest, by } = settings;
  const afresh = { ...study.model, [measure]: { ...study.model[measure], terms: "", fade: 1, window: null } };
  const hold_out = { sample: { sample }, folds: { folds }, periods: { periods } }[way];
  return [
    fitOnly(suggest ? { ...study, model: afresh } : study),
    { measure, hold_out, seed, suggest, against: await rival(settings), by },
  ];
}

interface Props {
  of: Binding<Settings>;
  hasPeriods: boolean;
  hasCost: boolean;
}

export function SettingsForm({ of, hasPeriods, hasCost }: Props) {
  const own = fields(of);
  const { measure, way, against } = of.value;
  const amount = { ...own[way], field: "validation.hold_out" };
  const ways = [
    ["sample", "A sample"],
    ["folds", "Folds"],
    ["periods", "Later periods"],
  ] as const;
  return (
    <>
      <div class="row">
        {(hasCost || measure === "size") && (
          <MeasureChoice value={measure} onChange={(value) => set(own.measure, value)} />
        )}
        <Choose label="Hold out" of={own.way} options={hasPeriods || way === "periods" ? ways : ways.slice(0, 2)} />
        <Field
          key={way}
          label={{ sample: "Share held out", folds: "Number of folds", periods: "Periods held out" }[way]}
          of={amount}
          as={way === "sample" ? percentage : whole}
        />
        {way !== "periods" && <Field label="Seed" of={own.seed} as={whole} />}
      </div>
      <div class="row">
        <Select
          label="Set against"
          of={against === "terms" ? { ...own.against, field: "" } : own.against}
          options={[["plain", "The plain GLM"], ["terms", "Other terms"], ...otherStudies()]}
        />
        <Check label="Suggest afresh on each training set" of={own.suggest} />
      </div>
      {against === "terms" && (
        <TermsField
          key={measure}
          label="Other terms"
          hint="Blank for every factor and the period."
          of={{ ...fields(own.terms)[measure], field: own.against.field }}
        />
      )}
    </>
  );
}

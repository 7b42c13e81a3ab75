// How finely the fit is published, and what that costs.

import { useQuery } from "../../engine/use-query.ts";
import { at, entry, unsetAs } from "../../shared/binding.ts";
import { exactPercentage, optional, whole } from "../../shared/codecs.ts";
import { Field } from "../../shared/fields.tsx";
import { Notices } from "../../shared/notices.tsx";
import { Tables } from "../../tables/exhibit.tsx";
import type { StepProps } from "../open-study.ts";

const NO_BANDS: Record<string, number> = {};

export function FittedTables({ study }: StepProps) {
  const { result, last, notices } = useQuery("tariff_cost", study.value);
  const plan = at(study, "schedule");
  const bands = unsetAs(plan, "most_bands", NO_BANDS);
  // A number that is refused leaves no report, and its field must still be there to put right.
  const curves = last?.figures.curves ?? Object.keys(bands.value);
  return (
    <>
      <p class="hint">These change every price in the study. Adopted relativities stay as they were typed.</p>
      <div class="row">
        <Field
          label="Round to the nearest"
          of={unsetAs(plan, "table_step", null)}
          as={optional(exactPercentage)}
          placeholder="None"
        />
        {curves.map((name) => (
          <Field
            key={name}
            label={`Most bands of ${name}`}
            of={entry(bands, name)}
            as={optional(whole)}
            placeholder="Any"
          />
        ))}
      </div>
      <Notices notices={notices.filter(({ place }) => !place.field?.startsWith("schedule."))} />
      <Tables of={result} />
    </>
  );
}

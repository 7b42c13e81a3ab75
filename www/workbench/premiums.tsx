// Step 4: one vehicle's limits, the working, and how they move.

import { useQuery } from "../engine/use-query.ts";
import { at, fields, orElse } from "../shared/binding.ts";
import { percentage, several } from "../shared/codecs.ts";
import { Choose, Field } from "../shared/fields.tsx";
import { Fold } from "../shared/fold.tsx";
import { Illustration, isSimulated, Simulated } from "../shared/labels.tsx";
import { Noticed, Notices } from "../shared/notices.tsx";
import { exhibitOf, Table, Tables } from "../tables/exhibit.tsx";
import { Levels } from "./levels.tsx";
import type { StepProps } from "./open-study.ts";
import { LimitFields } from "./price/limits.tsx";
import { chosenLabel } from "./vehicle.ts";
import { WhyThisPrice } from "./why-this-price.tsx";

const BASES = [
  ["adopted", "Adopted"],
  ["estimated", "Estimated"],
] as const;
const STEPS = several(percentage);

export function Premiums({ study }: StepProps) {
  const pricing = at(study, "pricing");
  const steps = fields(at(pricing, "steps"));
  const { result, last, notices } = useQuery("premium", study.value, chosenLabel());
  const { result: price, notices: reasons = [] } = result?.figures.price ?? {};
  const grid = exhibitOf(result, "by-frequency-and-size");
  const basis = orElse(at(pricing, "basis"), Object.keys(study.value.adopted).length > 0 ? "adopted" : "estimated");
  return (
    <>
      <h2>A vehicle’s premium</h2>
      <Noticed notices={notices}>
        <div class="row">
          <LimitFields study={study} />
          <Choose label="Relativity" of={basis} options={BASES} />
        </div>
        <Levels study={study} factors={last?.figures.factors} />
        {price && (
          <div class="working">
            <p>The price above is the insurer’s yearly premium, before GST and levies.</p>
            {price.working.map((line) => (
              <p key={line} class="hint">
                {line}
              </p>
            ))}
            <Illustration when={price.illustrative} />
            <Simulated when={isSimulated(study.value) && basis.value === "estimated"} />
          </div>
        )}
        <Notices notices={reasons} />
        {price && (
          <Fold title="Why this price?">
            <WhyThisPrice study={study.value} label={price.class} />
          </Fold>
        )}
        <h2>Sensitivity</h2>
        <Tables of={result} ids={["by-relativity", "by-factor"]} />
        <div class="pair">
          <Field label="Steps in frequency" of={steps.frequency} as={STEPS} wide />
          <Field label="Steps in size" of={steps.size} as={STEPS} wide />
        </div>
        {/* The floor’s rows come first, then as many for the ceiling. */}
        <Table
          exhibit={grid}
          shadedAround={(row) => Number(2 * row < (grid?.rows.length ?? 0) ? price?.floor : price?.ceiling)}
        />
        <div class="pair">
          <Field label="Steps in the Class 1 limits" of={steps.limits} as={STEPS} wide />
        </div>
        <Tables of={result} ids={["by-limits"]} />
      </Noticed>
    </>
  );
}

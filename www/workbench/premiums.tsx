// Step 4: one vehicle's limits, the working, and how they move.

import { chosen, go } from "../address.ts";
import { useQuery } from "../engine/use-query.ts";
import { at, type Binding, fields, orElse } from "../shared/binding.ts";
import { percentage, several } from "../shared/codecs.ts";
import { Choose, Field, Select } from "../shared/fields.tsx";
import { Fold } from "../shared/fold.tsx";
import { Illustration, isSimulated, Simulated } from "../shared/labels.tsx";
import { Noticed } from "../shared/notices.tsx";
import { classTitle, range } from "../shared/words.ts";
import { Tables } from "../tables/exhibit.tsx";
import type { StepProps } from "./open-study.ts";
import { LimitFields } from "./price/limits.tsx";
import { WhyThisPrice } from "./why-this-price.tsx";

const BASES = [
  ["adopted", "Adopted"],
  ["estimated", "Estimated"],
] as const;
const STEPS = several(percentage);

/** The vehicle is in the address, so that it carries from step to step. */
export function chosenClass(otherwise: string): Binding<string> {
  const value = chosen("class") ?? otherwise;
  return { value, field: "class", update: (change) => go({ class: change(value) }, true) };
}

export function Premiums({ study }: StepProps) {
  const pricing = at(study, "pricing");
  const steps = fields(at(pricing, "steps"));
  const { result, last, notices } = useQuery("premium", study.value, chosen("class"));
  const { result: price, notices: [reason] = [] } = result?.figures.price ?? {};
  const vehicle = chosenClass(last?.figures.anchor ?? "1");
  const basis = orElse(at(pricing, "basis"), Object.keys(study.value.adopted).length > 0 ? "adopted" : "estimated");
  return (
    <>
      <h2>A vehicle’s premium</h2>
      <Noticed notices={notices}>
        <div class="row">
          <LimitFields study={study} />
          <Choose label="Relativity" of={basis} options={BASES} />
          {last && (
            <Select
              label="Vehicle"
              of={vehicle}
              options={last.figures.classes.map(([label, name]) => [label, classTitle(label, name)] as const)}
            />
          )}
        </div>
        <div role="status">
          {price && (
            <div class="answer">
              <h3>{price.name}</h3>
              <p class="figure" data-testid="limits">
                {range(price.floor, price.ceiling)}
              </p>
              <p>is the insurer’s yearly premium, before GST and levies.</p>
              {price.working.map((line) => (
                <p key={line} class="hint">
                  {line}
                </p>
              ))}
              <Illustration when={price.illustrative} />
              <Simulated when={isSimulated(study.value) && basis.value === "estimated"} />
            </div>
          )}
          {reason && (
            <p class="notice warning">
              {reason.message}{" "}
              {reason.code === "no_price" &&
                basis.value === "adopted" &&
                "Adopt one under Relativities, or choose Estimated."}
            </p>
          )}
        </div>
        {price && (
          <Fold title="Why this price?">
            <WhyThisPrice study={study.value} label={price.class} />
          </Fold>
        )}
        <h2>Sensitivity</h2>
        <Tables of={result} ids={["by-relativity"]} />
        <div class="pair">
          <Field label="Steps in frequency" of={steps.frequency} as={STEPS} wide />
          <Field label="Steps in size" of={steps.size} as={STEPS} wide />
        </div>
        <Tables of={result} ids={["by-frequency-and-size"]} />
        <div class="pair">
          <Field label="Steps in the Class 1 limits" of={steps.limits} as={STEPS} wide />
        </div>
        <Tables of={result} ids={["by-limits"]} />
      </Noticed>
    </>
  );
}

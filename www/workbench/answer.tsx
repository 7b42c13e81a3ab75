// The chosen vehicle's premium, which stays in view through every step.

import { useEffect, useState } from "preact/hooks";
import type { Calculation, Study } from "../generated/types.js";
import { Select } from "../shared/fields.tsx";
import { BriefLabel, isSimulated } from "../shared/labels.tsx";
import { classTitle, percent, range } from "../shared/words.ts";
import { chosenClass, useCalculation } from "./vehicle.ts";

export function VehicleChoice({ figures, bare }: { figures: Calculation; bare?: boolean }) {
  const vehicle = chosenClass(figures.class);
  const isKnown = figures.classes.some(([label]) => label === vehicle.value);
  return (
    <Select
      label="Vehicle"
      bare={bare}
      of={isKnown ? vehicle : { ...vehicle, value: figures.class }}
      options={figures.classes.map(([label, name]) => [label, classTitle(label, name)] as const)}
    />
  );
}

export function standing({ relativity, basis, anchor }: Calculation): string {
  return relativity === null ? "No relativity yet" : `${percent(relativity)} of ${classTitle(anchor)}, ${basis}`;
}

export function AnswerBar({ study, testId, isPublishing }: { study: Study; testId?: string; isPublishing: boolean }) {
  // The step's own results are asked for first.
  const [settled, setSettled] = useState(study);
  useEffect(() => setSettled(study), [study]);
  const { result, last } = useCalculation(settled);
  // A tariff’s own tables and lines set its prices, which the limits alone would misstate.
  if (!last || (isPublishing && study.schedule.periods.some(({ tariff }) => tariff))) return null;
  const price = result?.figures.price.result;
  return (
    <section class="pinned answer-bar" aria-label="The chosen vehicle">
      <VehicleChoice figures={last.figures} bare />
      <p role="status">
        {price && (
          <strong class="figure" data-testid={testId}>
            {range(price.floor, price.ceiling, price.currency)}
          </strong>
        )}{" "}
        <span class="hint">
          {result ? standing(result.figures) : "No price until the study is mended"}
          {price?.assumed && `. ${price.assumed}`}
        </span>{" "}
        <BriefLabel
          illustrative={!!price?.illustrative}
          simulated={isSimulated(study) && result?.figures.basis === "estimated"}
        />
      </p>
    </section>
  );
}

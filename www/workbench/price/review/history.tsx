import { Figure } from "../../../charts/figure.tsx";
import { useQuery } from "../../../engine/use-query.ts";
import type { PastReview } from "../../../generated/types.js";
import { at, type Binding, fields, items, unsetAs, update } from "../../../shared/binding.ts";
import { amount, optional, percentage, signed, text } from "../../../shared/codecs.ts";
import { Field } from "../../../shared/fields.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";
import { NONE } from "../defaults.ts";
import { advicePlot, dollarHistoryPlot, frequencyHistoryPlot } from "../plots.ts";

const OLDER: PastReview = {
  name: "An older review",
  typed: true,
  simulated: false,
  frequency: null,
  size: null,
  risk_premium: null,
  gap: null,
  notifications: null,
  settlements: null,
};

/** A review from before Ratebook. One that Ratebook froze cannot be edited. */
function Typed({ of, onRemove }: { of: Binding<PastReview>; onRemove(): void }) {
  const own = fields(of);
  return (
    <div class="row item">
      <Field label="Review" of={own.name} as={text} />
      <Field label="Frequency" of={own.frequency} as={optional(percentage)} />
      <Field label="Size" of={own.size} as={optional(amount)} />
      <Field label="Risk premium" of={own.risk_premium} as={optional(amount)} />
      <Field label="Gap" of={own.gap} as={optional(signed(percentage))} />
      <button type="button" class="quiet" aria-label={`Remove ${own.name.value}`} onClick={onRemove}>
        Remove
      </button>
    </div>
  );
}

export function History({ study }: StepProps) {
  const past: Binding<PastReview[]> = unsetAs(at(study, "review"), "past", NONE);
  const { result, notices } = useQuery("review_history", study.value);
  return (
    <Noticed notices={notices}>
      {result?.exhibits.length === 0 && <p>The history comes from Development and Single claims.</p>}
      <div class="pair">
        <Figure plot={frequencyHistoryPlot(result)} />
        <Figure plot={dollarHistoryPlot(result, "size-history")} />
        <Figure plot={dollarHistoryPlot(result, "premium-history")} />
      </div>
      <div class="pair">
        <Figure plot={advicePlot(result, "size")} tableShown />
        <Figure plot={advicePlot(result, "gap")} tableShown />
      </div>
      <Tables of={result} ids={["advice"]} />
      {items(past).map(
        (own, i) =>
          own.value.typed && (
            <Typed key={own.field} of={own} onRemove={() => update(past, (all) => all.filter((_, j) => j !== i))} />
          ),
      )}
      <p>
        <button type="button" onClick={() => update(past, (all) => [OLDER, ...all])}>
          Add an older review’s advice
        </button>
      </p>
    </Noticed>
  );
}

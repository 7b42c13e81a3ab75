// From the risk premium to the Class 1 floor and ceiling.

import { useQuery } from "../../../engine/use-query.ts";
import { Action } from "../../../shared/action.tsx";
import { at, update } from "../../../shared/binding.ts";
import { Fold } from "../../../shared/fold.tsx";
import { BriefLabel } from "../../../shared/labels.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { dollars, range } from "../../../shared/words.ts";
import { Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";
import { History } from "./history.tsx";
import { EconomyInputs, ExpenseInputs, RiskInputs } from "./inputs.tsx";
import { Reconciliation } from "./reconciliation.tsx";
import { Sensitivity } from "./sensitivity.tsx";
import { Superimposed } from "./superimposed.tsx";

export function Review({ study }: StepProps) {
  const review = at(study, "review");
  const { result, last, notices } = useQuery("review", study.value);
  const isNew = notices.at(-1)?.code === "no_review";
  const { floor, ceiling } = study.value.pricing;
  const { limits, illustrative = false } = result?.figures ?? {};
  const isInForce = limits && Number(limits[0]) === Number(floor) && Number(limits[1]) === Number(ceiling);
  const adopt = () =>
    limits && update(at(study, "pricing"), (old) => ({ ...old, floor: limits[0], ceiling: limits[1], illustrative }));
  const triangles = (review.value.links.recoveries && study.value.development.recoveries) || [];
  const inputs = { review, linked: result?.figures.inputs };
  return (
    <>
      <h2>The review</h2>
      {isNew && (
        <p>
          Derive the limits from claim frequency and size. Type each input, or link it to Development or Single claims.
        </p>
      )}
      <Noticed notices={isNew ? [] : notices}>
        <div role="status" class="pinned">
          {result && limits && (
            <p>
              <strong class="figure" data-testid="review-limits">
                {range(...limits)}
              </strong>{" "}
              <span class="hint">
                for Class 1, from a risk premium of{" "}
                <strong data-testid="risk-premium">{dollars(result.figures.risk_premium.toFixed(2))}</strong>
              </span>{" "}
              <BriefLabel illustrative={illustrative} simulated={result.figures.simulated} />
            </p>
          )}
        </div>
        {result && (
          <div class="row">
            {isInForce ? (
              <p>✓ These are the study’s limits.</p>
            ) : (
              <Action look="primary" run={adopt}>
                Make these the study’s limits
              </Action>
            )}
          </div>
        )}
        <div class="pair">
          <Tables of={result} ids={["risk-premium", "limits"]} />
        </div>
        <Fold title="Frequency, severities and loadings" eager open={review.value.risk.severities.length === 0}>
          <RiskInputs {...inputs} fromTriangles={triangles.map(({ name }) => name)} />
          <div class="pair">
            <Tables of={result} ids={["severities"]} />
          </div>
        </Fold>
        <Fold title="Payment pattern, inflation and discounting" eager open={review.value.economy.wages.length === 0}>
          <EconomyInputs {...inputs} />
          <div class="pair">
            <Tables of={result} ids={["economy", "pattern"]} />
          </div>
        </Fold>
        <Fold title="Expenses and margins" eager>
          <ExpenseInputs {...inputs} />
        </Fold>
        <Fold title="Reconciliation from an earlier review">
          <Reconciliation review={review} report={result} />
        </Fold>
        {last && (
          <Fold title="Sensitivity">
            <Sensitivity study={study} assumptions={last.figures.assumptions} />
          </Fold>
        )}
        <Fold title="Superimposed inflation at a constant mix">
          <Superimposed study={study} />
        </Fold>
        <Fold title="History">
          <History study={study} />
        </Fold>
      </Noticed>
    </>
  );
}

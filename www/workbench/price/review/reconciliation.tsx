import { Figure } from "../../../charts/figure.tsx";

import { ask } from "../../../engine/client.ts";
import type { Report, Review, ReviewResult, Study } from "../../../generated/types.js";
import { useAction } from "../../../shared/action.tsx";
import { at, type Binding, set } from "../../../shared/binding.ts";
import { Select } from "../../../shared/fields.tsx";
import { FileButton } from "../../../shared/file-button.tsx";
import { readStudy } from "../../../storage/study-file.ts";

import { Tables } from "../../../tables/exhibit.tsx";
import { otherStudies, otherStudy } from "../../other-studies.ts";
import { waterfallPlot } from "../plots.ts";

export function Reconciliation({ review, report }: { review: Binding<Review>; report: Report<ReviewResult> | null }) {
  const earlier = at(review, "earlier");
  const [run, said] = useAction();
  const take = (found: Promise<Study>) =>
    run(async () => {
      const study = await found;
      const { figures } = await ask("review", { ...study, review: { ...study.review, earlier: null } });
      set(earlier, {
        name: `${study.name}${figures.simulated ? ", which is simulated" : ""}`,
        risk: figures.inputs.risk,
      });
    });
  const picker: Binding<string> = { value: "", field: "", update: (change) => take(otherStudy(change(""))) };
  return (
    <>
      <div class="row">
        <Select label="Reconcile from" of={picker} options={otherStudies()} />
        <FileButton label="From a study file" accept=".json" onFile={(file) => take(readStudy(file))} />
        {report && (
          <button
            type="button"
            onClick={() => set(earlier, { name: "the figures kept", risk: report.figures.inputs.risk })}
          >
            From these figures, as I change them
          </button>
        )}
        {earlier.value && (
          <button type="button" class="quiet" onClick={() => set(earlier, null)}>
            Clear
          </button>
        )}
        {said}
      </div>
      <div class="pair">
        <Figure plot={waterfallPlot(report)} tableShown />
        <Tables of={report} ids={["reconciliation"]} />
      </div>
      <Tables of={report} ids={["reconciliation-by-severity"]} />
    </>
  );
}

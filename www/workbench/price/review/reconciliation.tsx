import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { ask } from "../../../engine/client.ts";
import type { Report, Review, ReviewResult, Study } from "../../../generated/types.js";
import { useAction } from "../../../shared/action.tsx";
import { at, type Binding, set } from "../../../shared/binding.ts";
import { Select } from "../../../shared/fields.tsx";
import { FileButton } from "../../../shared/file-button.tsx";
import { readStudy } from "../../../storage/study-file.ts";
import { entryOf } from "../../../tables/columns.ts";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import { otherStudies, otherStudy } from "../../other-studies.ts";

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
  const exhibit = exhibitOf(report, "reconciliation");
  const change = (row: number) => entryOf(exhibit, row, "change")?.value ?? null;
  const waterfall = plot(exhibit, {
    down: true,
    layers: [
      {
        name: "Rise",
        form: "bar",
        tone: "alert",
        column: "before",
        to: "after",
        only: (row) => (change(row) ?? 0) > 0,
      },
      {
        name: "Fall",
        form: "bar",
        tone: "accent",
        column: "before",
        to: "after",
        only: (row) => (change(row) ?? 0) < 0,
      },
      { name: "The premium", form: "diamond", tone: "ink", column: "after", only: (row) => change(row) === null },
    ],
  });
  // Each step starts where the one above it ended.
  const joins = exhibit?.rows.slice(1).map((_, row) => {
    const x = entryOf(exhibit, row, "after")?.value ?? 0;
    return { x, y: row, x2: x, y2: row + 1 };
  });
  waterfall?.chart.marks.push({ form: "whisker", tone: "muted", points: joins ?? [] });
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
        <Figure plot={waterfall} tableShown />
        <Tables of={report} ids={["reconciliation"]} />
      </div>
      <Tables of={report} ids={["reconciliation-by-severity"]} />
    </>
  );
}

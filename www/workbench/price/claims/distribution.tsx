// Single claims summed into segments, and the distribution of their sizes.

import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { RangeFamily } from "../../../generated/types.js";
import { at, type Binding, fields, unsetAs, update } from "../../../shared/binding.ts";
import { amount, optional, percentage, several, text } from "../../../shared/codecs.ts";
import { Check, Field, Select } from "../../../shared/fields.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";

const AMOUNTS = several(amount);

export function Segments({ study }: StepProps) {
  const own = fields(at(at(study, "claims"), "segments"));
  const { result, notices } = useQuery("segments", study.value);
  return (
    <Noticed notices={notices}>
      <Field
        label="Segments"
        hint="Up to three variables or columns, such as severity + class + band(time, 0.5)"
        of={own.by}
        as={text}
        wide
      />
      <div class="row">
        <Field label="Large claims are above" of={own.threshold} as={amount} />
        <Check label="Leave out nil claims" of={unsetAs(at(at(study, "claims"), "segments"), "without_nil", false)} />
        <Check label="Mask for publication" of={own.masked} />
      </div>
      <Tables of={result} />
    </Noticed>
  );
}

export function Distribution({ study }: StepProps) {
  const settings = at(at(study, "claims"), "distribution");
  const own = fields(settings);
  const { result, last, notices } = useQuery("size_distribution", study.value);
  const { ranges = [] } = last?.figures ?? {};
  const joins = ranges.slice(1).map(({ from }) => from);
  // Choosing a family keeps the joins where they are.
  const family = (index: number): Binding<RangeFamily> => ({
    value: own.families.value[index] ?? "lognormal",
    field: "",
    update: (change) =>
      update(settings, (old) => ({
        ...old,
        joins: old.joins ?? joins,
        families: ranges.map((range, i) => (i === index ? change(range.family) : range.family)),
      })),
  });
  const exhibit = exhibitOf(result, "distribution");
  const curve = plot(exhibit, {
    against: "size",
    layers: [
      { name: "Actual", form: "dot", tone: "ink", column: "actual" },
      { name: "Fitted", form: "line", tone: "accent", column: "fitted" },
      { name: "APRA, all liability claims", form: "dashes", tone: "muted", column: "apra" },
    ],
  });
  if (curve) curve.chart.x.log = true;
  const titled = (id: string, title: string) => ({ id, title, notes: exhibit?.notes.slice(1) });
  const pp = plot(exhibit, {
    shownAs: titled("p-p", "P–P plot"),
    against: "actual",
    title: "Fitted",
    layers: [
      { form: "dashes", tone: "muted", column: "actual" },
      { form: "dot", tone: "accent", column: "fitted" },
    ],
  });
  const residuals = plot(exhibit, {
    shownAs: titled("p-p-residuals", "P–P residuals"),
    against: "actual",
    title: "Fitted less actual",
    rule: 0,
    layers: [{ form: "line", tone: "accent", column: "residual" }],
  });
  return (
    <Noticed notices={notices}>
      <div class="row">
        <Field label="One mass up to" of={own.mass_to} as={amount} />
        {ranges.map(({ from }, i) => (
          <Select
            key={i}
            label={`Above $${from.toLocaleString("en-AU")}`}
            of={family(i)}
            options={[
              ["lognormal", "Lognormal"],
              ["gamma", "Gamma"],
            ]}
          />
        ))}
      </div>
      <Field
        label="Joins, in dollars"
        hint="Leave blank to have them suggested."
        of={own.joins}
        as={optional(AMOUNTS)}
        placeholder={joins.join(", ")}
        wide
      />
      <Tables of={result} ids={["ranges"]} />
      <Figure plot={curve} />
      <div class="pair">
        <Figure plot={pp} tableShown />
        <Figure plot={residuals} tableShown />
      </div>
      <div class="pair">
        <Field label="Quantiles to read off" of={own.probabilities} as={several(percentage)} wide />
        <Field label="Thresholds, in dollars" of={own.thresholds} as={AMOUNTS} wide />
      </div>
      <Tables of={result} ids={["quantiles", "large-claims"]} />
    </Noticed>
  );
}

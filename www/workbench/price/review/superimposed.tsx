import { useState } from "preact/hooks";
import { Figure } from "../../../charts/figure.tsx";
import { useQuery } from "../../../engine/use-query.ts";
import type { Study } from "../../../generated/types.js";
import { at, fields, local, unsetAs } from "../../../shared/binding.ts";
import { optional, percentage, several, signed, text, whole } from "../../../shared/codecs.ts";
import { asOptions, Field, List, Select } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Noticed, Notices } from "../../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";
import { SUPERIMPOSED } from "../defaults.ts";
import { constantMixPlot } from "../plots.ts";

const RATES = several(signed(percentage));

function Between({ study, years }: { study: Study; years: string[] }) {
  const [from, to] = [
    local(useState(years.at(-7) ?? years[0] ?? "")),
    local(useState(years.at(years.length > 2 ? -2 : -1) ?? "")),
  ];
  const { result, notices } = useQuery("superimposed", study, from.value, to.value);
  return (
    <>
      <div class="row">
        <Select label="From the year that starts" of={from} options={asOptions(years)} />
        <Select label="To the year that starts" of={to} options={asOptions(years)} />
      </div>
      <Notices notices={notices} />
      <div class="pair">
        <Tables of={result} />
      </div>
    </>
  );
}

function ByOutcome({ study }: { study: Study }) {
  const { result, notices } = useQuery("size_projection", study, null);
  return result ? <Between study={study} years={result.figures.years} /> : <Notices notices={notices.slice(-1)} />;
}

export function Superimposed({ study }: StepProps) {
  const own = fields(unsetAs(at(study, "review"), "superimposed_table", SUPERIMPOSED));
  const { result, last, notices } = useQuery("superimposed_table", study.value);
  const periods = exhibitOf(last, "constant-mix")?.rows.map(([first]) => first?.text ?? "") ?? [];
  return (
    <Noticed notices={notices}>
      <p class="hint">Measured on the study’s single claims.</p>
      <Tables of={result} ids={["superimposed-table"]} />
      <Figure plot={constantMixPlot(result)} />
      <div class="row">
        <Field label="Future rates" of={own.rates} as={RATES} />
        <Field label="Periods in each size" of={own.periods} as={optional(whole)} placeholder="A year’s" />
        <Field label="Mix held at" of={own.mix} as={optional(text)} placeholder="The latest period" />
      </div>
      <List
        label="Spans of accident periods"
        hint="Without any, the table runs to the latest period from the first, and from five, three and one years ago."
        of={own.spans}
        noun="span"
        fresh={() => ({ from: periods[0] ?? "", to: periods.at(-1) ?? "" })}
      >
        {(span) => (
          <>
            <Field label="From" of={at(span, "from")} as={text} />
            <Field label="To" of={at(span, "to")} as={text} />
          </>
        )}
      </List>
      <Fold title="If the claims not yet settled cost more or less">
        <ByOutcome study={study.value} />
      </Fold>
    </Noticed>
  );
}

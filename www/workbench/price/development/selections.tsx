// What the review takes from the triangles, and the methods beside the chain ladder.

import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { AccidentPeriods, Development, PriorMethod } from "../../../generated/types.js";
import { at, type Binding, fields, unsetAs } from "../../../shared/binding.ts";
import { optional, several, text, whole } from "../../../shared/codecs.ts";
import { asOptions, Field, List, Select } from "../../../shared/fields.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import { TableInput } from "../../../tables/table-input.tsx";
import type { StepProps } from "../../open-study.ts";
import { PRIOR, SELECTION } from "../defaults.ts";
import { SERIES_ROLES } from "../roles.ts";

const LABELS = several(text);
const METHODS = [
  [null, "Neither: only show them"],
  ["bornhuetter_ferguson", "Bornhuetter–Ferguson"],
  ["cape_cod", "Cape Cod"],
] as const;

function Periods({ legend, of }: { legend: string; of: Binding<AccidentPeriods> }) {
  const own = fields(of);
  return (
    <fieldset class="row">
      <legend>{legend}</legend>
      <Field label="Accident periods" of={own.count} as={optional(whole)} placeholder="Two years’" />
      <Field label="Skipping the latest" of={own.immature} as={whole} />
      <Field label="Leaving out" of={own.left_out} as={LABELS} placeholder="None" />
    </fieldset>
  );
}

export function Selections({ study, severities }: StepProps & { severities: string[] }) {
  const own = fields(unsetAs(at(study, "review"), "selection", SELECTION));
  const { result, notices } = useQuery("selections", study.value);
  return (
    <Noticed notices={notices}>
      <p class="hint">The periods are counted back from the latest, so they roll on to the next review.</p>
      <Periods legend="The frequency" of={own.frequency} />
      <Tables of={result} ids={["selected-frequency"]} />
      {severities.length > 0 && (
        <>
          <Periods legend="The severity shares" of={own.shares} />
          <List
            label="Trended severities"
            hint="Each follows the trend in its own frequency. The others are averaged."
            of={own.trended}
            noun="trend"
            fresh={() => severities.find((name) => !own.trended.value.includes(name)) ?? ""}
          >
            {(name) => <Select label="Severity" of={name} options={asOptions(severities)} />}
          </List>
          {own.trended.value.length > 0 && (
            <Field label="Trended to" of={own.trended_to} as={optional(text)} placeholder="The latest period" />
          )}
          <Tables of={result} ids={["selected-shares"]} />
        </>
      )}
    </Noticed>
  );
}

export function Priors({ settings }: { settings: Binding<Development> }) {
  const own = fields(unsetAs(settings, "prior", PRIOR));
  const { result, notices } = useQuery("priors", settings.value);
  const exhibit = exhibitOf(result, "methods");
  const chart = plot(exhibit && { ...exhibit, rows: exhibit.rows.slice(0, -2) }, {
    layers: [
      { name: "Chain ladder", form: "dot", tone: "ink", column: "chain_ladder" },
      { name: "Bornhuetter–Ferguson", form: "diamond", tone: "alert", column: "bornhuetter_ferguson" },
      { name: "Cape Cod", form: "ring", tone: "accent", column: "cape_cod" },
    ],
  });
  return (
    <Noticed notices={notices} tables={[own.ultimates.field]}>
      <TableInput
        label="Prior ultimates"
        hint="An accident period and its prior ultimate on each line. Cape Cod needs none: it uses the exposure."
        of={own.ultimates}
        roles={SERIES_ROLES}
      />
      <div class="row">
        <Select<PriorMethod | null> label="The study uses" of={own.method} options={METHODS} />
        {own.method.value && (
          <Field label="For the latest periods" of={own.periods} as={optional(whole)} placeholder="All" />
        )}
      </div>
      <Figure plot={chart} tableShown />
      <Tables of={result} />
    </Noticed>
  );
}

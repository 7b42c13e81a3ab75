// From a triangle to ultimates, frequencies and severity shares.

import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { Source } from "../../../generated/types.js";
import { at, type Binding, fields } from "../../../shared/binding.ts";
import { Check, Select } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { BriefLabel, Simulated } from "../../../shared/labels.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { isEmpty, isReplaced } from "../../../tables/choices.ts";
import { entryOf, type Key, type Keyed } from "../../../tables/columns.ts";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import { TableInput } from "../../../tables/table-input.tsx";
import type { StepProps } from "../../open-study.ts";
import { useBlankStudy } from "../blank.ts";
import { TRIANGLE_ROLES } from "../roles.ts";
import { Factors } from "./factors.tsx";
import { Indexing } from "./indexing.tsx";
import { ACCUMULATIONS, ActualAgainstExpected, CaseEstimates, Frequency, Severities } from "./parts.tsx";
import { Recoveries } from "./recoveries.tsx";
import { Priors, Selections } from "./selections.tsx";

const TABLES = ["triangle", "exposure", "by_severity", "index", "prior.ultimates"].map((name) => `development.${name}`);
const EXAMPLE = "Year\t1\t2\t3\n2013\t810\t1020\t1045\n2014\t790\t1005\n2015\t835";

function ultimatePlot(exhibit: Keyed<"ultimates"> | undefined) {
  return plot(exhibit && { ...exhibit, rows: exhibit.rows.slice(0, -1), notes: exhibit.notes.slice(-1) }, {
    layers: [
      { name: "Latest", form: "bar", tone: "wash", column: "latest" },
      { name: "Two standard errors", form: "whisker", tone: "ink", column: "low", to: "high" },
      { name: "Ultimate", form: "dot", tone: "accent", column: "ultimate" },
    ],
  });
}

export function Development({ study }: StepProps) {
  const settings = at(study, "development");
  const own = fields(settings);
  const { result, last, notices } = useQuery("develop", settings.value);
  const blank = useBlankStudy();
  const total = (key: Key<"ultimates">) => entryOf(exhibitOf(result, "ultimates"), -1, key)?.text;

  /** The example's other tables and choices would be wrong for any other triangle. */
  const triangle: Binding<Source> = {
    ...own.triangle,
    update: (change, field) =>
      study.update((old) => {
        const next = change(old.development.triangle);
        if (!blank || !old.development.simulated || !isReplaced(old.development.triangle, next))
          return { ...old, development: { ...old.development, triangle: next } };
        return {
          ...old,
          development: { ...blank.development, triangle: next },
          claims: old.claims.simulation === null ? old.claims : blank.claims,
        };
      }, field),
  };
  return (
    <>
      <h2>Claim development</h2>
      <div role="status" class="pinned">
        {result && (
          <p>
            <strong class="figure" data-testid="to-come">
              {total("to_come")} to come{total("standard_error") && ` ± ${total("standard_error")}`}
            </strong>{" "}
            <span class="hint">
              by the chain ladder, with Mack’s standard error. The ultimate is {total("ultimate")}.
            </span>{" "}
            <BriefLabel simulated={study.value.development.simulated} />
          </p>
        )}
      </div>
      <Simulated when={own.simulated.value} />
      <Noticed notices={isEmpty(triangle.value) ? [] : notices} tables={TABLES}>
        <TableInput
          label="Triangle"
          hint={`A row for each accident period, or three columns: origin, development and value. ${own.simulated.value ? "Pasting your own clears the simulated example." : ""}`}
          of={triangle}
          roles={TRIANGLE_ROLES}
          placeholder={EXAMPLE}
        />
        <div class="row">
          <Select label="Its figures are" of={own.accumulation} options={ACCUMULATIONS} />
          <Check label="They are dollars, not counts" of={own.amounts} />
        </div>
        <Figure plot={ultimatePlot(exhibitOf(result, "ultimates"))} tableShown />
        {!isEmpty(triangle.value) && (
          <>
            <Fold title="Ultimates">
              <Tables of={result} ids={["ultimates", "cumulative"]} />
            </Fold>
            <Fold title="Factors: leave out, override and blend" eager={!result}>
              <Factors ladder={own.ladder} report={last} isCurrent={!!result} />
            </Fold>
            <Fold title="Frequency and the notification model" eager={!result}>
              <Frequency settings={settings} report={result} />
            </Fold>
            <Fold title="Severity shares" eager={!result}>
              <Severities settings={settings} report={result} names={last?.figures.severities ?? []} />
            </Fold>
            <Fold title="Bornhuetter–Ferguson and Cape Cod" eager={!result}>
              <Priors settings={settings} />
            </Fold>
            {!own.amounts.value && (
              <Fold title="Selections for the review">
                <Selections study={study} severities={last?.figures.severities ?? []} />
              </Fold>
            )}
            <Fold title="Actual against expected">
              <ActualAgainstExpected settings={settings.value} />
            </Fold>
          </>
        )}
        <Fold title="Workers’ compensation and interstate claims">
          <Recoveries study={study} />
        </Fold>
        <Fold title="Case estimate development">
          <CaseEstimates settings={settings} />
        </Fold>
        <Fold title="Indexing" eager={!result}>
          <Indexing study={study} />
        </Fold>
      </Noticed>
      {result && !own.amounts.value && (
        <div class="row">
          <Check label="Use in the review: frequency" of={at(at(at(study, "review"), "links"), "frequency")} />
          <Check label="Use in the review: severity shares" of={at(at(at(study, "review"), "links"), "shares")} />
          <Check label="Use in the relativities: developed counts" of={at(at(study, "data"), "developed")} />
        </div>
      )}
    </>
  );
}

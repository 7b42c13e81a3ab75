// The size model, built by eye over its bands, and its checks.

import { useState } from "preact/hooks";
import { Figure } from "../../../charts/figure.tsx";
import { heatMap, plot, residualPlots } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { ClaimsSummary } from "../../../generated/types.js";
import { at, type Binding, fields, local, update } from "../../../shared/binding.ts";
import { number, optional, whole } from "../../../shared/codecs.ts";
import { asOptions, Field, Select, TermsField } from "../../../shared/fields.tsx";
import { Noticed, Notices } from "../../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";
import { TermsHelp } from "../../terms-help.tsx";

export function SeverityChoice({
  of,
  severities,
  none = "All together",
}: {
  of: Binding<string | null>;
  severities: string[];
  none?: string;
}) {
  return <Select<string | null> label="Severity" of={of} options={[[null, none], ...asOptions(severities)]} />;
}

function Bands({ study, summary: { variables, severities, default_terms } }: StepProps & { summary: ClaimsSummary }) {
  const state = useState({
    variable: variables.includes("time") ? "time" : (variables.at(-1) ?? ""),
    severity: null as string | null,
    width: null as number | null,
    from: "",
    to: "",
  });
  const [view, own] = [state[0], fields(local(state))];
  const { result, notices } = useQuery("size_bands", study.value, view.variable, view.width, view.severity);
  const exhibit = exhibitOf(result, "bands");
  const edges = exhibit?.rows.map((row) => row[0]?.text ?? "") ?? [];
  const [from = "", to = ""] = [
    edges.includes(view.from) ? view.from : edges[0],
    edges.includes(view.to) ? view.to : edges.at(-1),
  ];
  const name = /^[a-z][\w.]*$/i.test(view.variable) ? view.variable : `\`${view.variable}\``;
  const add = (term: string) =>
    update(
      at(at(study, "claims"), "terms"),
      (terms) =>
        `${terms || default_terms}\n+ ${view.severity === null ? "" : `is(severity, ${view.severity}):`}${term}`,
    );
  const sizes = plot(exhibit, {
    log: true,
    layers: [
      { name: "Two standard errors", form: "whisker", tone: "wash", column: "low", to: "high" },
      { name: "Band", form: "dot", tone: "ink", column: "band" },
      { name: "The model", form: "line", tone: "accent", column: "model" },
    ],
  });
  const volumes = plot(exhibit, {
    shownAs: { id: "volumes", title: "Claims in each band", notes: exhibit?.notes.slice(1) },
    layers: [{ form: "bar", tone: "wash", column: "claims" }],
  });
  return (
    <>
      <div class="row">
        <Select label="Variable in bands" of={own.variable} options={asOptions(variables)} />
        <Field label="Width of a band" of={own.width} as={optional(number)} placeholder="Automatic" />
        <SeverityChoice of={own.severity} severities={severities} />
      </div>
      <Notices notices={notices} />
      <div class="pair">
        <Figure plot={sizes} />
        <Figure plot={volumes} tableShown />
      </div>
      {edges.length > 1 && (
        <div class="row">
          <Select label="From" of={{ ...own.from, value: from }} options={asOptions(edges)} />
          <Select label="To" of={{ ...own.to, value: to }} options={asOptions(edges)} />
          <button type="button" onClick={() => add(`ramp(${name}, ${from}, ${to})`)}>
            Add this ramp
          </button>
          <button type="button" onClick={() => add(`step(${name}, ${to})`)}>
            Add a step at {to}
          </button>
        </div>
      )}
    </>
  );
}

export function SizeModel({ study, summary }: StepProps & { summary: ClaimsSummary }) {
  const own = fields(at(study, "claims"));
  const { result, last, notices } = useQuery("size_model", study.value);
  return (
    <>
      <h2>The size model</h2>
      {last && <Bands study={study} summary={summary} />}
      <Noticed notices={notices}>
        <TermsField label="Size model’s terms" of={own.terms} standing={summary.default_terms} />
        <div class="row">
          <Field label="Variance power" hint="2 is the gamma" of={own.power} as={number} />
        </div>
      </Noticed>
      <TermsHelp
        example="is(severity, 1Y):step(accident, 2011Q1):until(time, 0.6):fall"
        columns={`${summary.variables.join(", ")}, and any other by its heading. Time runs from 0 to 1, and delay is the months to notification. Once a law change is set, fall is the log of the frequency before it over the accident period’s own`}
      />
      <Tables of={result} ids={["size-coefficients"]} />
    </>
  );
}

export function Comparison({ study, standing }: StepProps & { standing: string }) {
  const claims = at(study, "claims");
  const { result, notices } = useQuery("compare_sizes", study.value);
  return (
    <Noticed notices={notices}>
      <TermsField label="The other model’s terms" of={at(claims, "other_terms")} standing={standing} />
      <div class="row">
        <Field label="Seed of the 75:25 split" of={at(claims, "seed")} as={whole} />
        <button type="button" onClick={() => update(claims, (old) => ({ ...old, other_terms: old.terms }))}>
          Copy this model there
        </button>
        <button
          type="button"
          onClick={() => update(claims, (old) => ({ ...old, terms: old.other_terms, other_terms: old.terms }))}
        >
          Swap the two
        </button>
      </div>
      <Tables of={result} />
    </Noticed>
  );
}

export function Checks({ study, severities }: StepProps & { severities: string[] }) {
  const severity = local(useState<string | null>(null));
  const { result, notices } = useQuery("size_checks", study.value, severity.value);
  return (
    <Noticed notices={notices}>
      <div class="pair">
        {residualPlots(exhibitOf(result, "residuals")).map((chart, i) => (
          <Figure key={i} plot={chart} />
        ))}
      </div>
      <div class="row">
        <SeverityChoice of={severity} severities={severities} />
        <Field label="Latest periods to hold back" of={at(at(study, "claims"), "held_back")} as={whole} />
      </div>
      <div class="pair">
        {["size-actual-expected", "size-unseen"].map((id) => (
          <Figure key={id} plot={heatMap(exhibitOf(result, id), "Settled")} />
        ))}
      </div>
    </Noticed>
  );
}

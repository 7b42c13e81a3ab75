// What single claims give the review and the relativities.

import { useState } from "preact/hooks";
import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import { Action } from "../../../shared/action.tsx";
import { at, fields, local, unsetAs, update } from "../../../shared/binding.ts";
import { optional, percentage, signed, whole } from "../../../shared/codecs.ts";
import { asOptions, Check, Field, Select, TermsField } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import { Propose } from "../../consultation/propose.tsx";
import type { StepProps } from "../../open-study.ts";
import { SeverityChoice } from "./size-model.tsx";

export function Projection({ study, severities }: StepProps & { severities: string[] }) {
  const outlook = fields(at(at(study, "claims"), "outlook"));
  const severity = local(useState<string | null>(null));
  const { result, notices } = useQuery("size_projection", study.value, severity.value);
  const hasChange = study.value.claims.law_change !== null;
  function send() {
    const found = result?.figures.severities ?? [];
    const typed = study.value.review.risk.severities;
    const fits = typed.length > 0 && typed.every(({ name }) => found.some((other) => other.name === name));
    update(at(study, "review"), (old) => ({
      ...old,
      links: { ...old.links, sizes: true, pattern: true },
      risk: fits ? old.risk : { ...old.risk, severities: found },
    }));
    return `The review’s sizes and pattern now follow these.${fits ? "" : " It took these severities and shares too, in place of its own."}`;
  }
  const sizes = plot(exhibitOf(result, "ultimate-size"), {
    layers: [
      { name: "Settled so far", form: "ring", tone: "muted", column: "size_so_far" },
      { name: "Ultimate", form: "line", tone: "accent", column: "ultimate_size" },
    ],
  });
  const curves = plot(exhibitOf(result, "curves"), {
    against: "operational_time",
    layers: [
      { name: "Before the change", form: "line", tone: "wash", column: "before_the_change", only: () => hasChange },
      { name: "Used", form: "line", tone: "accent", column: "used" },
      { name: "Fitted", form: "dashes", tone: "ink", column: "fitted", only: () => hasChange },
      { name: "Stretched", form: "dashes", tone: "alert", column: "stretched", only: () => hasChange },
    ],
  });
  return (
    <Noticed notices={notices}>
      <div class="row">
        <Field label="Future superimposed inflation" of={outlook.superimposed} as={signed(percentage)} />
        <Field
          label="Latest years that set the speed"
          of={unsetAs(at(at(study, "claims"), "outlook"), "settlement_years", null)}
          as={optional(whole)}
          placeholder="From the data"
        />
        <SeverityChoice of={severity} severities={severities} none="The commonest" />
        {hasChange ? (
          <>
            <Check label="Cap at the frequency ratio" of={outlook.cap} />
            <Check label="Stretch the old curve" of={outlook.stretch} />
          </>
        ) : (
          <p class="hint">Set a law change above to use the cap and the stretched curve.</p>
        )}
      </div>
      <div class="pair">
        <Figure plot={sizes} />
        <Figure plot={curves} />
      </div>
      <div class="pair">
        <Tables of={result} ids={["recent-sizes", "claims-pattern"]} />
      </div>
      {result && (
        <div class="row">
          <Action look="primary" run={send}>
            Send the sizes and pattern to the review
          </Action>
        </div>
      )}
      <div class="item">
        <Fold title="By severity and accident period">
          <Tables of={result} ids={["ultimate-size-by-severity"]} />
        </Fold>
      </div>
    </Noticed>
  );
}

export function Emerging({ study }: StepProps) {
  const { result, last, notices } = useQuery("emerging_size", study.value);
  const years = exhibitOf(last, "emerging")?.rows.map(([year]) => year?.text ?? "") ?? [];
  return (
    <Noticed notices={notices}>
      <TermsField
        label="Terms known at notification"
        hint="Name whatever says who the claimant is. The model also finds how those terms affect the time to settle."
        of={at(at(study, "claims"), "emerging_terms")}
        standing={last?.figures}
      />
      <Tables of={result} />
      <Select<string | null>
        label="The review takes accidents in the year from"
        of={unsetAs(at(study, "claims"), "emerging_year", null)}
        options={[[null, "The latest"], ...asOptions(years)]}
      />
      <Check
        label="Use it in the review’s responsive premium"
        of={at(at(at(study, "review"), "links"), "emerging_size")}
      />
    </Noticed>
  );
}

export function ClassSizes({ study }: StepProps) {
  const { result, notices } = useQuery("class_sizes", study.value);
  return (
    <Noticed notices={notices}>
      <TermsField
        label="Terms besides class"
        of={at(at(study, "claims"), "class_terms")}
        standing="1"
        hint="Leave out anything that is part of why a class is dear, such as its time to settle."
      />
      <Tables of={result} />
      {result && (
        <Propose
          study={study}
          name={`Sizes from ${study.value.claims.simulation === null ? "" : "simulated "}single claims`}
          relativities={result.figures}
        />
      )}
    </Noticed>
  );
}

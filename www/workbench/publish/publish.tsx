// Step 6: the schedule that the public and insurers use.

import { useQuery } from "../../engine/use-query.ts";
import { at, fields, unsetAs } from "../../shared/binding.ts";
import { exactPercentage, text } from "../../shared/codecs.ts";
import { today } from "../../shared/dates.ts";
import { Field } from "../../shared/fields.tsx";
import { Fold } from "../../shared/fold.tsx";
import { Illustration } from "../../shared/labels.tsx";
import { Noticed } from "../../shared/notices.tsx";
import { isEmpty } from "../../tables/choices.ts";
import { Tables } from "../../tables/exhibit.tsx";
import type { StepProps } from "../open-study.ts";
import { LimitFields } from "../price/limits.tsx";
import { Changes } from "./changes.tsx";
import { Classes } from "./classes.tsx";
import { Downloads } from "./downloads.tsx";
import { FittedTables } from "./fitted-tables.tsx";
import { Periods } from "./periods.tsx";
import { WorkedExamples } from "./worked-examples.tsx";

export function Publish({ study }: StepProps) {
  const plan = fields(at(study, "schedule"));
  const { result, last, notices, pending } = useQuery("publish", study.value, today());
  const known = [...(last?.figures.classes ?? []), ...study.value.classes].map((item) => item.class);
  const labels = [...new Set([...known, ...Object.keys(study.value.adopted)])];
  const { table, exposure } = study.value.data;
  const hasData = !isEmpty(table) || !isEmpty(exposure);
  // A schedule's own fields are edited under `schedule` in a study.
  const placed = notices.map((notice) =>
    /^(periods|name|gst)/.test(notice.place.field ?? "")
      ? { ...notice, place: { ...notice.place, field: `schedule.${notice.place.field}` } }
      : notice,
  );
  return (
    <>
      <h2>Publish a schedule</h2>
      <Noticed notices={placed}>
        {/* Until an edit has been worked out, the schedule in hand is the one from before it. */}
        <Downloads plan={at(study, "schedule")} schedule={pending ? undefined : result?.figures} />
        <Illustration when={!!result?.figures.illustrative} />
        <div class="row">
          <Field label="Schedule’s name" of={plan.name} as={text} placeholder={study.value.name} />
          <LimitFields study={study} />
          <Field label={study.value.schedule.tax || "GST"} of={plan.gst} as={exactPercentage} />
        </div>
        <Field label="Where its figures come from" of={plan.source} as={text} wide />
        <Periods study={study} labels={labels} />
        <Fold title="Classes: relativities, names and search words" open={labels.length === 0} eager={!result}>
          <Classes study={study} labels={labels} />
        </Fold>
        {hasData && (
          <Fold
            title="Rounding and bands, and what they cost in fit"
            eager={notices.some(({ place }) => /^schedule\.(table_step|most_bands)/.test(place.field ?? ""))}
          >
            <FittedTables study={study} />
          </Fold>
        )}
        <Fold title="Worked examples" eager={!!study.value.schedule.examples}>
          <WorkedExamples study={study} />
        </Fold>
        <Fold title="Another currency or tax">
          <div class="row">
            <Field label="Currency" of={unsetAs(at(study, "schedule"), "currency", "")} as={text} placeholder="$" />
            <Field label="Name of the tax" of={unsetAs(at(study, "schedule"), "tax", "")} as={text} placeholder="GST" />
          </div>
        </Fold>
      </Noticed>
      {result && (
        <Fold title="What changed from another schedule">
          <Changes schedule={result.figures} />
        </Fold>
      )}
      <Tables of={result} />
    </>
  );
}

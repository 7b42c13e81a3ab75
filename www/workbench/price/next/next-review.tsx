// What changed since the last review, the place to give the new data, and the way on to the next one.

import "../../../styles/next-review.css";
import { link } from "../../../address.ts";
import { Figure } from "../../../charts/figure.tsx";
import { useQuery } from "../../../engine/use-query.ts";
import type { Finding, Notice, Reading, Report, WhatChanged } from "../../../generated/types.js";
import { at, fields, unsetAs } from "../../../shared/binding.ts";
import { several, text, whole } from "../../../shared/codecs.ts";
import { Check, Field, List, Select } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Simulated } from "../../../shared/labels.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";
import { COMPARING } from "../defaults.ts";
import { adjustedFrequencyPlot, changesPlot, waterfallPlot } from "../plots.ts";
import { NewData, useNewTables } from "./new-data.tsx";
import { Start } from "./start.tsx";

const READINGS: Record<Reading, string> = {
  within: "Within its range",
  outside: "Outside its range",
  stands_out: "Stands out",
};
const NAMES = several(text);

function Findings({ findings }: { findings: Finding[] }) {
  return (
    <div role="status">
      <ul class="findings">
        {findings.map(({ subject, ratio, reading }) => (
          <li key={subject} class={reading ?? undefined}>
            <span>{subject}</span>{" "}
            <span>
              <strong class="figure">{ratio.text || "–"}</strong> <small>of forecast</small>
            </span>{" "}
            <span class="verdict">{reading ? READINGS[reading] : "No range"}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Comparisons({ study, report }: StepProps & { report: Report<WhatChanged> }) {
  const own = fields(unsetAs(at(study, "review"), "comparing", COMPARING));
  const { findings, reviews, notifications, settlements } = report.figures;
  return (
    <>
      {reviews.length > 1 && (
        <Select
          label="Against the forecasts of"
          of={own.back}
          options={reviews.map((name, i) => [i, `${i + 1}. ${name}`])}
        />
      )}
      {findings.length > 0 && <Findings findings={findings} />}
      <Figure plot={changesPlot(report)} tableShown />
      <Tables of={report} ids={["what-changed"]} />
      {notifications && (
        <Fold title="Notifications, and the adjusted frequency">
          <Tables of={report} ids={["notified-by-period", "notified-by-severity"]} />
          <Figure plot={adjustedFrequencyPlot(report)} />
        </Fold>
      )}
      {settlements && (
        <Fold title="Settlements and their cost">
          <div class="row">
            <Field label="Latest years to show apart" of={own.years} as={whole} />
            <Check label="Leave out the largest claim" of={own.without_largest} />
          </div>
          <List label="Severities to show together" of={own.pools} noun="group" fresh={() => []}>
            {(pool) => <Field label="Severities" of={pool} as={NAMES} placeholder="4, 5, 6" />}
          </List>
          <Tables
            of={report}
            ids={["settled-by-year", "settled-by-severity", "cost-by-year", "cost-by-severity", "cost-by-both"]}
          />
        </Fold>
      )}
    </>
  );
}

function Revision({ report }: { report: Report<WhatChanged> }) {
  return exhibitOf(report, "revised") ? (
    <>
      <h2>The revised advice</h2>
      <Tables of={report} ids={["revised"]} />
      <div class="pair">
        <Figure plot={waterfallPlot(report)} tableShown />
        <Tables of={report} ids={["reconciliation"]} />
      </div>
      <Fold title="By severity">
        <Tables of={report} ids={["revised-severities", "reconciliation-by-severity"]} />
      </Fold>
      <p>
        <a class="button" {...link({ tab: "briefing" }, true)}>
          Write the briefing
        </a>
      </p>
    </>
  ) : null;
}

function Changes({ study }: StepProps) {
  const { result, last, notices } = useQuery("what_changed", study.value);
  const waiting = notices.filter(({ code }) => String(code) === "no_new_data");
  const tables = useNewTables(study);
  const isFromTable = ({ place }: Notice) => tables.some(({ of }) => of.field === place.field);
  const questions = notices.filter(
    (notice) => notice.fixes.length > 0 && notice.level !== "info" && isFromTable(notice),
  );
  return (
    <>
      <h2>What changed</h2>
      <Simulated when={!!result?.figures.simulated} />
      {waiting.map(({ message }) => (
        <p key={message}>{message}</p>
      ))}
      <Noticed notices={notices.filter((notice) => !waiting.includes(notice))}>
        {last && tables.length > 0 && (
          <Fold title="The new data" open={waiting.length + questions.length > 0}>
            <NewData study={study} tables={tables} />
          </Fold>
        )}
        {result && <Comparisons study={study} report={result} />}
        {result && <Revision report={result} />}
      </Noticed>
    </>
  );
}

export function NextReview({ study }: StepProps) {
  return (
    <>
      {study.value.review.past?.some(({ typed }) => !typed) && <Changes study={study} />}
      <Start study={study.value} />
    </>
  );
}

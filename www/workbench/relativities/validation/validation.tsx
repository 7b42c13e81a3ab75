// The study's model beside another, on cells that their fits never saw.

import { useMemo, useState } from "preact/hooks";
import { Figure } from "../../../charts/figure.tsx";
import { ask, call } from "../../../engine/client.ts";
import { useWork } from "../../../engine/use-query.ts";
import type { Report, Validation as Scores, Study } from "../../../generated/types.js";
import { Action } from "../../../shared/action.tsx";
import { at, local, orElse } from "../../../shared/binding.ts";
import { downloadCsv } from "../../../shared/download.ts";
import { asNotice, failure } from "../../../shared/failure.ts";
import { asOptions, Select } from "../../../shared/fields.tsx";
import { Notices, ScreenNotices } from "../../../shared/notices.tsx";
import { Tables } from "../../../tables/exhibit.tsx";
import { fitInputs } from "../../open-study.ts";
import { actualExpectedPlot, doubleLiftPlot, liftPlot, lorenzPlot } from "./plots.ts";
import { question, type Settings, SettingsForm, usualSettings } from "./settings.tsx";

interface Props {
  study: Study;
  /** How many the data has. */
  periods: number;
  hasCost: boolean;
}

export function Validation({ study, periods, hasCost }: Props) {
  const usual = useMemo(() => usualSettings(periods), [periods]);
  const settings = orElse(local(useState<Settings | null>(null), "validation"), usual);
  const { result, last, notices, pending } = useWork(
    () =>
      question(study, settings.value).then(
        (words) => call("validate", ...words),
        (thrown) => failure<Report<Scores>>(asNotice(thrown)),
      ),
    [...fitInputs(study), settings.value],
  );
  async function save() {
    downloadCsv("Held-out cells", await ask("held_out_csv", ...(await question(study, settings.value))));
  }
  // The step has already shown what there is to say about the data.
  const own = notices.filter(({ level, place }) => level === "error" || !place.field?.startsWith("data"));
  return (
    <ScreenNotices.Provider value={own}>
      <SettingsForm of={settings} hasPeriods={periods > 1} hasCost={hasCost} />
      <p role="status" class={pending || result ? "answer" : undefined} data-testid="verdict">
        {pending ? "Fitting and scoring…" : result?.figures.verdict}
      </p>
      <Notices notices={own} />
      {result && (
        <>
          <Tables of={result} ids={["validation", "difference", "held-out-sets"]} />
          <div class="pair">
            <Figure plot={liftPlot(result, "lift")} />
            <Figure plot={liftPlot(result, "other-lift")} />
            <Figure plot={doubleLiftPlot(result)} />
            <Figure plot={lorenzPlot(result)} />
          </div>
        </>
      )}
      {last && (
        <div class="row">
          <Select
            label="Actual against expected by"
            of={at(settings, "by")}
            options={asOptions(last.figures.columns)}
          />
          {result && <Action run={save}>Download the held-out cells</Action>}
        </div>
      )}
      {result && <Figure plot={actualExpectedPlot(result)} />}
    </ScreenNotices.Provider>
  );
}

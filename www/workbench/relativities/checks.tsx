// The checks of a model, each worked out only when opened.

import { useState } from "preact/hooks";
import { Figure } from "../../charts/figure.tsx";
import { heatMap, residualPlots } from "../../charts/plots.ts";
import { ask, call } from "../../engine/client.ts";
import { useQuery, useWork } from "../../engine/use-query.ts";
import type { Measure, Report, Study } from "../../generated/types.js";
import { at, local } from "../../shared/binding.ts";
import { whole } from "../../shared/codecs.ts";
import { asNotice, failure } from "../../shared/failure.ts";
import { Choose, Field, Select } from "../../shared/fields.tsx";
import { Notices } from "../../shared/notices.tsx";
import { exhibitOf, Tables } from "../../tables/exhibit.tsx";
import { Propose } from "../consultation/propose.tsx";
import { fitInputs, type StepProps } from "../open-study.ts";
import { otherStudies, otherStudy } from "../other-studies.ts";
import { namer } from "../vehicle.ts";
import { MeasureChoice } from "./terms.tsx";

export function Diagnostics({ study }: { study: Study }) {
  const [measure, setMeasure] = useState<Measure>("frequency");
  const { result, notices } = useQuery("diagnostics", study, measure);
  return (
    <>
      <MeasureChoice value={measure} onChange={setMeasure} />
      <Notices notices={notices} />
      <Figure plot={heatMap(exhibitOf(result, "actual-expected"), "Period", namer(study))} />
      <div class="pair">
        {residualPlots(exhibitOf(result, "residuals")).map((chart, i) => (
          <Figure key={i} plot={chart} />
        ))}
      </div>
      <Tables of={result} ids={["statistics", "penalties", "raw", "coefficients"]} />
    </>
  );
}

export function Backtest({ study }: { study: Study }) {
  const [periods, which] = [local(useState(5)), local(useState<"this" | "default" | "suggested">("this"))];
  const { result, notices } = useWork(async () => {
    const frequency =
      which.value === "this" ? study.model.frequency : { ...study.model.frequency, terms: "", fade: 1, window: null };
    return call(
      "backtest",
      { ...study, model: { ...study.model, frequency } },
      periods.value,
      which.value === "suggested",
    );
  }, [...fitInputs(study), periods.value, which.value]);
  return (
    <>
      <div class="row">
        <Field label="Periods to predict" of={periods} as={whole} />
        <Choose
          label="Model"
          of={which}
          options={[
            ["this", "This one"],
            ["default", "The default"],
            ["suggested", "Suggested afresh each period"],
          ]}
        />
      </div>
      <Notices notices={notices} />
      <div class="pair">
        <Tables of={result} />
      </div>
    </>
  );
}

export function SideBySide({ study }: { study: Study }) {
  const key = local(useState("default"));
  async function other(): Promise<Study> {
    if (key.value === "default")
      return {
        ...study,
        name: "the default model",
        model: { ...(await ask("complete", {})).model, codes: study.model.codes },
      };
    if (key.value !== "earlier") return otherStudy(key.value);
    const [frequency, size] = [study.model.frequency, study.model.size].map((part) => ({
      ...part,
      skip_latest: part.skip_latest + 1,
    }));
    return {
      ...study,
      name: "itself a period earlier",
      model: { ...study.model, frequency: frequency ?? study.model.frequency, size: size ?? study.model.size },
    };
  }
  const { result, notices } = useWork(
    () =>
      other().then(
        (found) => call("side_by_side", study, found),
        (thrown) => failure<Report<null>>(asNotice(thrown)),
      ),
    [...fitInputs(study), key.value],
  );
  return (
    <>
      <Select
        label="Compare with"
        of={key}
        options={[["default", "The default model"], ["earlier", "This model, a period earlier"], ...otherStudies()]}
      />
      <Notices notices={notices} />
      <Tables of={result} />
    </>
  );
}

export function Credibility({ study }: StepProps) {
  const { result, notices } = useQuery("credibility", study.value);
  return (
    <>
      <Choose
        label="Draw a thin class towards"
        of={at(study, "credibility")}
        options={[
          ["adopted", "Its adopted relativity"],
          ["collective", "The mean of all classes"],
        ]}
      />
      <Notices notices={notices} />
      <Tables of={result} />
      {result && <Propose study={study} name="Credibility-weighted" relativities={result.figures} />}
    </>
  );
}

// Step 2: each class's relativity, and the model behind it.

import { useMemo, useRef, useState } from "preact/hooks";
import { link } from "../../address.ts";
import { Figure } from "../../charts/figure.tsx";
import { useQuery } from "../../engine/use-query.ts";
import type { Exhibit } from "../../generated/types.js";
import { at, set, update } from "../../shared/binding.ts";
import { asOptions, Select } from "../../shared/fields.tsx";
import { Fold } from "../../shared/fold.tsx";
import { isSimulated, Simulated } from "../../shared/labels.tsx";
import { Noticed } from "../../shared/notices.tsx";
import { classTitle } from "../../shared/words.ts";
import { exhibitOf, Table, Tables } from "../../tables/exhibit.tsx";
import type { StepProps } from "../open-study.ts";
import { chosenClass } from "../premiums.tsx";
import { Adopted } from "./adopted.tsx";
import { Backtest, Credibility, Diagnostics, SideBySide } from "./checks.tsx";
import { Choices } from "./choices.tsx";
import { ClassTrends } from "./class-trends.tsx";
import { relativityPlot } from "./plot.ts";
import { MissedTrends, Suggestions } from "./suggestions.tsx";
import { Terms } from "./terms.tsx";

/** No trend can be told from chance in fewer. */
const FEWEST_PERIODS = 4;
const INTERVALS = [
  ["gamma", "Gamma"],
  ["log", "Symmetric in logs"],
  ["inverse_gamma", "Inverse gamma"],
] as const;

function withoutBlank(heading: string, exhibit: Exhibit | undefined): Exhibit | undefined {
  const column = exhibit?.headings.indexOf(heading) ?? -1;
  if (!exhibit || exhibit.rows.some((row) => row[column]?.text)) return exhibit;
  return {
    ...exhibit,
    headings: exhibit.headings.toSpliced(column, 1),
    rows: exhibit.rows.map((row) => row.toSpliced(column, 1)),
  };
}

export function Relativities({ study }: StepProps) {
  const { result, last, notices } = useQuery("relativities", study.value);
  const { result: data } = useQuery("data_summary", study.value.data);
  const [suggesting, setSuggesting] = useState(false);
  const detail = useRef<HTMLDivElement>(null);
  const { classes = [], base, anchor = "1" } = last?.figures ?? {};
  const labels = last ? classes.map((row) => row.class) : (data?.classes ?? []);
  const vehicle = chosenClass("");
  const busiest = classes
    .filter((row) => row.class !== base)
    .sort((a, b) => b.claims * (b.frequency ?? 0) - a.claims * (a.frequency ?? 0))[0];
  const label = labels.includes(vehicle.value) ? vehicle.value : busiest?.class;
  const outside = result?.figures.classes.filter((row) => row.outside).map((row) => row.class) ?? [];
  const main = withoutBlank("Name", exhibitOf(result, "relativities"));
  const unadopted =
    base === anchor
      ? (result?.figures.classes ?? []).flatMap(({ class: own, adopted, premium }) =>
          adopted === null && premium ? [[own, premium.toPrecision(4)]] : [],
        )
      : [];

  function pick(row: number, reveal: boolean) {
    set(vehicle, labels[row] ?? "");
    if (reveal) detail.current?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }
  function cell(row: number, column: number, { text }: { text: string }) {
    const [own, heading] = [labels[row] ?? "", main?.headings[column]];
    if (heading === "Class")
      return (
        <button
          type="button"
          class="link"
          aria-label={`Show ${classTitle(own)} by period`}
          onClick={() => pick(row, true)}
        >
          {text}
        </button>
      );
    if (heading === "Remarks" && classes[row]?.outside) return <span class="problem">✕ {text}</span>;
    if (heading !== "Adopted" || own === anchor) return undefined;
    return (
      <Adopted
        key={own}
        label={own}
        hint={base === anchor || !text ? undefined : `Against ${classTitle(anchor)}. Against the base it is ${text}.`}
      />
    );
  }

  const table = useMemo(
    () => <Table exhibit={main} cell={cell} chosen={labels.indexOf(label ?? "")} />,
    [result, label],
  );
  const chart = useMemo(() => <Figure plot={relativityPlot(result)} tableShown onPick={pick} />, [result]);

  if (notices.at(-1)?.code === "no_data") {
    return (
      <p class="answer">
        There is nothing to fit yet. <a {...link({ step: "data" })}>Paste claims and exposures</a>, or{" "}
        <a {...link({ step: "publish" })}>publish a list of relativities</a> without fitting.
      </p>
    );
  }
  return (
    <>
      <h2>Relativities</h2>
      <div class="row">
        <Select<string | null>
          label="Base class"
          of={at(at(study, "model"), "base")}
          options={[[null, "Automatic"], ...asOptions(labels)]}
        />
        <Select label="Interval" of={at(at(study, "model"), "interval")} options={INTERVALS} />
        {(data?.periods.length ?? 0) >= FEWEST_PERIODS && (
          <button type="button" aria-expanded={suggesting} onClick={() => setSuggesting(!suggesting)}>
            Suggest a model
          </button>
        )}
        <p role="status" data-testid="outside">
          {outside.length > 0 &&
            `The adopted relativity is outside its interval for ${outside.length > 1 ? "classes" : "class"} ${new Intl.ListFormat("en-AU").format(outside)}.`}
        </p>
      </div>
      <Simulated when={isSimulated(study.value)} />
      {suggesting && <Suggestions study={study} />}
      <Noticed notices={notices}>
        <div>
          {result && (
            <div class="pair">
              {chart}
              <div ref={detail}>
                {label && !!data?.periods.length && (
                  <ClassTrends study={study} label={label} hasCost={result.figures.size_dispersion !== null} />
                )}
              </div>
            </div>
          )}
          {result && !suggesting && <MissedTrends study={study.value} />}
          {table}
          {unadopted.length > 0 && (
            <button
              type="button"
              onClick={() => update(at(study, "adopted"), (old) => ({ ...old, ...Object.fromEntries(unadopted) }))}
            >
              Adopt the estimate wherever none is adopted
            </button>
          )}
          <Tables of={result} ids={["factors"]} />
          {exhibitOf(result, "published") && (
            <Fold title="Ours beside the published figures">
              <Tables of={result} ids={["published"]} />
            </Fold>
          )}
        </div>
        <h2>The model</h2>
        <Terms model={at(study, "model")} standing={last?.figures} />
        <Fold title="Periods, ties and other choices" eager={!result && notices.length > 0}>
          <Choices model={at(study, "model")} classes={labels} data={data} />
        </Fold>
      </Noticed>
      <Fold title="Diagnostics">
        <Diagnostics study={study.value} />
      </Fold>
      <Fold title="Backtest">
        <Backtest study={study.value} />
      </Fold>
      <Fold title="Beside another model or year">
        <SideBySide study={study.value} />
      </Fold>
      <Fold title="Credibility for thin classes">
        <Credibility study={study} />
      </Fold>
    </>
  );
}

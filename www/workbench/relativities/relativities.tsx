// Step 2: each class's relativity, and the model behind it.

import { useRef } from "preact/hooks";
import { chosen, go, link } from "../../address.ts";
import { Figure } from "../../charts/figure.tsx";
import { useQuery } from "../../engine/use-query.ts";
import { MANY_CLASSES } from "../../generated/constants.ts";
import { at, set, update } from "../../shared/binding.ts";
import { asOptions, Select } from "../../shared/fields.tsx";
import { Fold } from "../../shared/fold.tsx";
import { isSimulated, Simulated } from "../../shared/labels.tsx";
import { Memo } from "../../shared/memo.ts";
import { Noticed } from "../../shared/notices.tsx";
import { classTitle, listed } from "../../shared/words.ts";
import { columnOf, type Keyed } from "../../tables/columns.ts";
import { exhibitOf, Table, Tables } from "../../tables/exhibit.tsx";
import { fitInputs, type StepProps } from "../open-study.ts";
import { unadopted } from "../remedies.ts";
import { chosenClass } from "../vehicle.ts";
import { Adopted } from "./adopted.tsx";
import { Backtest, Credibility, Diagnostics, SideBySide } from "./checks.tsx";
import { Choices } from "./choices.tsx";
import { ClassTrends } from "./class-trends.tsx";
import { Factors } from "./factors.tsx";
import { charted, relativityPlot } from "./plot.ts";
import { Shrinkage } from "./shrinkage.tsx";
import { Suggestions } from "./suggestions.tsx";
import { Terms } from "./terms.tsx";
import { ClassWarnings, useClassWarnings } from "./warnings.tsx";

/** No trend can be told from chance in fewer. */
const FEWEST_PERIODS = 4;
const INTERVALS = [
  ["gamma", "Gamma"],
  ["log", "Symmetric in logs"],
  ["inverse_gamma", "Inverse gamma"],
] as const;

function withoutBlankNames(exhibit: Keyed<"relativities"> | undefined): Keyed<"relativities"> | undefined {
  const column = columnOf(exhibit, "name");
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
  const suggesting = chosen("tab") === "suggestions";
  const detail = useRef<HTMLDivElement>(null);
  const { classes = [], base, anchor = "1" } = last?.figures ?? {};
  const labels = last ? classes.map((row) => row.class) : (data?.classes ?? []);
  const vehicle = chosenClass("");
  const label = labels.includes(vehicle.value) ? vehicle.value : labels.find((own) => own !== base);
  const outside = result?.figures.classes.filter((row) => row.outside).map((row) => row.class) ?? [];
  const main = withoutBlankNames(exhibitOf(result, "relativities"));
  const open = result ? unadopted(result.figures) : {};
  const warnings = useClassWarnings(study.value);
  function pick(own: string, reveal: boolean) {
    set(vehicle, own);
    if (reveal) detail.current?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }
  function cell(row: number, column: number, { text }: { text: string }) {
    const own = labels[row] ?? "";
    if (column === columnOf(main, "class"))
      return (
        <button
          type="button"
          class="link"
          aria-label={`Show ${classTitle(own)} by period`}
          onClick={() => pick(own, true)}
        >
          {text}
        </button>
      );
    const figures = classes[row];
    if (column === columnOf(main, "remarks") && figures)
      return (
        <>
          {figures.outside ? <span class="problem">✕ {text}</span> : text}
          <ClassWarnings row={figures} found={warnings[own]} />
        </>
      );
    if (column !== columnOf(main, "adopted") || own === anchor) return undefined;
    return (
      <Adopted
        key={own}
        label={own}
        hint={base === anchor || !text ? undefined : `Against ${classTitle(anchor)}. Against the base it is ${text}.`}
      />
    );
  }

  const cellInputs = (row: number) => [
    base,
    anchor,
    classes[row]?.outside,
    classes[row]?.thin,
    JSON.stringify(warnings[labels[row] ?? ""]),
  ];
  const isPortfolio = !!last?.figures.factors.length || labels.length >= MANY_CLASSES;
  const hasCost = result?.figures.size_dispersion !== null;
  const model = at(study, "model");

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
      <h2 class="unseen">Relativities</h2>
      <div class="row">
        <Memo on={[model.value.base, model.value.interval, labels.join("\n")]}>
          <Select<string | null>
            label="Base class"
            of={at(model, "base")}
            options={[[null, "Automatic"], ...asOptions(labels)]}
          />
          <Select label="Interval" of={at(model, "interval")} options={INTERVALS} />
        </Memo>
        {((data?.periods.length ?? 0) >= FEWEST_PERIODS || isPortfolio) && (
          <button
            type="button"
            aria-expanded={suggesting}
            onClick={() => go({ tab: suggesting ? null : "suggestions" }, true)}
          >
            Suggest a model
          </button>
        )}
        <p role="status" class="hint" data-testid="outside">
          {outside.length > 0 &&
            `The adopted relativity is outside its interval for ${outside.length > 1 ? "classes" : "class"} ${listed(outside)}.`}
        </p>
      </div>
      <Simulated when={isSimulated(study.value)} />
      {suggesting && <Suggestions study={study} />}
      <Noticed notices={notices}>
        <div>
          {result && (
            <div class="pair">
              <Memo on={[result, label]}>
                <Figure
                  plot={relativityPlot(result, label)}
                  tableShown
                  onPick={(row, byTouch) => pick(charted(result)[row]?.class ?? "", byTouch)}
                />
              </Memo>
              <div ref={detail}>
                {label && !!data?.periods.length && (
                  <Memo on={[...fitInputs(study.value), label, hasCost]}>
                    <ClassTrends study={study} label={label} hasCost={hasCost} />
                  </Memo>
                )}
              </div>
            </div>
          )}
          <Memo on={[result, label, warnings]}>
            <Table exhibit={main} cell={cell} cellInputs={cellInputs} chosen={labels.indexOf(label ?? "")} />
          </Memo>
          {Object.keys(open).length > 0 && (
            <button type="button" onClick={() => update(at(study, "adopted"), (old) => ({ ...old, ...open }))}>
              Adopt the estimate wherever none is adopted
            </button>
          )}
          <Factors study={study} names={last?.figures.factors ?? []} />
          <Tables of={result} ids={["factors"]} />
          {exhibitOf(result, "published") && (
            <Fold title="Ours beside the published figures">
              <Tables of={result} ids={["published"]} />
            </Fold>
          )}
        </div>
        <h2>The model</h2>
        <Memo on={[model.value, last?.figures.frequency_terms, last?.figures.size_terms]}>
          <Terms model={model} standing={last?.figures} />
        </Memo>
        <Fold title="Shrinking, smoothing and tables">
          <Shrinkage study={study} />
        </Fold>
        <Fold title="Periods, ties and other choices" eager={!result && notices.length > 0}>
          <Choices model={model} classes={labels} data={data} />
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

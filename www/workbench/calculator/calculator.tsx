// The main job on one screen: paste, floor, ceiling, premium.

import "../../styles/calculator.css";
import { useMemo, useState } from "preact/hooks";
import { link } from "../../address.ts";
import { Figure } from "../../charts/figure.tsx";
import { type Query, useQuery } from "../../engine/use-query.ts";
import type { Calculation, ClassRow, Report } from "../../generated/types.js";
import { set } from "../../shared/binding.ts";
import { Illustration, isSimulated, Simulated } from "../../shared/labels.tsx";
import { FoldedNotices, isInvitation, Notices, ScreenNotices } from "../../shared/notices.tsx";
import { Radios } from "../../shared/radios.tsx";
import { percent, range } from "../../shared/words.ts";
import { exhibitOf, Table } from "../../tables/exhibit.tsx";
import { standing, VehicleChoice } from "../answer.tsx";
import { Levels } from "../levels.tsx";
import type { StepProps } from "../open-study.ts";
import { LimitInputs } from "../price/limit-inputs.tsx";
import { charted, relativityPlot } from "../relativities/plot.ts";
import { ClassWarnings, useClassWarnings } from "../relativities/warnings.tsx";
import { chosenClass, useCalculation } from "../vehicle.ts";
import { PasteBox } from "./paste-box.tsx";

const SIDES = [
  ["floor", "Floor"],
  ["ceiling", "Ceiling"],
] as const;
/** The chart's height on a tablet, with the page's frame around it. */
const CHART_PIXELS = 470;

function Answer({ study, query, row }: StepProps & { query: Query<Report<Calculation>>; row?: ClassRow }) {
  const { result, last } = query;
  const { result: price, notices = [] } = result?.figures.price ?? {};
  const warnings = useClassWarnings(study.value, false);
  const interval =
    row?.premium && row.lower !== null && row.upper !== null && [row.lower, row.upper].map((end) => percent(end, 0));
  return (
    <section class="answer" aria-label="The premium">
      {last && <VehicleChoice figures={last.figures} bare />}
      <div role="status">
        {price ? (
          <>
            <p class="figure" data-testid="limits">
              {range(price.floor, price.ceiling, price.currency)}
            </p>
            <p>a year to the insurer, before GST and levies.</p>
          </>
        ) : (
          (!result || notices.some(isInvitation)) && (
            <p class="invitation">
              {result ? notices.at(-1)?.message : !query.pending && "The premium will show here."}
            </p>
          )
        )}
        {result && (
          <p class="hint">
            {standing(result.figures)}.{interval && ` The claims point to between ${interval.join(" and ")}.`}{" "}
            {price?.assumed}
          </p>
        )}
      </div>
      <Notices notices={notices.filter((notice) => !isInvitation(notice))} />
      {row && <ClassWarnings row={row} found={warnings[row.class]} withRemarks />}
      <Illustration when={!!price?.illustrative} />
      <Simulated when={isSimulated(study.value)} />
    </section>
  );
}

function Sensitivity({ report }: { report: Report<Calculation> | null }) {
  const [side, setSide] = useState<"floor" | "ceiling">("ceiling");
  const [grid, price] = [exhibitOf(report, `${side}-grid`), report?.figures.price.result];
  if (!grid || !price) return null;
  return (
    <div class="sensitivity">
      <Table exhibit={grid} shadedAround={Number(price[side])} compact />
      <Radios label="Show the" options={SIDES} value={side} onChange={setSide} />
    </div>
  );
}

export function Calculator({ study }: StepProps) {
  const query = useCalculation(study.value);
  const { result: fit, notices } = useQuery("relativities", study.value);
  const label = query.result?.figures.class;
  const { classes = [], base, anchor } = fit?.figures ?? {};
  const chart = useMemo(() => relativityPlot(fit, label, CHART_PIXELS), [fit, label]);
  const row = classes.find((other) => other.class === label);
  const priceNotices = query.result?.figures.price.notices ?? query.notices;
  const others = notices.filter(({ level, code }) => level === "warning" && code !== "thin_class");
  return (
    <div class="calculator">
      <h2 class="unseen">Calculator</h2>
      <Answer study={study} query={query} row={base === anchor ? row : undefined} />
      <div class="inputs">
        <PasteBox study={study} notices={notices} />
        <ScreenNotices.Provider value={priceNotices}>
          <div class="limits">
            <LimitInputs study={study} anchor={query.last?.figures.anchor} />
          </div>
        </ScreenNotices.Provider>
        <Levels study={study} factors={query.last?.figures.factors} />
        <FoldedNotices notices={others}>
          <Notices notices={others} />
          <a {...link({ step: "data" })}>See how the data was read</a>
        </FoldedNotices>
      </div>
      <div class="overview">
        <Figure
          plot={chart}
          tableShown
          brief
          onPick={(index) => set(chosenClass(), charted(fit)[index]?.class ?? "")}
        />
        {!chart && <p class="placeholder">{notices.length > 0 && "Each class’s relativity will be drawn here."}</p>}
      </div>
      <Sensitivity report={query.result} />
    </div>
  );
}

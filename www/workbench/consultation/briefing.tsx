// A scenario on paper, with its tables, charts, assumptions and reasons.

import { useEffect } from "preact/hooks";
import { loadCharts } from "../../charts/canvas.ts";
import { Figure } from "../../charts/figure.tsx";
import { plot } from "../../charts/plots.ts";
import { useQuery } from "../../engine/use-query.ts";
import type { Consultation, Report, Scenario, Study } from "../../generated/types.js";
import { longDate, today } from "../../shared/dates.ts";
import { Illustration, isSimulated, Simulated } from "../../shared/labels.tsx";
import { entryOf, headingOf } from "../../tables/columns.ts";
import { exhibitOf, Table, Tables } from "../../tables/exhibit.tsx";
import { relativityPlot } from "../relativities/plot.ts";
import { namer } from "../vehicle.ts";

const ASSUMED: (keyof Study)[] = ["data", "model", "pricing", "reasons", "scenarios"];

export function Subsidies({ report }: { report: Report<Consultation> }) {
  const isUnchanged = report.figures.classes.every(({ change }) => Number(change) === 0);
  const exhibit = exhibitOf(report, isUnchanged ? "subsidies-now" : "subsidies");
  const chart = (column: "per_vehicle" | "in_total") => {
    const carries = (row: number) => (entryOf(exhibit, row, "in_total")?.value ?? 0) > 0;
    return plot(exhibit && { ...exhibit, title: `${exhibit.title}: ${headingOf(exhibit, column).toLowerCase()}` }, {
      down: true,
      rule: 0,
      named: namer(report.figures),
      sortBy: column,
      layers: [
        { name: "Right: carries the others", form: "bar", tone: "accent", column, only: carries },
        { name: "Left: is carried", form: "bar", tone: "alert", column, only: (row) => !carries(row) },
      ],
    });
  };
  return (
    <div class="pair">
      {(["per_vehicle", "in_total"] as const).map((column) => (
        <Figure key={column} plot={chart(column)} />
      ))}
    </div>
  );
}

export function Briefing({
  study,
  scenario,
  report,
  onClose,
}: {
  study: Study;
  scenario: Scenario;
  report: Report<Consultation>;
  onClose(): void;
}) {
  const [relativities, scenarios, assumptions] = [
    useQuery("relativities", study),
    useQuery("scenarios", study),
    useQuery("assumptions", study, ASSUMED),
  ];
  const isReady = ![relativities, scenarios, assumptions].some(({ pending }) => pending);
  useEffect(() => {
    if (isReady) void loadCharts().then(() => setTimeout(print, 300));
  }, [isReady]);
  return (
    <article aria-label="Briefing">
      <div class="row screen-only">
        <button type="button" onClick={onClose}>
          ← Back to the consultation
        </button>
        <button type="button" class="primary" onClick={() => print()}>
          Print again
        </button>
      </div>
      <h2>Briefing: {scenario.name}</h2>
      <p>
        {longDate(today())}. {study.data.credit && `Data: ${study.data.credit}`}
      </p>
      <Illustration when={study.pricing.illustrative} />
      <Simulated when={isSimulated(study)} />
      <Tables of={report} ids={["who-pays", "path"]} />
      <Subsidies report={report} />
      <Tables of={report} ids={["subsidies"]} />
      {study.scenarios.length > 1 && <Tables of={scenarios.result} />}
      <h2>The evidence</h2>
      <Figure plot={relativityPlot(relativities.result)} tableShown />
      <Tables of={relativities.result} ids={["relativities"]} />
      <Table exhibit={assumptions.result ?? undefined} whole />
    </article>
  );
}

import { type Plot, plot } from "../../charts/plots.ts";
import type { ClassRow, Relativities, Report } from "../../generated/types.js";
import { entryOf } from "../../tables/columns.ts";
import { exhibitOf } from "../../tables/exhibit.tsx";

/** The classes that have something to draw. */
export function charted(report: Report<Relativities> | null): ClassRow[] {
  return report?.figures.classes.filter(({ premium, adopted }) => premium !== null || adopted !== null) ?? [];
}

/** `chosen` is the label of a class to pick out. */
export function relativityPlot(
  report: Report<Relativities> | null,
  chosen?: string,
  tallest?: number,
): Plot | undefined {
  const [exhibit, classes] = [exhibitOf(report, "relativities"), charted(report)];
  const labels = new Set(classes.map((row) => row.class));
  return plot(
    exhibit && {
      ...exhibit,
      rows: exhibit.rows.filter(([first]) => labels.has(first?.text ?? "")),
      title: "Relativities, on a log scale",
    },
    {
      down: true,
      log: true,
      rule: 1,
      named: (label) => `${label} ${classes.find((row) => row.class === label)?.name ?? ""}`.trim(),
      sortBy: "premium",
      marked: classes.findIndex((row) => row.class === chosen),
      tallest,
      layers: [
        {
          name: "Interval",
          form: "whisker",
          tone: "wash",
          column: "lower",
          to: "upper",
          only: (row) => classes[row]?.premium !== null,
        },
        { name: "Estimate", form: "dot", tone: "accent", column: "premium" },
        { name: "Adopted", form: "diamond", tone: "ink", column: "adopted", only: (row) => !classes[row]?.outside },
        {
          name: "Adopted, outside the interval",
          form: "cross",
          tone: "alert",
          column: "adopted",
          only: (row) => !!classes[row]?.outside,
        },
      ],
    },
  );
}

export function historyPlot(report: Report<unknown> | null): Plot | undefined {
  const history = exhibitOf(report, "history");
  const isMarked = (row: number) => !!entryOf(history, row, "remark")?.text;
  return plot(history, {
    layers: [
      { name: "Interval", form: "whisker", tone: "wash", column: "low", to: "high" },
      { name: "Fitted", form: "line", tone: "accent", column: "fitted" },
      { name: "Actual", form: "dot", tone: "ink", column: "actual", only: (row) => !isMarked(row) },
      { name: "Imputed or left out", form: "ring", tone: "muted", column: "actual", only: isMarked },
    ],
  });
}

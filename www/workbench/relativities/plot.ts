import { type Plot, plot } from "../../charts/plots.ts";
import type { ClassRow, Relativities, Report } from "../../generated/types.js";
import { entryOf } from "../../tables/columns.ts";
import { exhibitOf } from "../../tables/exhibit.tsx";
import { namer } from "../vehicle.ts";

/** The tallest chart has room for this many labels. */
const MOST_CHARTED = 100;

const drawable = (report: Report<Relativities> | null) =>
  report?.figures.classes.filter(({ premium, adopted }) => premium !== null || adopted !== null) ?? [];

/** The classes that have something to draw, or else those of them with most exposure. */
export function charted(report: Report<Relativities> | null): ClassRow[] {
  const all = drawable(report);
  const largest = new Set(all.toSorted((a, b) => b.exposure - a.exposure).slice(0, MOST_CHARTED));
  return all.filter((row) => largest.has(row));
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
      notes:
        drawable(report).length > classes.length
          ? [`The chart has the ${MOST_CHARTED} with most exposure, and the table has all.`, ...exhibit.notes]
          : exhibit.notes,
    },
    {
      down: true,
      log: true,
      rule: 1,
      named: namer({ classes }),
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

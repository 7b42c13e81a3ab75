import { type Plot, plot } from "../../charts/plots.ts";
import type { Relativities, Report } from "../../generated/types.js";
import { entryOf } from "../../tables/columns.ts";
import { exhibitOf } from "../../tables/exhibit.tsx";

export function relativityPlot(report: Report<Relativities> | null): Plot | undefined {
  const [exhibit, classes = []] = [exhibitOf(report, "relativities"), report?.figures.classes];
  return plot(exhibit && { ...exhibit, title: "Premium relativity, on a log scale" }, {
    down: true,
    log: true,
    rule: 1,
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
  });
}

export function historyPlot(report: Report<unknown> | null): Plot | undefined {
  const history = exhibitOf(report, "history");
  const isMarked = (row: number) => !!entryOf(history, row, "remark")?.text;
  return plot(history, {
    layers: [
      { name: "Fitted", form: "line", tone: "accent", column: "fitted" },
      { name: "Actual", form: "dot", tone: "ink", column: "actual", only: (row) => !isMarked(row) },
      { name: "Imputed or left out", form: "ring", tone: "muted", column: "actual", only: isMarked },
    ],
  });
}

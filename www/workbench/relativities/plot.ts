import { type Plot, plot } from "../../charts/plots.ts";
import type { Relativities, Report } from "../../generated/types.js";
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
        column: "Lower",
        to: "Upper",
        only: (row) => classes[row]?.premium !== null,
      },
      { name: "Estimate", form: "dot", tone: "accent", column: "Premium" },
      { name: "Adopted", form: "diamond", tone: "ink", column: "Adopted", only: (row) => !classes[row]?.outside },
      {
        name: "Adopted, outside the interval",
        form: "cross",
        tone: "alert",
        column: "Adopted",
        only: (row) => !!classes[row]?.outside,
      },
    ],
  });
}

export function historyPlot(report: Report<unknown> | null): Plot | undefined {
  const history = exhibitOf(report, "history");
  const isMarked = (row: number) => !!history?.rows[row]?.at(-1)?.text;
  return plot(history, {
    layers: [
      { name: "Fitted", form: "line", tone: "accent", column: "Fitted" },
      { name: "Actual", form: "dot", tone: "ink", column: "Actual", only: (row) => !isMarked(row) },
      { name: "Imputed or left out", form: "ring", tone: "muted", column: "Actual", only: isMarked },
    ],
  });
}

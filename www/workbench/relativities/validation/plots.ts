// The charts of a validation.

import { type Plot, plot } from "../../../charts/plots.ts";
import type { Report, Validation } from "../../../generated/types.js";
import { exhibitOf } from "../../../tables/exhibit.tsx";

export function liftPlot(report: Report<Validation>, id: "lift" | "other-lift"): Plot | undefined {
  return plot(exhibitOf(report, id), {
    title: report.figures.measure === "frequency" ? "Frequency" : "Size",
    layers: [
      { name: "Predicted", form: id === "lift" ? "line" : "dashes", tone: "accent", column: "predicted" },
      { name: "Actual", form: "dot", tone: "ink", column: "actual" },
    ],
  });
}

export function doubleLiftPlot(report: Report<Validation>): Plot | undefined {
  const { model, other } = report.figures;
  return plot(exhibitOf(report, "double-lift"), {
    title: `Against ${other.name}`,
    rule: 1,
    layers: [
      { name: model.name, form: "line", tone: "accent", column: "model_ratio" },
      { name: "Actual", form: "dot", tone: "ink", column: "actual_ratio" },
    ],
  });
}

export function lorenzPlot(report: Report<Validation>): Plot | undefined {
  const { model, other, measure } = report.figures;
  return plot(exhibitOf(report, "lorenz"), {
    against: "share",
    title: measure === "frequency" ? "Share of claims" : "Share of cost",
    layers: [
      { name: "No factors", form: "line", tone: "wash", column: "share" },
      { name: model.name, form: "line", tone: "accent", column: "model" },
      { name: other.name, form: "dashes", tone: "ink", column: "other" },
    ],
  });
}

/** An interval that reaches past this ratio would crush the rest of the chart, so only the table gives it. */
const WIDEST = 5;

export function actualExpectedPlot(report: Report<Validation>): Plot | undefined {
  const { model, other, levels } = report.figures;
  const fits = (row: number) => (levels[row]?.upper ?? Infinity) <= WIDEST;
  return plot(exhibitOf(report, "held-out-by"), {
    down: true,
    rule: 1,
    sortBy: "ratio",
    layers: [
      { name: "Interval", form: "whisker", tone: "wash", column: "low", to: "high", only: fits },
      { name: other.name, form: "ring", tone: "ink", column: "other" },
      { name: model.name, form: "dot", tone: "accent", column: "ratio", only: fits },
      { name: "Interval too wide to draw", form: "cross", tone: "muted", column: "ratio", only: (row) => !fits(row) },
    ],
  });
}

// The review's charts, which its screens and its briefing share.

import { type Plot, plot } from "../../charts/plots.ts";
import type { Report } from "../../generated/types.js";
import { entryOf } from "../../tables/columns.ts";
import { exhibitOf } from "../../tables/exhibit.tsx";

type From = Report<unknown> | null;

export function waterfallPlot(report: From): Plot | undefined {
  const exhibit = exhibitOf(report, "reconciliation");
  const change = (row: number) => entryOf(exhibit, row, "change")?.value ?? null;
  const step = { form: "bar", column: "before", to: "after" } as const;
  const waterfall = plot(exhibit, {
    down: true,
    layers: [
      { ...step, name: "Rise", tone: "alert", only: (row) => (change(row) ?? 0) > 0 },
      { ...step, name: "Fall", tone: "accent", only: (row) => (change(row) ?? 0) < 0 },
      { name: "The premium", form: "diamond", tone: "ink", column: "after", only: (row) => change(row) === null },
    ],
  });
  // Each step starts where the one above it ended.
  const joins = exhibit?.rows.slice(1).map((_, row) => {
    const x = entryOf(exhibit, row, "after")?.value ?? 0;
    return { x, y: row, x2: x, y2: row + 1 };
  });
  waterfall?.chart.marks.push({ form: "whisker", tone: "muted", points: joins ?? [] });
  return waterfall;
}

export function tornadoPlot(report: From): Plot | undefined {
  return plot(exhibitOf(report, "tornado"), {
    down: true,
    rule: 0,
    layers: [
      { name: "At its lower value", form: "bar", tone: "wash", column: "at_lower" },
      { name: "At its higher value", form: "bar", tone: "accent", column: "at_higher" },
    ],
  });
}

export function changesPlot(report: From): Plot | undefined {
  const exhibit = exhibitOf(report, "what-changed");
  const standsOut = (row: number) => !!entryOf(exhibit, row, "reading")?.text.startsWith("Stands out");
  return plot(exhibit, {
    down: true,
    rule: 1,
    shownAs: { title: "Actual ÷ forecast", notes: exhibit?.notes.filter((note) => /simulated/.test(note)) ?? [] },
    layers: [
      { name: "90% range by chance", form: "whisker", tone: "wash", column: "low", to: "high" },
      { name: "Actual", form: "dot", tone: "accent", column: "ratio", only: (row) => !standsOut(row) },
      { name: "Actual, standing out", form: "cross", tone: "alert", column: "ratio", only: standsOut },
    ],
  });
}

export function adjustedFrequencyPlot(report: From): Plot | undefined {
  return plot(exhibitOf(report, "adjusted-frequency"), {
    layers: [
      { name: "Earlier ultimate", form: "dashes", tone: "muted", column: "earlier" },
      { name: "Adjusted", form: "line", tone: "accent", column: "adjusted" },
      { name: "With 10% more to come", form: "ring", tone: "ink", column: "higher" },
    ],
  });
}

export function frequencyHistoryPlot(report: From): Plot | undefined {
  return plot(exhibitOf(report, "frequency-history"), {
    layers: [
      { name: "Seasonally adjusted", form: "line", tone: "accent", column: "adjusted" },
      { name: "This review", form: "dot", tone: "ink", column: "now" },
      { name: "Earlier review", form: "ring", tone: "alert", column: "earlier" },
    ],
  });
}

export function dollarHistoryPlot(report: From, id: "size-history" | "premium-history"): Plot | undefined {
  return plot(exhibitOf(report, id), {
    layers: [
      { name: "This review", form: "line", tone: "accent", column: "now" },
      { name: "Earlier review", form: "dashes", tone: "alert", column: "earlier" },
    ],
  });
}

export function advicePlot(report: From, column: "size" | "gap"): Plot | undefined {
  return plot(exhibitOf(report, "advice"), {
    shownAs: {
      id: `advice-${column}`,
      title: `The ${column === "gap" ? "economic gap" : "size"} advised at each review`,
    },
    layers: [
      { form: "line", tone: "accent", column },
      { form: "dot", tone: "accent", column },
    ],
  });
}

export function constantMixPlot(report: From): Plot | undefined {
  return plot(exhibitOf(report, "constant-mix"), {
    layers: [
      { name: "At the lowest future rate", form: "line", tone: "accent", column: "lowest" },
      { name: "At the highest", form: "dashes", tone: "alert", column: "highest" },
    ],
  });
}

export function patternPlot(report: From): Plot | undefined {
  return plot(exhibitOf(report, "pattern"), {
    shownAs: { title: "The share paid in each year from underwriting", notes: [] },
    layers: [{ form: "bar", tone: "accent", column: "paid" }],
  });
}

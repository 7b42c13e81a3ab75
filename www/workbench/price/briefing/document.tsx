// The briefing as a document. The screen and the saved file each supply its charts and its comments.

import type { ComponentChildren } from "preact";
import type { Plot } from "../../../charts/plots.ts";
import type { Briefing, BriefingSection, Exhibit, Relativities, Report } from "../../../generated/types.js";
import { longDate, today } from "../../../shared/dates.ts";
import { exhibitOf, Scrolling } from "../../../tables/exhibit.tsx";
import { relativityPlot } from "../../relativities/plot.ts";
import * as plots from "../plots.ts";

export interface Contents {
  report: Report<Briefing>;
  relativities: Report<Relativities> | null;
  /** Whether the long tables behind the charts follow the last section. */
  hasAppendix: boolean;
}

interface Props extends Contents {
  chart(plot: Plot): ComponentChildren;
  /** Anything to show after a section's comment. */
  editor?(section: BriefingSection): ComponentChildren;
}

/** These have a row for every accident period, so in the body only their charts are shown. */
const LONG = ["adjusted-frequency", "premium-history", "frequency-history", "size-history", "constant-mix"];
/** With fewer reviews than this, the advice reads better as a table alone. */
const FEWEST_CHARTED = 3;
/** In pixels, so that a chart shares its page with its table. */
const TALLEST = 220;

function chartsOf(id: string, { report, relativities }: Contents): (Plot | undefined)[] {
  const hasHistory = (exhibitOf(report, "advice")?.rows.length ?? 0) >= FEWEST_CHARTED;
  const charts: Record<string, () => (Plot | undefined)[]> = {
    reconciliation: () => [plots.waterfallPlot(report)],
    "what-changed": () => [plots.changesPlot(report)],
    tornado: () => [plots.tornadoPlot(report)],
    advice: () => (hasHistory ? [plots.advicePlot(report, "size"), plots.advicePlot(report, "gap")] : []),
    "premium-history": () => [plots.dollarHistoryPlot(report, "premium-history")],
    "frequency-history": () => [plots.frequencyHistoryPlot(report)],
    "adjusted-frequency": () => [plots.adjustedFrequencyPlot(report)],
    "size-history": () => [plots.dollarHistoryPlot(report, "size-history")],
    "constant-mix": () => [plots.constantMixPlot(report)],
    pattern: () => [plots.patternPlot(report)],
    relativities: () => [relativityPlot(relativities, undefined, 520)],
  };
  const fitted = (plot: Plot) => (id === "relativities" ? plot : { ...plot, height: Math.min(plot.height, TALLEST) });
  return charts[id]?.().map((plot) => plot && fitted(plot)) ?? [];
}

function PlainTable({
  exhibit: { id, title, headings, rows, notes },
  captioned = true,
}: {
  exhibit: Exhibit;
  captioned?: boolean;
}) {
  const kinds = headings.map((_, column) => (rows.some((row) => row[column]?.value !== null) ? "numeric" : undefined));
  return (
    <div class={headings.length > 6 ? "plate dense" : "plate"} data-exhibit={id}>
      {captioned && <h4>{title}</h4>}
      <Scrolling label={title}>
        <table aria-label={title}>
          <thead>
            <tr>
              {headings.map((heading, column) => (
                <th key={heading} scope="col" class={kinds[column]}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((entries, row) => (
              <tr key={row} class={entries[0]?.text === "Total" ? "total" : undefined}>
                {entries.map(({ text }, column) =>
                  column === 0 ? (
                    <th key={column} scope="row">
                      {text}
                    </th>
                  ) : (
                    <td key={column} class={kinds[column]}>
                      {text}
                    </td>
                  ),
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolling>
      {notes.length > 0 && <p class="footnote">{notes.join(" ")}</p>}
    </div>
  );
}

function Shown({ id, ...props }: Props & { id: string }) {
  const exhibit = exhibitOf(props.report, id);
  if (!exhibit) return null;
  const [charts, isLong] = [chartsOf(id, props).filter((plot) => !!plot), LONG.includes(id)];
  return (
    <>
      {charts.map((plot) => (
        <div key={plot.exhibit.title} class="plate">
          {/* The table beneath a chart carries its notes. */}
          {props.chart(
            isLong
              ? plot
              : {
                  ...plot,
                  exhibit: {
                    ...plot.exhibit,
                    notes: plot.exhibit.notes.filter((note) => props.report.figures.labels.includes(note)),
                  },
                },
          )}
        </div>
      ))}
      {!isLong && (
        <PlainTable exhibit={exhibit} captioned={!charts.some((plot) => plot.exhibit.title === exhibit.title)} />
      )}
    </>
  );
}

export function Document(props: Props) {
  const { report, hasAppendix, editor } = props;
  const { title, labels, sections } = report.figures;
  const appendix = hasAppendix ? LONG.flatMap((id) => exhibitOf(report, id) ?? []) : [];
  return (
    <article class="briefing" aria-label="Briefing">
      <div class="cover">
        <p class="kicker">Briefing on the Class 1 premium</p>
        <h2>{title}</h2>
        <p class="dated">{longDate(today())}</p>
        {labels.length > 0 && <p class="labels">{labels.join(" ")}</p>}
      </div>
      {sections.map((section, i) => (
        <section key={section.id}>
          <div class="opening">
            <h3>
              {i + 1}. {section.title}
            </h3>
            {section.summary.length > 0 && <p>{section.summary.join(" ")}</p>}
          </div>
          {section.comment.trim() && (
            <div class="comment">
              <h4>The actuary’s comment</h4>
              <p>{section.comment.trim()}</p>
            </div>
          )}
          {editor?.(section)}
          {section.tables.map((id) => (
            <Shown key={id} id={id} {...props} />
          ))}
        </section>
      ))}
      {appendix.length > 0 && (
        <section class="appendix">
          <h3>Appendix: the figures behind the charts</h3>
          {appendix.map((exhibit) => (
            <PlainTable key={exhibit.id} exhibit={exhibit} />
          ))}
        </section>
      )}
    </article>
  );
}

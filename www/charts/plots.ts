// A chart is always drawn from a table's columns, so that every chart has its table.

import type { Axis, Chart, ChartPoint, Entry, Exhibit, Form, Tone } from "../generated/types.js";
import { columnOf, headingOf, type Key, type Keyed, type KeyedId } from "../tables/columns.ts";

export interface Layer<Column = string> {
  /** Its name in the key. Without one it is left out of the key. */
  name?: string;
  form: Form;
  tone: Tone;
  column: Column;
  /** Where a whisker or a bar ends. A bar otherwise ends at zero. */
  to?: Column;
  only?(row: number): boolean;
}

export interface Plot {
  exhibit: Exhibit;
  chart: Chart;
  key: Pick<Layer, "name" | "form" | "tone">[];
  /** For each point of each series, its row of the table, and in a heat map its column. */
  cells: [row: number, column?: number][][];
  height: number;
  /** For a list of categories that can be sorted: each row's figure. */
  sizes?: (number | null)[];
  /** The rows from top to bottom, once it has been. */
  order?: number[];
}

interface Design<Column> {
  /** A column of figures to plot against. Otherwise each row is a category, named by its first entry. */
  against?: Column;
  /** Runs the categories down the side. */
  down?: boolean;
  log?: boolean;
  title?: string;
  /** A value to rule a line at. */
  rule?: number;
  /** For a chart that goes by another name than its table. */
  shownAs?: Partial<Pick<Exhibit, "id" | "title" | "notes">>;
  /** A category's name on the chart, from its first entry. */
  named?(label: string): string;
  /** The column that the categories can be sorted by. */
  sortBy?: Column;
  /** The row to pick out. */
  marked?: number;
  /** In pixels. The rows are squeezed to fit, down to the height of their labels. */
  tallest?: number;
  layers: Layer<Column>[];
}

const axis = (settings: Partial<Axis>): Axis => ({
  title: "",
  categories: [],
  log: false,
  percent: false,
  dollars: false,
  ...settings,
});
const unitOf = (entries: (Entry | undefined)[]) => ({
  percent: entries.some((entry) => entry?.unit === "percent"),
  dollars: entries.some((entry) => entry?.unit === "dollars"),
});

export function plot<Id extends KeyedId>(
  exhibit: Keyed<Id> | undefined,
  {
    against,
    down,
    log = false,
    title = "",
    rule,
    shownAs,
    named = String,
    sortBy,
    marked,
    tallest = Infinity,
    layers,
  }: Design<NoInfer<Key<Id>>>,
): Plot | undefined {
  if (!exhibit) return undefined;
  const column = (key?: Key<Id>) => exhibit.rows.map((row) => (key ? row[columnOf(exhibit, key)] : undefined));
  const positions = against ? column(against).map((entry) => entry?.value ?? null) : exhibit.rows.map((_, row) => row);
  const point = (position: number, value: number, end?: number): ChartPoint =>
    down ? { x: value, y: position, x2: end } : { x: position, y: value, y2: end };
  const series = layers.map(({ form, tone, column: key, to, only }) => {
    const [values, ends] = [column(key), column(to)];
    const found = positions.flatMap((position, row) => {
      const value = values[row]?.value ?? null;
      if (position === null || value === null || only?.(row) === false) return [];
      return [
        { row, point: point(position, value, to ? (ends[row]?.value ?? undefined) : form === "bar" ? 0 : undefined) },
      ];
    });
    return { form, tone, points: found.map((item) => item.point), cells: found.map(({ row }): [number] => [row]) };
  });
  const known = positions.filter((position) => position !== null);
  const span = against ? [Math.min(...known), Math.max(...known)] : [-0.5, positions.length - 0.5];
  const ruled =
    rule === undefined || known.length === 0
      ? []
      : [
          {
            form: "dashes" as const,
            tone: "muted" as const,
            points: span.map((position) => point(position, rule)),
            cells: [],
          },
        ];
  const along = against
    ? axis({ title: headingOf(exhibit, against), ...unitOf(column(against)) })
    : axis({
        categories: exhibit.rows.map((row) => named(row[0]?.text ?? "")),
        marked: marked === -1 ? undefined : marked,
      });
  const rows = exhibit.rows.length;
  const across = axis({ title, log, ...unitOf(column(layers[0]?.column)) });
  const all = [...ruled, ...series];
  return {
    exhibit: { ...exhibit, ...shownAs },
    chart: {
      x: down ? across : along,
      y: down ? along : across,
      marks: all.map(({ form, tone, points }) => ({ form, tone, points })),
    },
    key: layers.filter(({ name }, i) => name && series[i]?.points.length),
    cells: all.map(({ cells }) => cells),
    height: down ? Math.min(1400, Math.max(14 * rows + 40, Math.min(tallest, (rows < 9 ? 40 : 24) * rows + 70))) : 280,
    sizes: sortBy && rows > 2 ? column(sortBy).map((entry) => entry?.value ?? null) : undefined,
  };
}

/** The same chart with its categories from the largest down. */
export function sorted(plot: Plot): Plot {
  const { sizes = [], chart } = plot;
  const order = [...sizes.keys()].sort((a, b) => (sizes[b] ?? -Infinity) - (sizes[a] ?? -Infinity) || a - b);
  const places = new Map(order.map((row, place) => [row, place]));
  const moved = (y: number) => places.get(y) ?? y;
  const { categories, marked } = chart.y;
  const y = {
    ...chart.y,
    categories: order.map((row) => categories[row] ?? ""),
    marked: marked === undefined ? marked : moved(marked),
  };
  const marks = chart.marks.map((mark) => ({
    ...mark,
    points: mark.points.map((point) => ({ ...point, y: moved(point.y) })),
  }));
  return { ...plot, order, chart: { ...chart, y, marks } };
}

/** Shades a table of ratios by how far each is from 100%. Doubling or halving is full strength. */
export function heatMap(
  exhibit: Exhibit | undefined,
  across = "",
  named: (label: string) => string = String,
): Plot | undefined {
  if (!exhibit) return undefined;
  const tiles = exhibit.rows.flatMap((entries, row) =>
    entries.flatMap(({ value }, column) =>
      column > 0 && value !== null ? [{ x: column - 1, y: row, heat: Math.max(-1, Math.log2(value)) }] : [],
    ),
  );
  return {
    exhibit,
    chart: {
      x: axis({ title: across, categories: exhibit.headings.slice(1) }),
      y: axis({ title: exhibit.headings[0], categories: exhibit.rows.map((row) => named(row[0]?.text ?? "")) }),
      marks: [{ form: "tile", tone: "accent", points: tiles }],
    },
    key: [
      { name: "+ More than expected", form: "tile", tone: "alert" },
      { name: "− Less than expected", form: "tile", tone: "accent" },
    ],
    cells: [tiles.map(({ x, y }) => [y, x + 1])],
    height: Math.min(900, 20 * exhibit.rows.length + 70),
  };
}

/** The residuals of any fit: against fitted values, and against the normal's quantiles. */
export function residualPlots(exhibit: Keyed<"residuals"> | undefined): [Plot | undefined, Plot | undefined] {
  const dots: Layer<"residual"> = { form: "dot", tone: "accent", column: "residual" };
  const titled = (title: string) => exhibit && { ...exhibit, title };
  const scatter = plot(titled("Residuals against fitted values"), {
    against: "fitted",
    title: "Residual",
    rule: 0,
    layers: [dots],
  });
  if (scatter) scatter.chart.x.log = true;
  return [
    scatter,
    plot(titled("QQ plot of the residuals"), {
      against: "normal_quantile",
      title: "Residual",
      layers: [{ form: "dashes", tone: "muted", column: "normal_quantile" }, dots],
    }),
  ];
}

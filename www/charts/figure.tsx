// A chart with its key, a reading of whatever is touched, and its table.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Drawn } from "../generated/types.js";
import { Action } from "../shared/action.tsx";
import { download } from "../shared/download.ts";
import { Fold } from "../shared/fold.tsx";
import { useWhenInView } from "../shared/in-view.ts";
import { Notes, Table } from "../tables/exhibit.tsx";
import { keyMark, loadCharts, onNewMedium, paint, type Surface, surfaceOf } from "./canvas.ts";
import { type Plot, sorted } from "./plots.ts";

type Cell = Plot["cells"][number][number];

interface Props {
  plot: Plot | undefined;
  /** For a chart whose table is already in view. */
  tableShown?: boolean;
  /** Leaves out the notes, where the screen around it carries the labels. */
  brief?: boolean;
  onPick?(row: number, byTouch: boolean): void;
  /** Controls that line up with the plot. */
  children?: ComponentChildren;
}

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

function reading({ exhibit: { headings, rows } }: Plot, [row, only]: Cell): string {
  const [first, ...rest] = rows[row] ?? [];
  const figures = rest.flatMap(({ text, value }, i) =>
    text && (only ?? i + 1) === i + 1 ? [value === null ? text : `${headings[i + 1]} ${text}`] : [],
  );
  return first ? `${headings[0]} ${first.text}: ${figures.join(" · ")}` : "";
}

function Drawing({ plot: given, tableShown, brief, onPick, children }: Props & { plot: Plot }) {
  const [isSorted, setSorted] = useState(false);
  const plot = useMemo(() => (isSorted && given.sizes ? sorted(given) : given), [given, isSorted]);
  const canvas = useRef<HTMLCanvasElement>(null);
  const frame = useRef<HTMLDivElement>(null);
  const drawn = useRef<Drawn>(undefined);
  // Kept, because asking the page for it after an edit would lay the page out twice.
  const surface = useRef<Surface>(undefined);
  const [picked, setPicked] = useState<Cell>();
  const redraw = useRef(() => {});
  redraw.current = () => {
    if (!canvas.current || !surface.current?.width) return;
    drawn.current = paint(canvas.current, plot, surface.current);
    const [left, right] = drawn.current.margins;
    frame.current?.style.setProperty("--plot-margins", `0 ${right}px 0 ${left}px`);
  };
  const drawing = useWhenInView(
    useMemo(() => JSON.stringify(plot.chart), [plot]),
    frame,
  );
  // A chart with controls is what the user is watching. Any other waits until the figures have been painted.
  useLayoutEffect(() => {
    if (children || !surface.current) return redraw.current();
    let request = requestAnimationFrame(() => {
      request = requestAnimationFrame(() => redraw.current());
    });
    return () => cancelAnimationFrame(request);
  }, [drawing]);
  useLayoutEffect(() => {
    let loaded = false;
    function again() {
      if (loaded && canvas.current) surface.current = surfaceOf(canvas.current);
      redraw.current();
    }
    void loadCharts().then(() => {
      loaded = true;
      again();
    });
    const observer = new ResizeObserver(() => canvas.current?.clientWidth !== surface.current?.width && again());
    const stopping = new AbortController();
    if (frame.current) observer.observe(frame.current);
    onNewMedium(again, stopping.signal);
    return () => {
      observer.disconnect();
      stopping.abort();
    };
  }, []);

  function pick(cell: Cell | undefined, by: "touch" | "key" | "hover") {
    setPicked(cell);
    if (cell && by !== "hover") onPick?.(cell[0], by === "touch");
  }
  function nearest({ offsetX, offsetY }: MouseEvent): Cell | undefined {
    // Along a list of categories, only the distance along the list counts.
    const [byX, byY] = [plot.chart.x, plot.chart.y].map(({ categories }) => categories.length > 0);
    const distance = ([x, y]: [number, number]) =>
      Math.hypot(byY && !byX ? 0 : x - offsetX, byX && !byY ? 0 : y - offsetY);
    const all = plot.cells.flatMap((cells, series) =>
      cells.map((cell, i) => ({
        cell,
        distance: distance(drawn.current?.places[series]?.[i] ?? [Infinity, Infinity]),
      })),
    );
    return all.sort((a, b) => a.distance - b.distance)[0]?.cell;
  }
  function key(event: KeyboardEvent) {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const place = (row: number) => plot.order?.indexOf(row) ?? row;
    const cells = [...new Map(plot.cells.flat().map((cell) => [String(cell), cell])).values()].sort(
      (a, b) => place(a[0]) - place(b[0]),
    );
    pick(cells[cells.findIndex((cell) => String(cell) === String(picked)) + step] ?? picked, "key");
  }
  async function save(format: "png" | "svg") {
    const pictures = await import("./pictures.ts");
    const image = canvas.current && (await pictures[format](canvas.current, plot));
    if (image) download(`${plot.exhibit.title}.${format}`, image);
  }

  const { title } = plot.exhibit;
  return (
    <figure class="chart" data-chart={plot.exhibit.id}>
      <figcaption class="caption">
        <h3>{title}</h3>
        <div class="tools">
          {plot.sizes && (
            <button
              type="button"
              class="quiet"
              aria-label={`Sort ${title}`}
              aria-pressed={isSorted}
              onClick={() => setSorted(!isSorted)}
            >
              Sort
            </button>
          )}
          <Action look="quiet" name={`PNG of ${title}`} run={() => save("png")}>
            PNG
          </Action>
          <Action look="quiet" name={`SVG of ${title}`} run={() => save("svg")}>
            SVG
          </Action>
        </div>
      </figcaption>
      <ul class="key">
        {plot.key.map(({ name, form, tone }) => (
          <li key={name}>
            <span class={tone} aria-hidden="true">
              {keyMark(form)}
            </span>{" "}
            {name}
          </li>
        ))}
      </ul>
      <div ref={frame}>
        <canvas
          ref={canvas}
          style={{ height: `${plot.height}px` }}
          tabIndex={0}
          role="img"
          aria-label={`Chart: ${title}. Arrow keys read its points.`}
          onKeyDown={key}
          onClick={(event) => pick(nearest(event), "touch")}
          onPointerMove={(event) => event.pointerType === "mouse" && pick(nearest(event), "hover")}
        />
        {children}
      </div>
      <p class="reading" aria-live="polite">
        {picked ? reading(plot, picked) : `Touch the chart to ${brief ? "price a class" : "read its figures"}.`}
      </p>
      {!brief && <Notes exhibit={plot.exhibit} />}
      {!tableShown && (
        <Fold title="Table">
          <Table exhibit={plot.exhibit} />
        </Fold>
      )}
    </figure>
  );
}

export function Figure({ plot, ...rest }: Props) {
  return plot ? <Drawing plot={plot} {...rest} /> : null;
}

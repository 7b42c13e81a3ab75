// A table of results, which can be copied or downloaded.

import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { ask } from "../engine/client.ts";
import type { Entry, Exhibit, Report } from "../generated/types.js";
import { Action } from "../shared/action.tsx";
import { copyText } from "../shared/clipboard.ts";
import { downloadCsv, downloadWorkbook } from "../shared/download.ts";
import { useWhenInView } from "../shared/in-view.ts";
import { Memo } from "../shared/memo.ts";
import { count } from "../shared/words.ts";

/** More rows than this wait behind a button. */
const FIRST_ROWS = 120;
/** In letters. */
const ONE_LINE = 100;

export function exhibitOf<Id extends string>(
  report: Report<unknown> | null,
  id: Id,
): (Exhibit & { id: Id }) | undefined {
  return report?.exhibits.find((exhibit): exhibit is Exhibit & { id: Id } => exhibit.id === id);
}

async function copy(exhibit: Exhibit): Promise<string> {
  await copyText(ask("delimited", exhibit, true));
  return "Copied";
}

/** A region that scrolls sideways, and so must take the keyboard's focus. */
export function Scrolling({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex lint/a11y/useSemanticElements: the arrow keys scroll it, and it is no form.
    <div class="scrolling" tabIndex={0} role="group" aria-label={label}>
      {children}
    </div>
  );
}

/** Long notes fold into one line. A label for illustrative or simulated figures never does. */
export function Notes({ exhibit }: { exhibit: Exhibit }) {
  const isLabel = (note: string) => /illustrati|simulated/.test(note);
  const others = exhibit.notes.filter((note) => !isLabel(note)).join(" ");
  const isLong = others.length > ONE_LINE;
  const shown = exhibit.notes.filter((note) => !isLong || isLabel(note)).join(" ");
  return (
    <>
      {shown && <p class="notes">{shown}</p>}
      {isLong && (
        <details class="notes">
          <summary>{others}</summary>
        </details>
      )}
    </>
  );
}

export interface TableProps {
  exhibit: Exhibit | undefined;
  /** Puts a control in place of an entry's text. */
  cell?(row: number, column: number, entry: Entry): ComponentChildren;
  /** All that a row's controls depend on besides its text. With it, a row that has not changed is left alone. */
  cellInputs?(row: number): unknown[];
  /** The row that is chosen. */
  chosen?: number;
  /** Shows every row at once, as for print. */
  whole?: boolean;
  /** Shades each dollar figure by how far it is above or below this, or below what its row gives. */
  shadedAround?: number | ((row: number) => number);
  /** For a narrow place: it can be copied, but not downloaded. */
  compact?: boolean;
}

type RowsProps = Omit<TableProps, "exhibit"> & { exhibit: Exhibit; kinds: string[]; shade?: Shade };
type Shade = (row: number, entry: Entry) => Record<string, string> | undefined;

function shading({ rows }: Exhibit, around: TableProps["shadedAround"]): Shade | undefined {
  if (around === undefined) return undefined;
  const distance = (row: number, { value, unit }: Entry) => {
    const centre = typeof around === "number" ? around : around(row);
    return unit === "dollars" && value !== null ? (value - centre) / (centre || 1) : 0;
  };
  const furthest = Math.max(...rows.flatMap((entries, row) => entries.map((entry) => Math.abs(distance(row, entry)))));
  return (row, entry) => {
    const share = distance(row, entry) / furthest;
    const tone = `var(--${share > 0 ? "alert" : "accent"}) ${Math.round(26 * Math.abs(share))}%`;
    return share ? { background: `color-mix(in srgb, ${tone}, var(--paper))` } : undefined;
  };
}

function Row({ exhibit, row, kinds, cell, chosen, shade }: RowsProps & { row: number }) {
  const entries = exhibit.rows[row] ?? [];
  return (
    <tr class={row === chosen ? "chosen" : entries[0]?.text === "Total" ? "total" : undefined}>
      {entries.map((entry, column) => {
        const content = cell?.(row, column, entry) ?? entry.text;
        return column === 0 && entry.text ? (
          <th key={column} scope="row" class={kinds[0]}>
            {content}
          </th>
        ) : (
          <td key={column} class={kinds[column]} style={shade?.(row, entry)}>
            {content}
          </td>
        );
      })}
    </tr>
  );
}

function Rows({ rows, ...props }: RowsProps & { rows: Entry[][] }) {
  const { exhibit, kinds, cell, cellInputs = () => [cell], chosen } = props;
  const columns = JSON.stringify([exhibit.headings, kinds]);
  return (
    <table aria-label={exhibit.title}>
      <thead>
        <tr>
          {exhibit.headings.map((heading, column) => (
            <th key={column} scope="col" class={kinds[column]}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((entries, row) => (
          <Memo
            key={row}
            on={[columns, entries.map(({ text }) => text).join("\0"), row === chosen, props.shade, ...cellInputs(row)]}
          >
            <Row {...props} row={row} />
          </Memo>
        ))}
      </tbody>
    </table>
  );
}

function kindOf(rows: Entry[][], column: number): string {
  if (rows.some((row) => (row[column]?.text.length ?? 0) > 24)) return "prose";
  return rows.some((row) => row[column]?.value !== null) ? "figures" : "words";
}

function Shown(props: TableProps & { exhibit: Exhibit }) {
  const { exhibit: latest, whole = false, compact } = props;
  const [all, setAll] = useState(whole);
  const frame = useRef<HTMLDivElement>(null);
  // Controls are matched to rows by number, so they must lag together.
  const { exhibit, cell, cellInputs, chosen, shadedAround } = useWhenInView(
    useMemo(() => props, [latest, props.cell, props.chosen]),
    frame,
  );
  const { id, title, headings } = exhibit;
  const rows = all ? exhibit.rows : exhibit.rows.slice(0, FIRST_ROWS);
  const kinds = useMemo(() => headings.map((_, column) => kindOf(rows, column)), [exhibit, all]);
  const table = useMemo(
    () => <Rows {...{ exhibit, rows, kinds, cell, cellInputs, chosen }} shade={shading(exhibit, shadedAround)} />,
    [kinds, cell, chosen],
  );
  return (
    <div
      ref={frame}
      class={`exhibit${headings.length > 10 ? " broad" : ""}${compact ? " compact" : ""}`}
      data-exhibit={id}
      style={{ "--columns": headings.length + kinds.filter((kind) => kind === "prose").length }}
    >
      <div class="caption">
        <h3>{title}</h3>
        <div class="tools">
          <Action look="quiet" name={`Copy ${title}`} run={() => copy(latest)}>
            Copy
          </Action>
          {!compact && (
            <>
              <Action
                look="quiet"
                name={`CSV of ${title}`}
                run={async () => downloadCsv(id, await ask("delimited", latest, false))}
              >
                CSV
              </Action>
              <Action look="quiet" name={`Excel of ${title}`} run={() => downloadWorkbook(id, [latest])}>
                Excel
              </Action>
            </>
          )}
        </div>
      </div>
      <Scrolling label={title}>{table}</Scrolling>
      {rows.length < exhibit.rows.length && (
        <button type="button" onClick={() => setAll(true)}>
          Show all {count(exhibit.rows.length, "row")}
        </button>
      )}
      <Notes exhibit={exhibit} />
    </div>
  );
}

export function Table({ exhibit, ...rest }: TableProps) {
  return exhibit ? <Shown exhibit={exhibit} {...rest} /> : null;
}

/** Some of a report's tables, by id, or all of them. */
export function Tables({ of, ids }: { of: Report<unknown> | null; ids?: string[] }) {
  return (
    <>
      {of?.exhibits
        .filter(({ id }) => !ids || ids.includes(id))
        .map((exhibit) => (
          <Table key={exhibit.id} exhibit={exhibit} />
        ))}
    </>
  );
}

// A table as it was read, to correct cell by cell and to say what each column holds.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useQuery } from "../engine/use-query.ts";
import type { Choice, Place, ReadColumn, Role, Separator, Source } from "../generated/types.js";
import type { Binding } from "../shared/binding.ts";
import { optional, whole } from "../shared/codecs.ts";
import { Field, Select } from "../shared/fields.tsx";
import { capitalised, count } from "../shared/words.ts";
import { choose, withdraw } from "./choices.ts";

const PAGE = 40;
const SEPARATORS: [Separator, string][] = [
  ["tab", "Tabs"],
  ["comma", "Commas"],
  ["semicolon", "Semicolons"],
  ["bar", "Bars"],
  ["spaces", "Spaces"],
];
const UNITS: [number, string][] = [
  [1, "Ones"],
  [1000, "Thousands"],
  [1_000_000, "Millions"],
  [0.01, "Per cent"],
];
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Enter: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

interface Props {
  source: Binding<Source>;
  roles: Role[];
  /** The cell to go to. */
  target?: Place;
}

/** A control whose value is what the reader made of the table, and whose changes are choices. */
function asChoice<T>(source: Binding<Source>, value: T, choice: (value: T) => Choice): Binding<T> {
  return { value, field: "", update: (change) => choose(source, choice(change(value))) };
}

function Columns({ source, roles, columns }: Props & { columns: ReadColumn[] }) {
  const options = [...roles, "ignore" as const].map((role): [Role, string] => [
    role,
    role === "ignore" ? "Not used" : role === "factor" ? "Another factor" : capitalised(role.replace("_", " ")),
  ]);
  return (
    <div class="columns">
      {columns.map(({ key, name, role, scale }) => (
        <div key={key}>
          <Select
            label={name}
            of={asChoice<Role>(source, role ?? "ignore", (next) => ({ role: { column: key, role: next } }))}
            options={options}
          />
          {role && ["exposure", "claims", "cost", "value", "premium", "relativity"].includes(role) && (
            <Select
              bare
              label={`Unit of ${name}`}
              of={asChoice(source, scale, (next) => ({ unit: { column: key, scale: next } }))}
              options={UNITS}
            />
          )}
        </div>
      ))}
    </div>
  );
}

/** Arrow keys move between cells, sideways only once the caret has reached the end of the text. */
function move(event: KeyboardEvent, row: number, column: number): void {
  const input = event.currentTarget as HTMLInputElement;
  if (event.key === "Escape") input.value = input.dataset.read ?? "";
  const [down, across] = MOVES[event.key] ?? [0, 0];
  const atEdge = across < 0 ? input.selectionStart === 0 : input.selectionEnd === input.value.length;
  if (!down && !(across && atEdge)) return;
  event.preventDefault();
  const next = input
    .closest("table")
    ?.querySelector<HTMLInputElement>(`[data-cell="${row + down} ${column + across}"]`);
  if (next) next.focus();
  else input.dispatchEvent(new Event("change"));
}

export function CellEditor({ source, roles, target }: Props) {
  const [from, setFrom] = useState(0);
  const [active, setActive] = useState("");
  const table = useRef<HTMLTableElement>(null);
  const wanted = useRef<string>(undefined);
  const { result } = useQuery("understood", source.value, source.field, roles, from, from + PAGE);
  useLayoutEffect(() => {
    if (!target?.row) return;
    wanted.current = `${target.row} ${target.column ?? 1}`;
    setFrom(Math.floor((target.row - 1) / PAGE) * PAGE);
  }, [target]);
  useLayoutEffect(() => {
    const input = table.current?.querySelector<HTMLInputElement>(`[data-cell="${wanted.current}"]`);
    if (input) wanted.current = undefined;
    input?.focus();
  });
  if (!result) return null;

  const { page, columns, by_period } = result;
  const { choices } = source.value;
  const corrected = new Set(
    choices.map(
      (choice) => typeof choice === "object" && "cell" in choice && `${choice.cell.row} ${choice.cell.column}`,
    ),
  );
  const heading = choices.find((choice) => typeof choice === "object" && "heading" in choice);
  const headingRow: Binding<number | null> = {
    value: heading?.heading ?? null,
    field: "",
    update(change) {
      const row = change(null);
      if (row !== null) choose(source, { heading: row });
      else if (heading) withdraw(source, heading);
    },
  };
  const [activeRow = 0] = active.split(" ").map(Number);
  const tabStop = activeRow > page.from && activeRow <= page.from + PAGE ? active : `${page.from + 1} 1`;
  return (
    <div class="cell-editor">
      <Columns
        source={source}
        roles={roles}
        columns={by_period ? columns.filter(({ is_period }) => !is_period) : columns}
      />
      <div class="row">
        <Select
          label="Columns are parted by"
          of={asChoice(source, result.separator, (separator) => ({ separator }))}
          options={SEPARATORS}
        />
        <Field label="Row of headings" of={headingRow} as={optional(whole)} placeholder="Found" />
        {(by_period || (roles.includes("exposure") && !columns.some(({ role }) => role === "class"))) && (
          <Select
            label="Every figure is in"
            of={asChoice(source, columns.at(-1)?.scale ?? 1, (scale) => ({ unit: { column: null, scale } }))}
            options={UNITS}
          />
        )}
      </div>
      <div class="scrolling sheet">
        <table ref={table} aria-label="Cells, which you can correct">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {page.letters.map((letter) => (
                <th key={letter} scope="col">
                  {letter}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {page.rows.map((cells, i) => {
              const row = page.from + i + 1;
              return (
                <tr key={row} class={page.kinds[i]}>
                  <th scope="row">{row}</th>
                  {cells.map((text, j) => {
                    const place = `${row} ${j + 1}`;
                    return (
                      <td key={`${j} ${text}`} class={corrected.has(place) ? "corrected" : undefined}>
                        <input
                          defaultValue={text}
                          data-cell={place}
                          data-read={text}
                          aria-label={`${page.letters[j]}${row}`}
                          tabIndex={place === tabStop ? 0 : -1}
                          onFocus={({ currentTarget }) => {
                            currentTarget.select();
                            setActive(place);
                          }}
                          onKeyDown={(event) => move(event, row, j + 1)}
                          onChange={({ currentTarget: { value } }) =>
                            value !== text && choose(source, { cell: { row, column: j + 1, text: value } })
                          }
                        />
                      </td>
                    );
                  })}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      <div class="row">
        <p class="hint">
          Rows {page.from + 1} to {page.from + page.rows.length} of {page.total_rows.toLocaleString("en-AU")}, with{" "}
          {count(result.data_rows, "row")} of data. Arrow keys move between cells.
        </p>
        {page.total_rows > PAGE && (
          <button type="button" disabled={from === 0} onClick={() => setFrom(from - PAGE)}>
            Earlier rows
          </button>
        )}
        {page.total_rows > PAGE && (
          <button type="button" disabled={from + PAGE >= page.total_rows} onClick={() => setFrom(from + PAGE)}>
            Later rows
          </button>
        )}
      </div>
    </div>
  );
}

// A tariff's tables, pasted as they are printed.

import { useId, useState } from "preact/hooks";
import type { Exhibit, Gives, RatingTable, Source } from "../../../generated/types.js";
import { useAction } from "../../../shared/action.tsx";
import { type Binding, fields, items } from "../../../shared/binding.ts";
import { text } from "../../../shared/codecs.ts";
import { Field, Select } from "../../../shared/fields.tsx";
import { FileButton } from "../../../shared/file-button.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { count } from "../../../shared/words.ts";
import { sourceOf } from "../../../storage/files.ts";
import { Table } from "../../../tables/exhibit.tsx";
import { useFiles } from "../../../tables/use-files.tsx";

const GIVES: [Gives, string][] = [
  ["factor", "A factor"],
  ["amount", "An amount"],
  ["zone", "A zone"],
];
/** A table of more rows than this starts folded. */
const OPEN_ROWS = 10;

export function TableBox({
  label,
  hint,
  onTable,
}: {
  label: string;
  hint?: string;
  onTable(source: Source): Promise<void>;
}) {
  const [id, [run, report], [typed, setTyped]] = [useId(), useAction(), useState("")];
  const { take, dropping, sheets } = useFiles("tariff", onTable, run);
  const use = (given: string) => run(() => onTable(sourceOf(given)).then(() => setTyped("")));
  function type(given: string) {
    setTyped(given);
    // A paste arrives whole.
    if (!typed && given.trim().includes("\n")) void use(given);
  }
  return (
    <fieldset class="table-input" aria-label={label} {...dropping}>
      <div class="field wide">
        <label for={id}>{label}</label>
        {hint && <small>{hint}</small>}
        <textarea
          id={id}
          rows={typed ? 6 : 2}
          wrap="off"
          value={typed}
          placeholder="Paste a table here, or drop a file"
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      </div>
      <div class="row">
        {typed.trim() ? (
          <button type="button" onClick={() => use(typed)}>
            Use this table
          </button>
        ) : (
          <FileButton label="Choose a file" onFile={take} />
        )}
        {report}
      </div>
      {sheets}
    </fieldset>
  );
}

function asExhibit({ name, gives, by, across, rows }: RatingTable): Exhibit {
  const headings = across.length > 0 ? [...by.slice(0, -1), ...across] : [...by, gives];
  const entry = (cell: string) => ({ text: cell || "No price", value: null, unit: "plain" as const, decimals: 0 });
  return {
    id: "tariff-table",
    title: name,
    headings: headings.map((heading) => heading || "?"),
    rows: rows.map((row) => row.map(entry)),
    notes: [],
  };
}

export function TableFields({
  table,
  onReplace,
}: {
  table: Binding<RatingTable>;
  onReplace(source: Source): Promise<void>;
}) {
  const { name, gives, by, note, rows, across } = fields(table);
  const keyLabel = (place: number) =>
    across.value.length > 0 && place + 1 === by.value.length
      ? "Its columns are by"
      : place > 0
        ? "And by"
        : "Its rows are by";
  return (
    <>
      <Field label="Table" of={name} as={text} />
      <Select label="Gives" of={gives} options={GIVES} />
      {items(by).map((key, place) => (
        <Field key={key.field} label={keyLabel(place)} of={key} as={text} />
      ))}
      <div class="whole" data-field={table.field} tabIndex={-1}>
        <Fold title={count(rows.value.length, "row")} open={rows.value.length <= OPEN_ROWS}>
          <Table exhibit={asExhibit(table.value)} compact />
        </Fold>
        <Fold title="Replace it, or say why a cell is blank">
          <TableBox label={`A table in place of ${name.value}`} onTable={onReplace} />
          <Field label="Said where it has no price" of={note} as={text} wide />
        </Fold>
      </div>
    </>
  );
}

// The first rows of a table, as it was read.

import { useQuery } from "../engine/use-query.ts";
import type { Role, Source } from "../generated/types.js";
import type { Binding } from "../shared/binding.ts";
import { count } from "../shared/words.ts";
import { Scrolling } from "./exhibit.tsx";

const FETCHED = 40;
const SHOWN = 6;

export function Preview({ label, source, roles }: { label: string; source: Binding<Source>; roles: Role[] }) {
  const { last } = useQuery("understood", source.value, source.field, roles, 0, FETCHED);
  if (!last) return null;
  const { page, data_rows } = last;
  const of = (kind: string) => page.rows.filter((_, row) => page.kinds[row] === kind);
  const [headings, rows] = [of("heading").at(-1), of("data").slice(0, SHOWN)];
  const kind = (column: number) =>
    column > 0 && rows.some((cells) => /^[-$\d(]/.test(cells[column] ?? "")) ? "figures" : "words";
  return (
    <div class="preview">
      <Scrolling label={`${label}, as read`}>
        <table>
          <thead>
            <tr>
              {page.letters.map((letter, column) => (
                <th key={letter} scope="col" class={kind(column)}>
                  {of("heading").findLast((cells) => cells[column])?.[column] ?? (headings ? `(${letter})` : letter)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((text, column) => (
                  <td key={column} class={kind(column)}>
                    {text}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolling>
      {data_rows > rows.length && (
        <p class="hint">
          The first {rows.length} of {count(data_rows, "row")}.
        </p>
      )}
    </div>
  );
}

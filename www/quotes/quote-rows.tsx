// The checked quotes. They stay in the engine, and only the rows near those in view are fetched.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask, call } from "../engine/client.ts";
import { useQuery, useWork } from "../engine/use-query.ts";
import type { Entry, QuoteSummary, Report, Schedule, Verdict } from "../generated/types.js";
import { Action } from "../shared/action.tsx";
import { fields, local } from "../shared/binding.ts";
import { text } from "../shared/codecs.ts";
import { downloadCsv, downloadWorkbook } from "../shared/download.ts";
import { asOptions, Field, Select } from "../shared/fields.tsx";
import { Notices } from "../shared/notices.tsx";
import { capitalised, count } from "../shared/words.ts";
import { Notes, Tables } from "../tables/exhibit.tsx";

const IN_VIEW = 12;
const BATCH = 60;
/** Browsers cannot lay out a taller box, so a longer list scrolls more rows to the pixel. */
const MOST_REM = 400_000;
const ROW_REM = 2.8125;
/** In the export, these follow the user's own columns. */
const OURS = ["Verdict", "Floor", "Ceiling", "Difference", "Reason", "Row"];
const OUR_COLUMNS = OURS.length;
const ALL: Verdict[] = ["within", "below", "above", "unreadable"];
const FILTERS: [Verdict[], string][] = [
  [ALL, "All quotes"],
  [ALL.slice(1), "Any not within"],
  ...ALL.map((verdict): [Verdict[], string] => [[verdict], `Only ${verdict}`]),
];

/** The lines and factors behind one quote's limits. */
function Working({ schedule, index, title }: { schedule: Schedule; index: number; title: string }) {
  const { result, notices } = useQuery("quote_working", schedule, index);
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => panel.current?.scrollIntoView({ block: "nearest" }), [result]);
  return (
    <section ref={panel} class="item" aria-label="The quote’s working" aria-live="polite">
      <h3>{title}</h3>
      <Notices notices={notices} />
      <Tables of={result} ids={["payable"]} />
      {result?.figures.working.map((line) => (
        <p key={line} class="hint">
          {line}
        </p>
      ))}
    </section>
  );
}

export function QuoteRows({
  schedule,
  check,
  waiting,
}: {
  schedule: Schedule;
  check: Report<QuoteSummary>;
  waiting: boolean;
}) {
  const state = useState({ verdicts: ALL, label: null as string | null, words: "" });
  const [filter, { verdicts, label, words }] = [state[0], fields(local(state))];
  const [opened, setOpened] = useState<{ index: number; title: string }>();
  useLayoutEffect(() => setOpened(undefined), [check, filter]);
  const [share, setShare] = useState(0);
  const box = useRef<HTMLDivElement>(null);
  const matching = useWork(() => call("filter_quotes", filter.verdicts, filter.label, filter.words), [check, filter]);
  const total = matching.result ?? 0;
  const first = Math.round(share * Math.max(0, total - IN_VIEW));
  const from = Math.max(0, (Math.floor(first / BATCH) - 1) * BATCH);
  const { last: page } = useWork(async () => {
    const { result, notices } = await call("quote_rows", from, 3 * BATCH);
    return { result: result && { from, exhibit: result }, notices };
  }, [from, check, matching.pending, total]);
  useLayoutEffect(() => box.current?.scrollTo({ top: 0 }), [filter]);

  const { headings = [], rows = [] } = page?.exhibit ?? {};
  // After a long jump, the nearest rows already fetched stand in until the right ones come.
  const start = Math.max(0, Math.min(first - (page?.from ?? 0), rows.length - IN_VIEW));
  // The verdict and difference come first, so that a phone shows them without scrolling.
  const ours = headings.length - OUR_COLUMNS;
  const leading = [ours, ours + OURS.indexOf("Difference")];
  const order =
    headings.length > 0 ? [...leading, ...[...headings.keys()].filter((column) => !leading.includes(column))] : [];
  const indexOf = (row: number) => (page?.from ?? 0) + start + row;
  const open = (row: number, entries: Entry[]) =>
    setOpened(
      opened?.index === indexOf(row)
        ? undefined
        : { index: indexOf(row), title: `Row ${entries.at(-1)?.text}: ${entries.at(-2)?.text}` },
    );
  const title = (column: number) => OURS[column - ours] ?? capitalised(headings[column] ?? "");
  const kind = (column: number) => (rows.some((row) => row[column]?.value !== null) ? "figures" : undefined);
  return (
    <div class="exhibit" aria-busy={waiting || matching.pending}>
      <div class="row screen-only">
        <Select label="Show" of={verdicts} options={FILTERS} />
        <Select<string | null>
          label="Of class"
          of={label}
          options={[[null, "Any"], ...asOptions(check.figures.classes)]}
        />
        <Field label="Containing" of={words} as={text} />
      </div>
      <div class="caption">
        <h3 aria-live="polite">{count(total, "quote")} shown</h3>
        <div class="tools">
          <Action
            look="quiet"
            name="CSV of the quotes shown"
            run={async () => downloadCsv("checked-quotes", await ask("quotes_csv"))}
          >
            CSV
          </Action>
          <Action
            look="quiet"
            name="Excel of the quotes shown"
            run={async () => downloadWorkbook("checked-quotes", [await ask("quote_rows", 0, total)])}
          >
            Excel
          </Action>
        </div>
      </div>
      <section
        ref={box}
        class="scrolling quote-rows"
        style={total < IN_VIEW ? { height: "auto" } : undefined}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it.
        tabIndex={0}
        aria-label="Checked quotes"
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) =>
          setShare(Math.min(1, scrollTop / Math.max(1, scrollHeight - clientHeight)))
        }
      >
        <div style={{ minHeight: `${Math.min(MOST_REM, (total + 1) * ROW_REM)}rem` }}>
          <table aria-rowcount={total + 1}>
            <thead>
              <tr aria-rowindex={1}>
                {order.map((column) => (
                  <th key={column} scope="col" class={kind(column)}>
                    {title(column)}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.slice(start, start + IN_VIEW).map((entries, row) => (
                <tr
                  key={row}
                  aria-rowindex={indexOf(row) + 2}
                  class={entries.at(-OUR_COLUMNS)?.text === "within" ? undefined : "outside"}
                >
                  {order.map((column) => (
                    <td key={column} class={kind(column)}>
                      {column === ours ? (
                        <button
                          type="button"
                          class="link"
                          aria-expanded={opened?.index === indexOf(row)}
                          onClick={() => open(row, entries)}
                        >
                          {capitalised(entries[column]?.text ?? "")}
                        </button>
                      ) : (
                        entries[column]?.text
                      )}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </section>
      {page && <Notes exhibit={page.exhibit} />}
      {opened ? (
        <Working schedule={schedule} {...opened} />
      ) : (
        <p class="hint screen-only">Press a verdict to see its working.</p>
      )}
    </div>
  );
}

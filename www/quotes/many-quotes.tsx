import { Figure } from "../charts/figure.tsx";
import { plot } from "../charts/plots.ts";
import { useQuery } from "../engine/use-query.ts";
import type { Against, QuoteBasis, Role, Schedule, Source } from "../generated/types.js";
import type { Binding } from "../shared/binding.ts";
import { today } from "../shared/dates.ts";
import { Notices, ScreenNotices } from "../shared/notices.tsx";
import { count, listed } from "../shared/words.ts";
import { isEmpty } from "../tables/choices.ts";
import { exhibitOf, Table } from "../tables/exhibit.tsx";
import { TableInput } from "../tables/table-input.tsx";
import { QuoteRows } from "./quote-rows.tsx";

const ROLES: Role[] = ["class", "premium", "date", "term", "tax_credit"];

export function ManyQuotes({
  schedule,
  quotes,
  basis,
  against,
}: {
  schedule: Schedule;
  quotes: Binding<Source>;
  basis: QuoteBasis;
  against: Against;
}) {
  const { result, notices, pending } = useQuery("check_against", schedule, quotes.value, basis, against, today());
  const asked = [
    ...new Set(schedule.periods.flatMap(({ tariff }) => tariff?.questions?.map(({ name }) => `“${name}”`) ?? [])),
  ];
  const { within = 0, below = 0, above = 0, unreadable = 0 } = result?.figures ?? {};
  const band = exhibitOf(result, "band");
  const isOutside = (row: number) => row === 0 || row + 1 === band?.rows.length;
  const chart = plot(band, {
    title: "Quotes",
    layers: [
      { name: "Within", form: "bar", tone: "accent", column: "quotes", only: (row) => !isOutside(row) },
      { name: "Below or above", form: "bar", tone: "alert", column: "quotes", only: isOutside },
    ],
    down: true,
  });
  const others = { below, above, unreadable };
  return (
    <ScreenNotices.Provider value={notices}>
      <h2>A table of quotes</h2>
      <TableInput
        label="Quotes"
        hint={`Columns for class and premium, and if you have them the start date, term in months and tax status. ${asked.length > 0 ? `Columns headed ${listed(asked)} answer the schedule’s questions. ` : ""}Other columns are kept.`}
        of={quotes}
        roles={ROLES}
      />
      <Notices notices={notices.filter(({ place }) => place.field !== quotes.field)} />
      <div role="status">
        {result && !isEmpty(quotes.value) && (
          <div class="answer">
            <p class="figure" data-testid="tally">
              {within.toLocaleString("en-AU")} of {count(within + below + above + unreadable, "quote")}{" "}
              {against === "limits" ? "within the limits" : "at the filed price"}
            </p>
            <p>
              {Object.entries(others)
                .map(([verdict, n]) => `${n.toLocaleString("en-AU")} ${verdict}`)
                .join(", ")}
              .
            </p>
          </div>
        )}
      </div>
      {result && (
        <>
          <QuoteRows schedule={schedule} check={result} waiting={pending} />
          <div class="pair">
            <Table exhibit={exhibitOf(result, "by-class")} />
            {against === "limits" && <Figure plot={chart} />}
          </div>
        </>
      )}
    </ScreenNotices.Provider>
  );
}

import { useMemo, useState } from "preact/hooks";
import { useQuery } from "../engine/use-query.ts";
import type { QuoteBasis, Source } from "../generated/types.js";
import { TERMS, YES_OR_NO } from "../lookup/find-premium.tsx";
import type { Prices } from "../lookup/schedules.ts";
import { fields, local } from "../shared/binding.ts";
import { exactAmount, optional } from "../shared/codecs.ts";
import { today } from "../shared/dates.ts";
import { DateField, Field, Select } from "../shared/fields.tsx";
import { classTitle, range } from "../shared/words.ts";

export function OneQuote({ prices: { lookup, schedule }, basis }: { prices: Prices; basis: QuoteBasis }) {
  const state = useState({
    label: schedule.base_class,
    premium: null as string | null,
    date: lookup.default_date(today()),
    months: 12,
    credits: false,
  });
  const [typed, { label, premium, date, months, credits }] = [state[0], fields(local(state))];
  // It goes through the same check as a table does, as a table of one row.
  const source = useMemo((): Source => {
    const row = [
      `"${typed.label.replaceAll('"', '""')}"`,
      typed.premium ?? "n/a",
      typed.date,
      typed.months,
      typed.credits ? "yes" : "no",
    ];
    return {
      name: "",
      text: `class,premium,date,months,itc\n${row}`,
      choices: [{ decimal: { column: null, mark: "point" } }],
    };
  }, [typed]);
  const { result, notices } = useQuery("verdicts", schedule, source, basis, today());
  const quote = result?.[0];
  const isJudged = quote && (typed.premium !== null || !quote.floor);
  return (
    <section aria-label="One quote">
      <h2>One quote</h2>
      <div class="row">
        <Select
          label="Class"
          of={label}
          options={schedule.classes.map((item) => [item.class, classTitle(item.class, item.name)] as const)}
        />
        <Field label="Premium" of={premium} as={optional(exactAmount)} />
        <DateField label="Cover starts on" of={date} />
        <Select<number> label="Term" of={months} options={TERMS} />
        <Select label="Claims GST credits" of={credits} options={YES_OR_NO} />
      </div>
      <div class="verdict" role="status">
        <p class={`notice ${!isJudged || quote.verdict === "within" ? "info" : "error"}`}>
          {isJudged && <strong>{quote.reason.replace(/\.?$/, ". ")}</strong>}
          {quote?.floor && quote.ceiling && `The limits are ${range(quote.floor, quote.ceiling)}.`}
          {!quote && notices.at(-1)?.message}
        </p>
      </div>
    </section>
  );
}

import { useMemo, useState } from "preact/hooks";
import { useQuery } from "../engine/use-query.ts";
import type { Against, QuoteBasis, Source } from "../generated/types.js";
import { asking, YES_OR_NO } from "../lookup/cover.ts";
import type { Prices } from "../lookup/schedules.ts";
import { entry, fields, local, set } from "../shared/binding.ts";
import { exactAmount, optional } from "../shared/codecs.ts";
import { today } from "../shared/dates.ts";
import { DateField, Field, Select } from "../shared/fields.tsx";
import { classTitle, dollars, range } from "../shared/words.ts";

const csv = (cells: unknown[]) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join();

export function OneQuote({ prices, basis, against }: { prices: Prices; basis: QuoteBasis; against: Against }) {
  const { lookup, schedule, tariffs } = prices;
  const state = useState({
    label: schedule.base_class,
    premium: null as string | null,
    date: lookup.default_date(today()),
    months: undefined as number | undefined,
    credits: false,
    answers: {} as Record<string, string>,
  });
  const [typed, { label, premium, date, months, credits, answers }] = [state[0], fields(local(state))];
  const cover = { class: typed.label, date: typed.date, tax_credit: typed.credits };
  const { months: term, terms, questions, asksCredits } = asking(prices, cover, typed.months, typed.answers);
  // It goes through the same check as a table does, as a table of one row.
  const source = useMemo((): Source => {
    const headings = ["class", "premium", "date", "term in months", "itc", ...Object.keys(typed.answers)];
    const row = [
      typed.label,
      typed.premium ?? "n/a",
      typed.date,
      term,
      typed.credits ? "yes" : "no",
      ...Object.values(typed.answers),
    ];
    return {
      name: "",
      text: `${csv(headings)}\n${csv(row)}`,
      choices: [{ decimal: { column: null, mark: "point" } }, { heading: 1 }],
    };
  }, [typed]);
  const own = against === "own_insurer" ? "limits" : against;
  const { result, notices } = useQuery("verdicts_against", schedule, source, basis, own, today());
  const quote = result?.[0];
  const isJudged = quote && (typed.premium !== null || !quote.floor);
  const isWaiting = questions.some(({ answer, problem }) => !answer && !problem);
  const limits = (floor: string, ceiling: string) =>
    floor === ceiling
      ? `The price is ${dollars(floor, schedule.currency)}.`
      : `The limits are ${range(floor, ceiling, schedule.currency)}.`;
  return (
    <section aria-label="One quote">
      <h2>One quote</h2>
      <div class="row">
        <Select
          label="Class"
          of={label}
          options={schedule.classes.map((item) => [item.class, classTitle(item.class, item.name)] as const)}
        />
        <Field label="Premium" of={premium} as={optional({ ...exactAmount, before: schedule.currency || "$" })} />
        <DateField label="Cover starts on" of={date} />
        <Select<number | undefined> label="Term" of={{ ...months, value: term }} options={terms} />
        {asksCredits && <Select label={`Claims ${schedule.tax || "GST"} credits`} of={credits} options={YES_OR_NO} />}
        {tariffs &&
          questions.map((asked) => (
            <tariffs.Question
              key={asked.name}
              asked={asked}
              typed={entry(answers, asked.name).value ?? ""}
              onAnswer={(answer) => set(entry(answers, asked.name), answer)}
            />
          ))}
      </div>
      <div class="verdict" role="status">
        <p class={`notice ${!isJudged || isWaiting || quote.verdict === "within" ? "info" : "error"}`}>
          {isJudged && <strong>{quote.reason.replace(/\.?$/, ". ")}</strong>}
          {quote?.floor && quote.ceiling && limits(quote.floor, quote.ceiling)}
          {!quote && notices.at(-1)?.message}
        </p>
      </div>
    </section>
  );
}

// A book of policies under two schedules or scenarios. The book is not kept with the study.

import { useState } from "preact/hooks";
import { Figure } from "../../charts/figure.tsx";
import { plot } from "../../charts/plots.ts";
import { ask, call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { Impact, Report, Role, Schedule, Study } from "../../generated/types.js";
import { siteScheduleText } from "../../lookup/site-schedule.ts";
import { useAction } from "../../shared/action.tsx";
import { fields, local, set } from "../../shared/binding.ts";
import { exactPercentage, optional } from "../../shared/codecs.ts";
import { asNotice, failure } from "../../shared/failure.ts";
import { asOptions, Field, Select } from "../../shared/fields.tsx";
import { FileButton } from "../../shared/file-button.tsx";
import { Notices, ScreenNotices } from "../../shared/notices.tsx";
import { count, dollars, grouped } from "../../shared/words.ts";
import { isEmpty, NO_TABLE } from "../../tables/choices.ts";
import { exhibitOf, Notes, Tables } from "../../tables/exhibit.tsx";
import { TableInput } from "../../tables/table-input.tsx";

const ROLES: Role[] = ["class", "date", "term", "tax_credit"];

/** The study as it is, the site's schedule, a scenario by its place, or a schedule that was opened. */
type Side = "now" | "site" | { scenario: number } | { file: number };

const opened = (text: string) => ask("open_schedule", new TextEncoder().encode(text));

async function scheduleOf(side: Side, study: Study, files: Schedule[]): Promise<Schedule> {
  if (side === "site") return opened(await siteScheduleText());
  const file = typeof side === "object" && "file" in side ? files[side.file] : undefined;
  return file ?? ask("draft", study, typeof side === "object" && "scenario" in side ? side.scenario : null);
}

function Totals({ report }: { report: Report<Impact> }) {
  const { total_before, total_after, up, down, same, capped, cost_of_cap, currency } = report.figures;
  const totals = exhibitOf(report, "impact");
  return (
    <div class="answer">
      <p class="figure" data-testid="impact">
        {dollars(total_before, currency)} becomes {dollars(total_after, currency)}
      </p>
      <p>
        Of {count(up + down + same, "policy", "policies")}, {grouped(up)} pay more and {grouped(down)} pay less.{" "}
        {cost_of_cap !== null &&
          `The cap holds back ${count(capped, "rise")}, at a cost of ${dollars(cost_of_cap, currency)}.`}
      </p>
      {totals && <Notes exhibit={totals} />}
    </div>
  );
}

export function Book({ study, scenario }: { study: Study; scenario: number }) {
  const book = local(useState(NO_TABLE), "book");
  const [files, setFiles] = useState<Schedule[]>([]);
  const [run, report] = useAction();
  const state = useState({
    from: "now" as Side,
    to: null as Side | null,
    by: null as string | null,
    cap: null as string | null,
  });
  const { from, to, by, cap } = fields(local(state));
  const after = to.value ?? (study.scenarios.length > 0 ? { scenario } : "now");
  const { result, last, notices } = useWork<Report<Impact>>(async () => {
    if (isEmpty(book.value)) return { result: null, notices: [] };
    try {
      const [before, later] = [await scheduleOf(from.value, study, files), await scheduleOf(after, study, files)];
      return await call("impact", before, later, book.value, { by: by.value, cap: cap.value });
    } catch (thrown) {
      return failure(asNotice(thrown));
    }
  }, [book.value, study, scenario, files, state[0]]);
  const sides: [Side, string][] = [
    ["now", "This study, as it is"],
    ...study.scenarios.map(({ name }, index): [Side, string] => [{ scenario: index }, `${index + 1}. ${name}`]),
    ["site", "This site’s schedule"],
    ...files.map(({ name }, index): [Side, string] => [{ file: index }, `File ${index + 1}: ${name}`]),
  ];
  const open = (file: File) =>
    run(async () => {
      const schedule = await opened(await file.text());
      // A second file is set against the first.
      if (files.length > 0) set(from, { file: files.length - 1 });
      set(to, { file: files.length });
      setFiles([...files, schedule]);
    });
  const sizes = exhibitOf(result, "sizes-of-change");
  const way = (start: string) => (row: number) => !!sizes?.rows[row]?.[0]?.text.startsWith(start);
  const histogram = plot(sizes, {
    down: true,
    title: "Policies",
    layers: [
      { name: "Pay less", form: "bar", tone: "accent", column: "policies", only: way("Down") },
      { name: "The same", form: "bar", tone: "wash", column: "policies", only: way("No") },
      { name: "Pay more", form: "bar", tone: "alert", column: "policies", only: way("Up") },
    ],
  });
  return (
    <ScreenNotices.Provider value={notices}>
      <div role="status">{result && <Totals report={result} />}</div>
      <div class="row">
        <Select label="Before" of={from} options={sides} />
        <Select<Side | null> label="After" of={{ ...to, value: after }} options={sides} />
        <FileButton label="Open a schedule file" accept=".json" onFile={open} />
        <Select<string | null>
          label="Sum by"
          of={by}
          options={[[null, "The class"], ...asOptions(last?.figures.columns ?? [])]}
        />
        <Field label="Cap on any one rise" of={cap} as={optional(exactPercentage)} placeholder="None" />
        {report}
      </div>
      <TableInput
        label="Policies"
        hint="A row for each policy: its class, and if you have them its term, tax status and answers. The table is not kept."
        of={book}
        roles={ROLES}
      />
      <Notices notices={notices.filter(({ place }) => place.field !== book.field)} />
      <Figure plot={histogram} />
      <Tables of={result} ids={["impact-by", "largest-rises", "largest-falls", "unpriced"]} />
    </ScreenNotices.Provider>
  );
}

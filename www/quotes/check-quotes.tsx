// The insurer's screen: one quote, or a table of them, against a schedule's limits.

import "../styles/analysis.css";
import "../styles/quotes.css";
import { useEffect, useState } from "preact/hooks";
import { Busy } from "../engine/busy.tsx";
import type { Against, QuoteBasis, Source } from "../generated/types.js";
import { ScheduleProblem, ScheduleSource } from "../lookup/schedule-source.tsx";
import { prices } from "../lookup/schedules.ts";
import { fields, local } from "../shared/binding.ts";
import { Choose, Select } from "../shared/fields.tsx";
import { Illustration } from "../shared/labels.tsx";
import { database } from "../storage/database.ts";
import { storeFiles } from "../storage/files.ts";
import { ManyQuotes } from "./many-quotes.tsx";
import { OneQuote } from "./one-quote.tsx";

interface Kept {
  quotes: Source;
  basis: QuoteBasis;
}

const bases = (tax: string) =>
  [
    ["insurer", `The insurer’s part, before ${tax}`],
    ["total", "The total payable"],
  ] as const;
const EXAMPLE =
  "Policy,Class,Premium\nExample A,1,262.00\nExample B,1,249.50\nExample C,3,5400.00\nExample D,4,560.00\nExample E,6,301.75\n";
const FIRST: Kept = {
  quotes: { name: "An example, with made-up quotes", text: EXAMPLE, choices: [] },
  basis: "insurer",
};

async function keep(kept: Kept): Promise<void> {
  await storeFiles(kept);
  await (await database()).put("drafts", kept, "quotes");
}

export function CheckQuotes() {
  const [kept, setKept] = useState<Kept>();
  const against = local(useState<Against>("limits"));
  const insurers = [
    ...new Set(prices.value?.schedule.periods.flatMap(({ insurers = [] }) => insurers.map(({ name }) => name))),
  ];
  const standard = insurers.length > 0 ? against.value : "limits";
  const [unkept, setUnkept] = useState(false);
  useEffect(() => {
    database()
      .then((db) => db.get("drafts", "quotes"))
      .then(
        (found) => setKept((found as Kept) ?? FIRST),
        () => setKept(FIRST),
      );
  }, []);
  useEffect(() => {
    if (kept && kept !== FIRST)
      keep(kept).then(
        () => setUnkept(false),
        () => setUnkept(true),
      );
  }, [kept]);
  const { quotes, basis } = fields(local<Kept>([kept ?? FIRST, (change) => setKept((old) => change(old ?? FIRST))]));
  return (
    <>
      <h1>Check quotes</h1>
      <p class="lead">See which quotes break a limit, and by how much. A quote exactly on a limit is within it.</p>
      <ScheduleProblem />
      {prices.value && kept && (
        <>
          <p>
            Checking against <strong>{prices.value.schedule.name}</strong>.
          </p>
          <Illustration when={prices.value.schedule.illustrative} />
          <div class="row">
            <Choose label="The premiums are" of={basis} options={bases(prices.value.schedule.tax || "GST")} />
            {insurers.length > 0 && (
              <Select<Against>
                label="Hold them against"
                of={against}
                options={[
                  ["limits", "The floor and ceiling"],
                  ["own_insurer", "The filed price of each row’s insurer"],
                  ...insurers.map((insurer) => [{ insurer }, `${insurer}’s filed price`] as const),
                ]}
              />
            )}
          </div>
          <OneQuote key={prices.value.schedule.name} prices={prices.value} basis={basis.value} against={standard} />
          {unkept && (
            <p class="notice warning">
              This table could not be stored on this device, so it will be gone after a reload.
            </p>
          )}
          <ManyQuotes schedule={prices.value.schedule} quotes={quotes} basis={basis.value} against={standard} />
        </>
      )}
      <ScheduleSource />
      <Busy />
    </>
  );
}

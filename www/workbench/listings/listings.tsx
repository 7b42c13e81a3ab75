// What is chosen about listings, and what became of them: the reconciliation, large claims and triangles.

import { link } from "../../address.ts";
import { Figure } from "../../charts/figure.tsx";
import { plot } from "../../charts/plots.ts";
import { ask } from "../../engine/client.ts";
import { useQuery } from "../../engine/use-query.ts";
import type { AccountLine, Developing, Grain, Listings, Study } from "../../generated/types.js";
import { Action } from "../../shared/action.tsx";
import { at, type Binding, fields, set, unsetAs } from "../../shared/binding.ts";
import { amount, optional } from "../../shared/codecs.ts";
import { downloadCsv } from "../../shared/download.ts";
import { DateField, Field, Select } from "../../shared/fields.tsx";
import { Fold } from "../../shared/fold.tsx";
import { Notices } from "../../shared/notices.tsx";
import { count } from "../../shared/words.ts";
import { entryOf } from "../../tables/columns.ts";
import { exhibitOf, Tables } from "../../tables/exhibit.tsx";
import type { StepProps } from "../open-study.ts";

const UNSET: Listings = { as_at: null, cap: null, developing: "counts", triangle_periods: null };
const MEASURES: Record<Developing, string> = { counts: "Claim counts", paid: "Payments", incurred: "Incurred cost" };
const PERIODS: [Grain | null, string][] = [
  [null, "As for the experience"],
  ["financial_years", "Financial years"],
  ["years", "Calendar years"],
  ["quarters", "Quarters"],
  ["months", "Months"],
];
const TREATMENTS = { left_out: "left out", reduced: "used in part", doubted: "used" };

const settingsOf = (study: Binding<Study>) => fields(unsetAs(at(study, "data"), "listings", UNSET));

export function ListingSettings({ study }: StepProps) {
  const { as_at, cap } = settingsOf(study);
  const day: Binding<string> = {
    ...as_at,
    value: as_at.value ?? "",
    update: (change, field) => as_at.update((old) => change(old ?? ""), field),
  };
  return (
    <div class="row">
      <DateField label="Valuation date" hint="Cover stops, and later claims are left out." of={day} />
      {as_at.value && (
        <button type="button" class="quiet" onClick={() => set(as_at, null)}>
          Clear the date
        </button>
      )}
      <Field
        label="Cap on each claim"
        hint="The excess is spread over all claims."
        of={cap}
        as={optional(amount)}
        placeholder="None"
      />
    </div>
  );
}

function CapChart({ study }: StepProps) {
  const { result } = useQuery("large_claims", study.value);
  const curve = exhibitOf(result, "cap-curve");
  const chart = plot(curve, {
    against: "cap",
    layers: [
      { name: "Share of the cost above the cap", form: "line", tone: "accent", column: "cost_above" },
      { form: "dot", tone: "accent", column: "cost_above" },
      { name: "CoV of a capped claim", form: "dashes", tone: "ink", column: "cov" },
    ],
  });
  if (chart) chart.chart.x.log = true;
  const take = (row: number) => set(settingsOf(study).cap, entryOf(curve, row, "cap")?.value ?? null);
  if (result && !curve) return <p>These claims have no costs.</p>;
  return (
    <>
      <p class="hint">Touching a point sets the cap.</p>
      <Figure plot={chart} onPick={take} />
      <Tables of={result} ids={["cap-by-class"]} />
    </>
  );
}

function Triangles({ study }: StepProps) {
  const { result, notices } = useQuery("listed_triangles", study.value);
  const own = settingsOf(study);
  const { given = [], developing } = result?.figures ?? {};
  return (
    <>
      <div class="row">
        <Select label="The triangles’ periods" of={own.triangle_periods} options={PERIODS} />
        {developing && (
          <Select
            label="Triangle to develop"
            of={{ ...own.developing, value: developing }}
            options={given.map((measure): [Developing, string] => [measure, MEASURES[measure]])}
          />
        )}
      </div>
      <Notices notices={notices} />
      {result &&
        (developing ? (
          <p class="hint">
            It fills <a {...link({ step: "price", tab: "development" })}>Development</a>, unless you have put a triangle
            of your own there.
          </p>
        ) : (
          <p>A triangle needs each claim’s notification date, or the date of each payment or snapshot.</p>
        ))}
      <Tables of={result} />
    </>
  );
}

function RowLists({ study, title, lines = [] }: StepProps & { title: string; lines?: AccountLine[] }) {
  const listed = lines.filter(({ rows }) => rows > 0);
  if (listed.length === 0) return null;
  return (
    <ul class="plain" aria-label={`${title} to look at`}>
      {listed.map(({ id, reason, rows, treatment }) => (
        <li key={id}>
          {reason}: {count(rows, "row")}, {TREATMENTS[treatment]}.{" "}
          <Action
            look="quiet"
            name={`Download ${title.toLowerCase()}: ${reason}`}
            run={async () => downloadCsv(id, await ask("listed_rows_csv", study.value, id))}
          >
            Download
          </Action>
        </li>
      ))}
    </ul>
  );
}

export function ListingResults({ study }: StepProps) {
  const { result } = useQuery("reconciliation", study.value);
  if (!result) return null;
  return (
    <>
      <Tables of={result} ids={["policies-reconciled"]} />
      <RowLists study={study} title="Policies" lines={result.figures.policies?.lines} />
      <Tables of={result} ids={["claims-reconciled"]} />
      <RowLists study={study} title="Claims" lines={result.figures.claims.lines} />
      <Fold title="Large claims, and where to cap them">
        <CapChart study={study} />
      </Fold>
      <Fold title="Triangles from the claims">
        <Triangles study={study} />
      </Fold>
    </>
  );
}

// Step 1: claims and exposures, and what was understood of them.

import "./listings/in-step.ts";
import { useState } from "preact/hooks";
import { ask } from "../engine/client.ts";
import { useQuery } from "../engine/use-query.ts";
import type { Role, Source } from "../generated/types.js";
import { Action } from "../shared/action.tsx";
import { at, type Binding, fields, update } from "../shared/binding.ts";
import { text } from "../shared/codecs.ts";
import { Check, Choose, Field } from "../shared/fields.tsx";
import { Fold } from "../shared/fold.tsx";
import { isSimulated, Simulated } from "../shared/labels.tsx";
import { Notices, ScreenNotices } from "../shared/notices.tsx";
import { isEmpty, isReplaced } from "../tables/choices.ts";
import { Tables } from "../tables/exhibit.tsx";
import { TableInput } from "../tables/table-input.tsx";
import { ListingResults, ListingSettings } from "./listings/listings.tsx";
import { type Box, route } from "./listings/routing.ts";
import { type StepProps, saving } from "./open-study.ts";
import { BLANK, startAfresh } from "./studies.tsx";

const ROLES: Role[] = ["class", "district", "period", "exposure", "claims", "cost", "factor"];
const POLICY_ROLES: Role[] = ["class", "district", "date", "term", "period", "exposure", "claims", "cost", "factor"];
const CLAIM_ROLES: Role[] = ["class", "district", "accident", "notified", "settled", "cost", "severity"];
const LAYOUTS = [
  ["one_table", "One long table"],
  ["three_tables", "Class-by-year tables"],
] as const;
const LONG = "class\tyear\tvehicles\tclaims\tcost\n1\t2014/15\t2500000\t4100\t410000000\n3\t2014/15\t2700\t95\t8200000";
type TableBox = [key: Box, label: string, hint: string, roles?: Role[]];
const EXPOSURE: TableBox = ["exposure", "Exposure", "Vehicles, with a row for each class and a column for each year."];
const CLAIMS: TableBox = ["claims", "Claims", "The number of claims, laid out the same way."];
const COST: TableBox = ["cost", "Cost", "Optional. Without it, every class has the same claim size."];
const POLICIES: TableBox = [
  "exposure",
  "Policies",
  "A row for each policy or change, with its number, class and dates. A table of exposure will also do.",
  POLICY_ROLES,
];
const LISTED_CLAIMS: TableBox = [
  "claims",
  "Claims",
  "A row for each claim, payment or snapshot, with its claim and policy numbers, accident date and amount.",
  CLAIM_ROLES,
];

export function Data({ study }: StepProps) {
  const data = fields(at(study, "data"));
  const { result, notices } = useQuery("data", study.value);
  const [inherits, setInherits] = useState(false);
  const found = useQuery("listings_found", study.value.data).last;
  const isListed = !!found && (found.policies || found.claims);
  const { as_at, cap } = study.value.data.listings ?? {};
  const hasSettings = isListed || !!as_at || typeof cap === "number";
  const calm = saving.value === "example";
  const { model, adopted } = study.value;

  /** What a study says of its data is not true of other data. */
  const table = (key: Box): Binding<Source> => ({
    ...data[key],
    update: (change, field) =>
      study.update((old) => {
        const next = { ...old, data: { ...old.data, [key]: change(old.data[key]) } };
        const source = next.data[key];
        if (!isReplaced(old.data[key], source)) return next;
        if (!isEmpty(source) && (source.held || source.text.trim().includes("\n"))) route(source, key, old.data);
        // One simulated listing is still there when the other is cleared, and so is its label.
        if (!old.data.credit || (isListed && old.data.simulated)) return next;
        setInherits(true);
        return { ...next, published: null, data: { ...next.data, credit: "", simulated: false } };
      }, field),
  });
  const boxes = isListed
    ? [
        found.policies || isEmpty(data.exposure.value) ? POLICIES : EXPOSURE,
        LISTED_CLAIMS,
        ...(isEmpty(data.cost.value) ? [] : [COST]),
      ]
    : [EXPOSURE, CLAIMS, COST];
  async function dropModel() {
    const blank = await ask("complete", BLANK);
    update(study, (old) => ({
      ...old,
      model: blank.model,
      adopted: {},
      reasons: {},
      classes: [],
      scenarios: [],
      schedule: blank.schedule,
      pricing: { ...old.pricing, basis: null },
    }));
    setInherits(false);
  }

  return (
    <ScreenNotices.Provider value={notices}>
      <h2>Claims and exposures</h2>
      <p>
        Paste from a spreadsheet or a report, or drop a CSV or Excel file. Titles, totals and notes can stay in.
        Listings of policies and claims can be dropped together.
      </p>
      {data.credit.value && (
        <div class="row">
          <p class="hint">Source: {data.credit.value}</p>
          <Action run={startAfresh}>Start a study with your own data</Action>
        </div>
      )}
      {inherits && (model.frequency.terms || model.base || Object.keys(adopted).length > 0) && (
        <div class="notice warning row" role="status">
          <p>This study still has the model, classes and adopted relativities that were chosen for the earlier data.</p>
          <Action run={dropModel}>Clear them</Action>
          <button type="button" onClick={() => setInherits(false)}>
            Keep them
          </button>
        </div>
      )}
      {!isListed && <Choose label="How is your data laid out?" of={data.layout} options={LAYOUTS} />}
      <div role="status" data-field="data" tabIndex={-1}>
        {result && (
          <p class="answer">
            <strong>Understood:</strong> {result.figures.sentence}
          </p>
        )}
      </div>
      <Simulated when={isSimulated(study.value)} />
      <Notices
        notices={notices.filter(
          ({ place, code, level }) =>
            !/^data\.(table|exposure|claims|cost)/.test(place.field ?? "") &&
            code !== "no_data" &&
            !(level === "warning" && place.field?.startsWith("data.listings")),
        )}
        folded={({ level }) => level === "info" || calm}
      />
      {hasSettings && <ListingSettings study={study} />}
      {data.layout.value === "one_table" ? (
        <TableInput
          label="Experience"
          hint="Columns for class, exposure and claims, and if you have them period, cost, district and other rating factors."
          of={table("table")}
          calm={calm}
          roles={ROLES}
          placeholder={LONG}
        />
      ) : (
        boxes.map(([key, label, hint, roles = ROLES]) => (
          <TableInput key={key} label={label} hint={hint} of={table(key)} roles={roles} calm={calm} />
        ))
      )}
      {isListed && <ListingResults study={study} />}
      <Tables of={result} />
      <Fold title="About this data" eager>
        <Field label="Source" of={data.credit} as={text} wide />
        <Check label="This data is simulated" of={data.simulated} />
        <Check label="Develop the claims to ultimate, by the triangle under Development" of={data.developed} />
      </Fold>
    </ScreenNotices.Provider>
  );
}

// Settled claims, and the analyses of their size.

import "../../listings/in-step.ts";
import { link } from "../../../address.ts";
import { ask } from "../../../engine/client.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { Source } from "../../../generated/types.js";
import { Action } from "../../../shared/action.tsx";
import { at, type Binding, fields } from "../../../shared/binding.ts";
import { optional, text } from "../../../shared/codecs.ts";
import { downloadCsv } from "../../../shared/download.ts";
import { Field, Select } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Simulated } from "../../../shared/labels.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { count } from "../../../shared/words.ts";
import { isEmpty } from "../../../tables/choices.ts";
import { Tables } from "../../../tables/exhibit.tsx";
import { TableInput } from "../../../tables/table-input.tsx";
import type { StepProps } from "../../open-study.ts";
import { useBlankStudy } from "../blank.ts";
import { IndexInput } from "../index-input.tsx";
import { CLAIM_ROLES, COUNT_ROLES } from "../roles.ts";
import { Distribution, Segments } from "./distribution.tsx";
import { ClassSizes, Emerging, Projection } from "./projection.tsx";
import { Checks, Comparison, SizeModel } from "./size-model.tsx";

const COUNTS = [
  ["table", "As the table gives it"],
  ["typed", "From ultimate counts typed here"],
  ["development", "From the ultimate counts under Development"],
] as const;

export function SingleClaims({ study }: StepProps) {
  const claims = at(study, "claims");
  const own = fields(claims);
  const { result, notices } = useQuery("claims", study.value);
  const blank = useBlankStudy();
  const seed = own.simulation.value;
  const hasOwn = seed !== null || !isEmpty(own.table.value);
  const areListed = !hasOwn && !!result;
  const hasClaims = hasOwn || areListed || notices.some(({ place }) => place.field !== own.table.field);

  /** The example's index, counts and terms would be wrong for any other claims. */
  const table: Binding<Source> = {
    ...own.table,
    update: (change, field) =>
      claims.update(
        (old) => ({ ...(old.simulation !== null && blank ? blank.claims : old), table: change(old.table) }),
        field,
      ),
  };
  const { tally, severities = [] } = result?.figures ?? {};
  const others =
    tally &&
    [
      [tally.nil + tally.negative, "nil"],
      [tally.open, "open"],
      [tally.without_amount, "with no amount"],
      [tally.settled_before_accident, "settled before their accident"],
    ]
      .filter(([n]) => n)
      .map(([n, kind]) => `${n?.toLocaleString("en-AU")} ${kind}`);
  return (
    <>
      <h2>Single claims</h2>
      {seed !== null && (
        <div class="notice row">
          <p>
            These claims are simulated, from seed {seed}. A law change in 2011Q1 removes 30% of the small claims. Load
            your own to replace them.
          </p>
          <Action run={async () => downloadCsv("simulated-claims", await ask("simulated_claims", seed))}>
            Download them
          </Action>
        </div>
      )}
      {areListed && (
        <p class="notice">
          These claims come from the listings under <a {...link({ step: "data", tab: null })}>Data</a>, each in its
          policy’s class and at its full cost. Load others here to replace them.
        </p>
      )}
      <Noticed notices={hasClaims ? notices : []} tables={[own.table.field, own.index.field, own.ultimates.field]}>
        <TableInput
          label="Claims"
          hint="A row for each claim: its amount, and if you have them its dates, severity or injury codes, legal representation, operational time, class and insurer."
          of={table}
          roles={CLAIM_ROLES}
        />
        <Fold title="Index, operational time and law change" eager>
          <IndexInput index={own.index} valuation={own.valuation} />
          <div class="row">
            <Select label="Operational time" of={own.counts} options={COUNTS} />
            <Field
              label="First accident period under a new law"
              of={own.law_change}
              as={optional(text)}
              placeholder="None"
            />
          </div>
          {own.counts.value === "typed" && (
            <TableInput
              label="Ultimate counts"
              hint="A row for each accident period and a column for each severity, or three columns: period, severity and count."
              of={own.ultimates}
              roles={COUNT_ROLES}
            />
          )}
          <Tables of={result} />
        </Fold>
        <div role="status">
          {tally && (
            <p class="answer" data-testid="claims-tally">
              <strong>{count(tally.fitted, "claim")}</strong> settled for an amount, and are in the model.{" "}
              {others && others.length > 0 && `Besides them: ${others.join(", ")}.`}
            </p>
          )}
        </div>
        <Simulated when={seed !== null || (areListed && study.value.data.simulated)} />
        {result && (
          <>
            <SizeModel study={study} summary={result.figures} />
            <Fold title="Compare two models">
              <Comparison study={study} standing={result.figures.default_terms} />
            </Fold>
            <Fold title="Residuals, and actual ÷ expected">
              <Checks study={study} severities={severities} />
            </Fold>
            <Fold title="Projection, for the review">
              <Projection study={study} severities={severities} />
            </Fold>
            <Fold title="Emerging size">
              <Emerging study={study} />
            </Fold>
            <Fold title="Size relativities by class">
              <ClassSizes study={study} />
            </Fold>
            <Fold title="Segments, and masking">
              <Segments study={study} />
            </Fold>
            <Fold title="Size distribution">
              <Distribution study={study} />
            </Fold>
          </>
        )}
      </Noticed>
    </>
  );
}

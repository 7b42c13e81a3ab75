// The review's inputs. Each is typed, or linked to an analysis.

import type { Review } from "../../../generated/types.js";
import { at, type Binding, fields, unsetAs } from "../../../shared/binding.ts";
import { amount, type Codec, number, optional, percentage, several, signed, text } from "../../../shared/codecs.ts";
import { asOptions, Check, Field, List, Select } from "../../../shared/fields.tsx";
import { percent } from "../../../shared/words.ts";

interface Props {
  review: Binding<Review>;
  /** The review with its linked inputs filled in. */
  linked?: Review;
}

const RATES = several(percentage);
/** Shows a new review's zero as the blank that it is. */
const blankIfZero = (codec: Codec<number>): Codec<number> => ({
  ...codec,
  format: (value) => (value ? codec.format(value) : ""),
  parse: (typed) => (typed.trim() ? codec.parse(typed) : 0),
});
const wholeDollars = (value?: number | null) =>
  value?.toLocaleString("en-AU", { style: "currency", currency: "AUD", maximumFractionDigits: 0 });

function Linked({ label, value }: { label: string; value: string | undefined }) {
  return (
    <p class="field">
      <span>{label}</span>
      <span>
        {value} <small>linked</small>
      </span>
    </p>
  );
}

/** `fromTriangles` names the other claims that are linked. */
export function RiskInputs({ review, linked, fromTriangles }: Props & { fromTriangles: string[] }) {
  const [own, risk, links] = [fields(review), fields(at(review, "risk")), fields(at(review, "links"))];
  return (
    <>
      <div class="row">
        {links.frequency.value ? (
          <Linked label="Core frequency" value={linked && percent(linked.risk.frequency, 4)} />
        ) : (
          <Field label="Core frequency" of={risk.frequency} as={blankIfZero(percentage)} />
        )}
        {links.frequency.value ? (
          <Linked
            label="Responsive frequency"
            value={linked?.responsive_frequency ? percent(linked.responsive_frequency, 4) : undefined}
          />
        ) : (
          <Field label="Responsive frequency" of={own.responsive_frequency} as={optional(percentage)} />
        )}
        <Check label="Link to the averages selected under Development" of={links.frequency} />
      </div>
      <div class="row">
        {links.emerging_size.value ? (
          <Linked label="Emerging size" value={wholeDollars(linked?.emerging_size)} />
        ) : (
          <Field label="Emerging size" of={own.emerging_size} as={optional(amount)} />
        )}
        <Check label="Link the emerging size to Single claims" of={links.emerging_size} />
      </div>
      <List
        label="Severities"
        hint="The shares add up to 100%."
        of={risk.severities}
        noun="severity"
        fresh={() =>
          risk.severities.value.length > 0
            ? { name: String(risk.severities.value.length + 1), share: 0, size: 0 }
            : { name: "All", share: 1, size: 0 }
        }
      >
        {(severity) => (
          <>
            <Field label="Severity" of={at(severity, "name")} as={text} />
            {!links.shares.value && <Field label="Share" of={at(severity, "share")} as={percentage} />}
            {!links.sizes.value && <Field label="Size" of={at(severity, "size")} as={blankIfZero(amount)} />}
          </>
        )}
      </List>
      <Check label="Link the shares to Development" of={links.shares} />
      <Check label="Link the sizes to Single claims" of={links.sizes} />
      <List
        label="Other claims"
        hint="Such as workers’ compensation recoveries and interstate sharing."
        of={risk.recoveries}
        noun="kind of claim"
        fresh={() => ({ name: `Other claims ${risk.recoveries.value.length + 1}`, frequency: 0, size: 0 })}
      >
        {(item) => (
          <>
            <Field label="Kind" of={at(item, "name")} as={text} />
            {fromTriangles.includes(item.value.name) ? (
              <Linked label="Frequency and size" value="From its triangles" />
            ) : (
              <>
                <Field label="Frequency" of={at(item, "frequency")} as={percentage} />
                <Field label="Size" of={at(item, "size")} as={amount} />
              </>
            )}
          </>
        )}
      </List>
      <Check
        label="Link other claims to their triangles under Development"
        of={unsetAs(own.links, "recoveries", false)}
      />
      <List
        label="Flat loadings"
        of={risk.loadings}
        noun="loading"
        fresh={() => ({ name: `Loading ${risk.loadings.value.length + 1}`, amount: 0 })}
      >
        {(item) => (
          <>
            <Field label="Loading" of={at(item, "name")} as={text} />
            <Field label="Per vehicle" of={at(item, "amount")} as={amount} />
          </>
        )}
      </List>
      <div class="row">
        {linked && linked.risk.wage_index !== risk.wage_index.value && linked.risk.wage_index !== null ? (
          <Linked label="Wage index" value={linked.risk.wage_index.toFixed(2)} />
        ) : (
          <Field
            label="Wage index"
            hint="At the valuation date, for the reconciliation"
            of={risk.wage_index}
            as={optional(number)}
          />
        )}
      </div>
      <Field label="Source of these figures" of={own.source} as={text} wide />
    </>
  );
}

export function EconomyInputs({ review }: Props) {
  const [own, economy, link] = [fields(review), fields(at(review, "economy")), at(at(review, "links"), "pattern")];
  return (
    <>
      {!link.value && (
        <Field
          label="Paid in each year"
          hint="From underwriting, parted by commas. A row or column from a spreadsheet pastes in."
          of={economy.pattern}
          as={RATES}
          wide
        />
      )}
      <Check label="Link the pattern to Single claims" of={link} />
      <Field
        label="Wage inflation in each year"
        hint="Forward rates. The last runs on, so one rate is a flat rate."
        of={economy.wages}
        as={RATES}
        wide
      />
      <div class="row">
        <Field label="Return in each year" of={economy.returns} as={RATES} wide />
      </div>
      <div class="row">
        <Field label="Superimposed inflation" of={economy.superimposed} as={signed(percentage)} />
        <Field label="Years to underwriting" of={economy.lead} as={number} />
        <Field
          label="Wage inflation until then"
          of={economy.lead_wages}
          as={optional(signed(percentage))}
          placeholder="Year 1’s"
        />
      </div>
      <div class="row">
        <Field label="Moved to the injury scheme" of={own.injury_scheme} as={amount} />
        <Field label="Its own discounted factor" of={own.injury_scheme_factor} as={percentage} />
      </div>
    </>
  );
}

export function ExpenseInputs({ review, linked }: Props) {
  const own = fields(review);
  return (
    <>
      {(["floor", "ceiling"] as const).map((limit) => {
        const expenses = fields(own[limit]);
        return (
          <fieldset key={limit} class="row" data-field={own[limit].field} tabIndex={-1}>
            <legend>The {limit}</legend>
            <Field label="Claims handling" of={expenses.claims_handling} as={percentage} />
            <Field label="Policy costs" of={expenses.policy_costs} as={amount} />
            <Field label="Reinsurance" of={expenses.reinsurance} as={amount} />
            <Field label="Profit margin" of={expenses.margin} as={signed(percentage)} />
            <Select<string | null>
              label="Assumes"
              of={expenses.scenario}
              options={[[null, "The baseline"], ...asOptions(own.scenarios.value.map(({ name }) => name))]}
            />
          </fieldset>
        );
      })}
      <Check label="These expenses are only an illustration" of={own.illustrative} />
      <div class="row">
        <Field
          label="Mean relativity"
          hint="Blank for the study’s own, weighted by exposure"
          of={own.mean_relativity}
          as={optional(percentage)}
          placeholder={linked?.mean_relativity ? percent(linked.mean_relativity, 2).slice(0, -1) : undefined}
        />
      </div>
    </>
  );
}

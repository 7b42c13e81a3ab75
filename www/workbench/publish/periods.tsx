// A schedule's dated periods, with their charges and filed prices.

import type { Charge } from "../../generated/types.js";
import { at, type Binding, entry, fields, set } from "../../shared/binding.ts";
import { type Codec, exactAmount, exactPercentage, optional, text } from "../../shared/codecs.ts";
import { Check, DateField, Field, List, Select } from "../../shared/fields.tsx";
import { Fold } from "../../shared/fold.tsx";
import { classTitle } from "../../shared/words.ts";
import { MOST_LISTED } from "../label-field.tsx";
import type { StepProps } from "../open-study.ts";
import { following } from "./following.ts";
import { PastedList, valuesOf } from "./pasted-list.tsx";
import { TariffFields } from "./tariff/tariff.tsx";

interface ByClassProps {
  title: string;
  of: Binding<Record<string, string>>;
  as: Codec<string>;
  labels: string[];
  figures?: "relativity" | "premium";
}

function ByClass({ title, of, as, labels, figures = "premium" }: ByClassProps) {
  const given = Object.keys(of.value);
  const shown = labels.length > MOST_LISTED ? given.slice(0, MOST_LISTED) : [...new Set([...labels, ...given])];
  return (
    <div class="whole" data-field={of.field} tabIndex={-1}>
      <Fold title={`${title} (${given.length} set)`}>
        <div class="row">
          {shown.map((label) => (
            <Field key={label} label={classTitle(label)} of={entry(of, label)} as={optional(as)} />
          ))}
        </div>
        {given.length > shown.length && <p class="hint">These are the first {shown.length}.</p>}
        <PastedList
          label="Or paste them"
          hint="A class and a figure on each line."
          figures={figures}
          onUse={(list) => set(of, valuesOf(list))}
        />
      </Fold>
    </div>
  );
}

function ChargeFields({ charge, labels }: { charge: Binding<Charge>; labels: string[] }) {
  const { name, kind, amount, by_class, pro_rated, bears_gst } = fields(charge);
  const codec = kind.value === "share" ? exactPercentage : exactAmount;
  return (
    <>
      <Field label="Charge" of={name} as={text} />
      <Select
        label="Kind"
        of={kind}
        options={[
          ["dollars", "Dollars a year"],
          ["share", "Share of the premium"],
        ]}
      />
      <Field label="Amount" of={amount} as={codec} />
      <Check label="Pro-rated" of={pro_rated} />
      <Check label="Bears GST" of={bears_gst} />
      <ByClass title="Classes with another amount" of={by_class} as={codec} labels={labels} />
    </>
  );
}

export function Periods({ study, labels }: StepProps & { labels: string[] }) {
  const periods = at(at(study, "schedule"), "periods");
  return (
    <List
      label="Periods"
      hint="Each has the prices for cover that starts between its dates. A blank limit is the study’s own."
      of={periods}
      noun="period"
      fresh={() => following(periods.value.at(-1))}
    >
      {(period, index) => {
        const own = fields(period);
        const { tariff } = period.value;
        return (
          <>
            <DateField label="From" of={own.from} />
            <DateField label="To" of={own.to} />
            <Field label="Floor" of={own.floor} as={optional(exactAmount)} />
            <Field label="Ceiling" of={own.ceiling} as={optional(exactAmount)} />
            <Field label="Loading for GST credits" of={own.tax_credit_loading} as={exactPercentage} />
            <Fold
              title={`Charges (${own.charges.value.length}), filed prices (${own.insurers.value.length}) and this period’s own relativities`}
              eager
            >
              <List
                label="Charges"
                of={own.charges}
                noun="charge"
                fresh={() => ({
                  name: "Levy",
                  kind: "dollars" as const,
                  amount: "0",
                  by_class: {},
                  pro_rated: true,
                  bears_gst: false,
                })}
              >
                {(charge) => <ChargeFields charge={charge} labels={labels} />}
              </List>
              <List
                label="Insurers’ filed prices"
                hint="Yearly, before GST. Each must be within its class’s limits."
                of={own.insurers}
                noun="insurer"
                fresh={() => ({ name: `Insurer ${own.insurers.value.length + 1}`, prices: {} })}
              >
                {(insurer) => (
                  <>
                    <Field label="Insurer" of={at(insurer, "name")} as={text} />
                    <ByClass title="Prices" of={at(insurer, "prices")} as={exactAmount} labels={labels} />
                  </>
                )}
              </List>
              <ByClass
                title="Relativities that differ in this period"
                of={own.relativities}
                as={exactPercentage}
                labels={labels}
                figures="relativity"
              />
            </Fold>
            <Fold
              title={
                tariff
                  ? `Tables (${tariff.tables.length}), questions (${tariff.questions.length}) and lines (${tariff.lines.length})`
                  : "Tables, questions and lines, where the price depends on more than the class"
              }
              eager={!!tariff}
            >
              <TariffFields study={study} period={period} index={index} />
            </Fold>
          </>
        );
      }}
    </List>
  );
}

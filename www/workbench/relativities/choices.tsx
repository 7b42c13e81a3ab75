// The choices that regulators make about a model, besides its terms.

import type { DataSummary, Model, Part } from "../../generated/types.js";
import { at, type Binding, fields } from "../../shared/binding.ts";
import { number, optional, percentage, text, whole } from "../../shared/codecs.ts";
import { asOptions, Field, List, Select } from "../../shared/fields.tsx";
import { MEASURES } from "./terms.tsx";

function Periods({ title, part, periods }: { title: string; part: Binding<Part>; periods: string[] }) {
  const { window, skip_latest, fade, weights } = fields(part);
  return (
    <fieldset class="list">
      <legend>Periods in the {title} model</legend>
      <div class="row">
        <Field label="Use the last" of={window} as={optional(whole)} placeholder="All" />
        <Field label="Leave out the latest" of={skip_latest} as={whole} />
        <Field label="Weight against the next" of={fade} as={percentage} />
      </div>
      <List
        label="Weights of single periods"
        hint="A weight of 0% leaves the period out."
        of={weights}
        noun={`${title} weight`}
        fresh={() => ({ period: periods[0] ?? "", weight: 0 })}
      >
        {(item) => (
          <>
            <Select label="Period" of={at(item, "period")} options={asOptions(periods)} />
            <Field label="Weight" of={at(item, "weight")} as={percentage} />
          </>
        )}
      </List>
    </fieldset>
  );
}

export function Choices({
  model,
  classes,
  data,
}: {
  model: Binding<Model>;
  classes: string[];
  data: DataSummary | null;
}) {
  const own = fields(model);
  const { periods = [], districts = [], classes: vehicles = [] } = data ?? {};
  const [options, last] = [asOptions(classes), classes.at(-1) ?? ""];
  return (
    <>
      <div class="row">
        <Field label="Level of the interval" of={own.level} as={percentage} />
        <Field label="Variance power of size" of={own.size_power} as={number} />
        <Field label="One claim’s CoV" hint="Used only with one row to a class" of={own.claim_cov} as={percentage} />
      </div>
      {periods.length > 0 && (
        <div class="pair">
          {MEASURES.map(([measure]) => (
            <Periods key={measure} title={measure} part={own[measure]} periods={periods} />
          ))}
        </div>
      )}
      <List
        label="Ties and fixed parts"
        hint="Holds a class at a ratio to another, or at a fixed relativity. The other classes adjust."
        of={own.ties}
        noun="tie"
        fresh={() => ({ class: last, measure: "size" as const, to: null, ratio: 1 })}
      >
        {(tie) => (
          <>
            <Select label="Class" of={at(tie, "class")} options={options} />
            <Select label="Measure" of={at(tie, "measure")} options={MEASURES} />
            <Field label="Is" of={at(tie, "ratio")} as={percentage} />
            <Select<string | null>
              label="Of"
              of={at(tie, "to")}
              options={[[null, "Class 1: fixed outright"], ...options]}
            />
          </>
        )}
      </List>
      <List
        label="Imputed experience"
        hint="Figures that were estimated rather than observed. They are marked, and take their own weight."
        of={own.imputed}
        noun="imputed span"
        fresh={() => ({ class: last, from: null, to: null, weight: 0.5 })}
      >
        {(span) => (
          <>
            <Select label="Class" of={at(span, "class")} options={options} />
            <Select<string | null>
              label="From"
              of={at(span, "from")}
              options={[[null, "The start"], ...asOptions(periods)]}
            />
            <Select<string | null>
              label="To"
              of={at(span, "to")}
              options={[[null, "The end"], ...asOptions(periods)]}
            />
            <Field label="Weight" of={at(span, "weight")} as={percentage} />
          </>
        )}
      </List>
      <List
        label="Size adjustments"
        hint="Multiplies a class’s size after the fit, as for costs that moved to an injury scheme."
        of={own.size_adjustments}
        noun="size adjustment"
        fresh={() => ({ class: last, factor: 1 })}
      >
        {(item) => (
          <>
            <Select label="Class" of={at(item, "class")} options={options} />
            <Field label="Factor" of={at(item, "factor")} as={percentage} />
          </>
        )}
      </List>
      {districts.length === 0 ? (
        <p class="hint">
          Give the data a district column, and every vehicle type shares one district effect, with any exemptions.
        </p>
      ) : (
        <>
          <List
            label="Exempt from the shared district effect"
            of={own.district_exempt}
            noun="exemption"
            fresh={() => vehicles.at(-1) ?? ""}
          >
            {(item) => <Select label="Vehicle type" of={item} options={asOptions(vehicles)} />}
          </List>
          <List
            label="Class codes"
            hint="Names a vehicle type in a district."
            of={own.codes}
            noun="class code"
            fresh={() => ({ vehicle: vehicles[0] ?? "", district: districts[0] ?? "", code: "1" })}
          >
            {(item) => (
              <>
                <Select label="Vehicle type" of={at(item, "vehicle")} options={asOptions(vehicles)} />
                <Select label="District" of={at(item, "district")} options={asOptions(districts)} />
                <Field label="Code" of={at(item, "code")} as={text} />
              </>
            )}
          </List>
        </>
      )}
    </>
  );
}

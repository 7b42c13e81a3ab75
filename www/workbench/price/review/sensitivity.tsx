import { useState } from "preact/hooks";
import { chosen } from "../../../address.ts";
import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { Assumption, PriceTarget, Setting } from "../../../generated/types.js";
import { at, type Binding, fields, items, local } from "../../../shared/binding.ts";
import { amount, number, percentage, several, signed, text } from "../../../shared/codecs.ts";
import { Check, Choose, Field, List, Select } from "../../../shared/fields.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { classTitle } from "../../../shared/words.ts";
import { entryOf } from "../../../tables/columns.ts";
import { exhibitOf, Table, Tables } from "../../../tables/exhibit.tsx";
import type { StepProps } from "../../open-study.ts";
import { tornadoPlot } from "../plots.ts";

const TARGETS = [
  ["risk_premium", "The risk premium"],
  ["floor", "The floor"],
  ["ceiling", "The ceiling"],
] as const;
const CODECS = { percent: signed(percentage), dollars: amount, plain: number };

export function Sensitivity({ study, assumptions }: StepProps & { assumptions: Assumption[] }) {
  const own = fields(at(study, "review"));
  const [target, vehicle] = [local(useState<PriceTarget>("risk_premium")), local(useState(chosen("class")))];
  const { result, notices } = useQuery("sensitivity", study.value, target.value, vehicle.value);
  const { last: premium } = useQuery("premium", study.value, null);
  const options = assumptions.map(({ key, name }) => [key, name] as const);
  const find = (wanted: string) => assumptions.find(({ key }) => key === wanted);
  const codec = (key: string) => CODECS[find(key)?.unit ?? "plain"];
  const current = (assumption: string): Setting => ({
    assumption,
    value: Number((find(assumption)?.value ?? 0).toPrecision(6)),
  });
  // A value means nothing for another assumption, so choosing one starts its values afresh.
  const assumptionOf = (setting: Binding<Setting>): Binding<string> => ({
    ...at(setting, "assumption"),
    update: (change, field) => setting.update((old) => current(change(old.assumption)), field),
  });
  const sideOf = (side: "down" | "across"): Binding<string> => ({
    ...at(own.grid, side),
    update: (change, field) =>
      own.grid.update((old) => ({ ...old, [side]: change(old[side]), [`${side}_values`]: [] }), field),
  });

  const exhibit = exhibitOf(result, "one-way");
  const rises = (row: number) => (entryOf(exhibit, row, "change")?.value ?? 0) > 0;
  const scenarios = plot(exhibit, {
    down: true,
    rule: 0,
    layers: [
      { name: "Right: higher", form: "bar", tone: "alert", column: "change", only: rises },
      { name: "Left: lower", form: "bar", tone: "accent", column: "change", only: (row) => !rises(row) },
    ],
  });
  return (
    <Noticed notices={notices}>
      <div class="row">
        <Choose label="Show" of={target} options={TARGETS} />
        {target.value !== "risk_premium" && (
          <Select<string | null>
            label="For"
            of={vehicle}
            options={[
              [null, "The Class 1 limits"],
              ...(premium?.figures.classes ?? []).map(([label, name]) => [label, classTitle(label, name)] as const),
            ]}
          />
        )}
        <Check label="Size moves against frequency, by half" of={own.size_offsets_frequency} />
      </div>
      <div class="pair">
        <Figure plot={tornadoPlot(result)} />
        <Figure plot={scenarios} />
      </div>
      <List
        label="Named scenarios"
        hint="They join the usual ones in the chart, and the floor or ceiling can assume one."
        of={own.scenarios}
        noun="scenario"
        fresh={() => ({ name: `Scenario ${own.scenarios.value.length + 1}`, settings: [current("frequency")] })}
      >
        {(scenario) => (
          <>
            <Field label="Name" of={at(scenario, "name")} as={text} />
            {items(at(scenario, "settings")).flatMap((setting) => [
              <Select key={setting.field} label="Assumption" of={assumptionOf(setting)} options={options} />,
              <Field
                key={`${setting.field} value`}
                label="Becomes"
                of={at(setting, "value")}
                as={codec(setting.value.assumption)}
              />,
            ])}
          </>
        )}
      </List>
      <h3>Any two together</h3>
      <div class="pair">
        {(["down", "across"] as const).map((side) => (
          <div key={side} class="row">
            <Select label={side === "down" ? "Down" : "Across"} of={sideOf(side)} options={options} />
            <Field
              label={`Values ${side}`}
              of={at(own.grid, `${side}_values`)}
              as={several(codec(own.grid.value[side]))}
              placeholder="Steps either side of its own"
              wide
            />
          </div>
        ))}
      </div>
      <Table exhibit={exhibitOf(result, "two-way-change")} shadedAround={0} />
      <Tables of={result} ids={["two-way"]} />
    </Noticed>
  );
}

// Step 5: what a change of relativities does to everyone, in large type.

import { useMemo, useState } from "preact/hooks";
import { chosen, go } from "../../address.ts";
import { useQuery } from "../../engine/use-query.ts";
import type { Scenario } from "../../generated/types.js";
import { Action } from "../../shared/action.tsx";
import { at, type Binding, fields, local, update } from "../../shared/binding.ts";
import { exactPercentage, optional, percentage, text } from "../../shared/codecs.ts";
import { Field, Select } from "../../shared/fields.tsx";
import { Fold } from "../../shared/fold.tsx";
import { Illustration, isSimulated, Simulated } from "../../shared/labels.tsx";
import { Noticed, Notices } from "../../shared/notices.tsx";
import { Tables } from "../../tables/exhibit.tsx";
import type { StepProps } from "../open-study.ts";
import { LimitFields } from "../price/limits.tsx";
import { useCalculation } from "../vehicle.ts";
import { Book } from "./book.tsx";
import { Briefing, Subsidies } from "./briefing.tsx";
import { Presenting } from "./presenting.tsx";
import { Room } from "./room.tsx";

const TARGETS = [
  ["adopted", "Keep what is adopted"],
  ["estimate", "Take the estimate"],
  ["estimate_if_outside", "Take the estimate only when outside the interval"],
  ["nearest_limit", "When outside the interval, move to its nearer end"],
] as const;

const fresh = (index: number): Scenario => ({
  name: `Scenario ${index + 1}`,
  rule: { target: "adopted", cap: null, step: null },
  overrides: {},
});

function present(): void {
  go({ present: "1" });
  // An iPhone has no full screen for pages, and the view fills its window all the same.
  document.documentElement.requestFullscreen?.().catch(() => undefined);
}

function SideBySide({ study }: StepProps) {
  const { result, notices } = useQuery("scenarios", study.value);
  return (
    <>
      <Notices notices={notices} />
      <Tables of={result} />
    </>
  );
}

export function Consultation({ study }: StepProps) {
  const scenarios = at(study, "scenarios");
  // It settles which class is shown first.
  useCalculation(useState(study.value)[0]);
  const isPresenting = chosen("present") !== null;
  const [picked, setPicked] = useState(0);
  // Once shown, the fields stay while they are typed in.
  const [asked] = useState(study.value.pricing.floor === null || study.value.pricing.ceiling === null);
  const [briefing, setBriefing] = useState(false);
  const index = Math.min(picked, Math.max(0, scenarios.value.length - 1));
  // The first scenario joins the study with its first change.
  const scenario: Binding<Scenario> = {
    value: scenarios.value[index] ?? fresh(0),
    field: `scenarios.${index}`,
    update: (change, field) =>
      scenarios.update(
        (all) => (all.length > 0 ? all : [fresh(0)]).map((one, i) => (i === index ? change(one) : one)),
        field,
      ),
  };
  const rule = fields(at(scenario, "rule"));
  const { result, last, notices } = useQuery("consultation", study.value, index);

  const subsidies = useMemo(() => result && !isPresenting && <Subsidies report={result} />, [result, isPresenting]);

  function add() {
    update(scenarios, (all) => [...(all.length > 0 ? all : [fresh(0)]), fresh(Math.max(1, all.length))]);
    setPicked(Math.max(1, scenarios.value.length));
  }
  function adopt() {
    if (!result) return undefined;
    const { classes, floor, ceiling } = result.figures;
    const moved = classes.filter(({ now, then }) => now === null || Number(now) !== Number(then));
    update(study, (old) => ({
      ...old,
      adopted: { ...old.adopted, ...Object.fromEntries(classes.map((row) => [row.class, row.then])) },
      reasons: {
        ...old.reasons,
        ...Object.fromEntries(
          moved.map((row) => [row.class, scenario.value.overrides[row.class]?.reason || scenario.value.name]),
        ),
      },
      pricing: { ...old.pricing, basis: "adopted" as const, floor, ceiling },
    }));
    return "Adopted, with the Class 1 limits that keep the total the same.";
  }

  if (briefing && result)
    return (
      <Briefing study={study.value} scenario={scenario.value} report={result} onClose={() => setBriefing(false)} />
    );
  return (
    <>
      <div class="row titled">
        <h2>Who pays</h2>
        <button type="button" class="primary" disabled={!last} onClick={present}>
          Present
        </button>
      </div>
      {isPresenting && last && (
        <Presenting
          study={study.value}
          figures={last.figures}
          problem={result ? undefined : notices.at(-1)?.message}
          overrides={at(scenario, "overrides")}
          scenario={index}
          onScenario={setPicked}
          onNew={add}
          onClose={() => go({ present: null }, true)}
        />
      )}
      <Noticed notices={notices}>
        {last && !isPresenting && (
          <Room figures={last.figures} isCurrent={!!result} overrides={at(scenario, "overrides")} />
        )}
        {asked && (
          <div class="row">
            <LimitFields study={study} />
          </div>
        )}
        <Illustration when={study.value.pricing.illustrative} />
        <Simulated when={isSimulated(study.value)} />
        <div class="row">
          {scenarios.value.length > 1 && (
            <Select
              label="Scenario"
              of={local<number>([index, (change) => setPicked(change(index))])}
              options={scenarios.value.map(({ name }, i) => [i, `${i + 1}. ${name}`] as const)}
            />
          )}
          <Field label="Scenario’s name" of={at(scenario, "name")} as={text} />
          <button type="button" onClick={add}>
            New scenario
          </button>
          {scenarios.value.length > 0 && (
            <button
              type="button"
              class="quiet"
              onClick={() => update(scenarios, (all) => all.filter((_, i) => i !== index))}
            >
              Remove this scenario
            </button>
          )}
          <button type="button" disabled={!result} onClick={() => setBriefing(true)}>
            Print a briefing
          </button>
        </div>
        <Fold title="Adoption rule for the other classes" eager open={rule.target.value !== "adopted"}>
          <div class="row">
            <Select label="Rule" of={rule.target} options={TARGETS} />
            <Field label="Cap on a year’s change" of={rule.cap} as={optional(percentage)} placeholder="None" />
            <Field label="Round to a step of" of={rule.step} as={optional(exactPercentage)} placeholder="0.01" />
          </div>
        </Fold>
      </Noticed>
      <Tables of={result} ids={["who-pays", "path"]} />
      {result && (
        <div class="row">
          <Action run={adopt}>Adopt this scenario</Action>
        </div>
      )}
      <Fold title="A book of policies, before and after" kept>
        <Book study={study.value} scenario={index} />
      </Fold>
      {subsidies}
      {scenarios.value.length > 0 && (
        <Fold title="Scenarios side by side" key={scenarios.value.length > 1} open={scenarios.value.length > 1}>
          <SideBySide study={study} />
        </Fold>
      )}
    </>
  );
}

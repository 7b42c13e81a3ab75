// The actuary's screen: one path from data to a published schedule.

import "../styles/analysis.css";
import "../styles/workbench.css";
import type { ComponentType } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { chosen, go, link } from "../address.ts";
import { loadCharts } from "../charts/canvas.ts";
import { Busy } from "../engine/busy.tsx";
import { asNotice } from "../shared/failure.ts";
import { Elsewhere, focusField } from "../shared/notices.tsx";
import { holdEditedFieldSteady } from "../shared/steady.ts";
import { Consultation } from "./consultation/consultation.tsx";
import { Data } from "./data.tsx";
import { bind, opening, redo, resume, type StepProps, study, undo } from "./open-study.ts";
import { Premiums } from "./premiums.tsx";
import { ClassOnePrice } from "./price/class-one-price.tsx";
import { Publish } from "./publish/publish.tsx";
import { Relativities } from "./relativities/relativities.tsx";
import { Toolbar } from "./toolbar.tsx";

const STEPS: Record<string, [title: string, screen: ComponentType<StepProps>]> = {
  data: ["Data", Data],
  relativities: ["Relativities", Relativities],
  price: ["Class 1 price", ClassOnePrice],
  premiums: ["Premiums", Premiums],
  consultation: ["Consultation", Consultation],
  publish: ["Publish", Publish],
};

/** Where each of a study's fields is edited. The first that fits is taken. */
const HOMES: [field: string, step: string, tab?: string][] = [
  ["data", "data"],
  ["model", "relativities"],
  ["pricing.steps", "premiums"],
  ["pricing", "price"],
  ["review", "price", "review"],
  ["development", "price", "development"],
  ["claims", "price", "claims"],
  ["scenarios", "consultation"],
  ["", "publish"],
];

function goToField(field: string): void {
  const [, step = null, tab = null] = HOMES.find(([start]) => field.startsWith(start)) ?? [];
  go({ step, tab });
  // The field appears once its step has its first result.
  const look = (tries: number) => focusField(field, tries > 0) || (tries > 0 && setTimeout(look, 100, tries - 1));
  setTimeout(look, 0, 8);
}

function shortcuts(event: KeyboardEvent): void {
  const isTyping = document.activeElement?.matches(
    "textarea, input:not([type=range], [type=radio], [type=checkbox], [data-cell])",
  );
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping) return;
  event.preventDefault();
  (event.shiftKey ? redo : undo)();
}

function Steps({ current }: { current: string }) {
  return (
    <nav class="steps" aria-label="Steps">
      {Object.entries(STEPS).map(([step, [title]]) => (
        <a key={step} {...link({ step, tab: null })} aria-current={step === current ? "step" : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}

export function Workbench() {
  const [problem, setProblem] = useState("");
  useLayoutEffect(() => {
    loadCharts().catch(() => undefined);
    resume().catch((thrown) => setProblem(asNotice(thrown).message));
    addEventListener("keydown", shortcuts);
    return () => removeEventListener("keydown", shortcuts);
  }, []);
  useLayoutEffect(holdEditedFieldSteady, []);
  if (problem)
    return (
      <p class="notice error" role="alert">
        {problem}
      </p>
    );
  if (!study.value) return <p role="status">Opening the study…</p>;
  const names = Object.keys(STEPS);
  const current = names.find((name) => name === chosen("step")) ?? "relativities";
  const [[, Screen = Relativities] = [], next] = [STEPS[current], names[names.indexOf(current) + 1]];
  const bound = bind(study.value);
  return (
    <Elsewhere.Provider value={goToField}>
      <Toolbar study={bound} />
      <Steps current={current} />
      <Screen key={`${opening.value} ${current}`} study={bound} />
      {next && (
        <p class="onward">
          <a class="button" {...link({ step: next, tab: null }, true)}>
            Next: {STEPS[next]?.[0]} →
          </a>
        </p>
      )}
      <Busy />
    </Elsewhere.Provider>
  );
}

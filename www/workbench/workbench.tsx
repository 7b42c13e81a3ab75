// The actuary's screen: one path from data to a published schedule.

import "../styles/analysis.css";
import "../styles/workbench.css";
import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { chosen, go, link } from "../address.ts";
import { loadCharts } from "../charts/canvas.ts";
import { Busy } from "../engine/busy.tsx";
import { asNotice } from "../shared/failure.ts";
import { Elsewhere, focusField, Remedies } from "../shared/notices.tsx";
import { holdEditedFieldSteady } from "../shared/steady.ts";
import { AnswerBar } from "./answer.tsx";
import { Calculator } from "./calculator/calculator.tsx";
import { ErasureNotice } from "./keeping.tsx";
import { bind, opening, redo, resume, type StepProps, study, undo } from "./open-study.ts";
import { remedies } from "./remedies.ts";
import { Toolbar } from "./toolbar.tsx";
import { forgetTellingClass } from "./vehicle.ts";

type Step = ComponentType<StepProps>;

/** Each step's code is fetched when it is first opened, so that the calculator opens sooner. */
const STEPS: Record<string, [title: string, load: () => Promise<Step>]> = {
  data: ["Data", async () => (await import("./data.tsx")).Data],
  relativities: ["Relativities", async () => (await import("./relativities/relativities.tsx")).Relativities],
  price: ["Class 1 price", async () => (await import("./price/class-one-price.tsx")).ClassOnePrice],
  premiums: ["Premiums", async () => (await import("./premiums.tsx")).Premiums],
  consultation: ["Consultation", async () => (await import("./consultation/consultation.tsx")).Consultation],
  publish: ["Publish", async () => (await import("./publish/publish.tsx")).Publish],
};
const loaded = signal<Record<string, Step>>({});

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

opening.subscribe(forgetTellingClass);

function shortcuts(event: KeyboardEvent): void {
  const isTyping = document.activeElement?.matches(
    "textarea, input:not([type=range], [type=radio], [type=checkbox], [data-cell])",
  );
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping) return;
  event.preventDefault();
  (event.shiftKey ? redo : undo)();
}

function Steps({ current }: { current: string | undefined }) {
  // On a phone the steps scroll sideways.
  useLayoutEffect(() => {
    const own = document.querySelector<HTMLElement>(".steps [aria-current]");
    own?.parentElement?.scrollTo({ left: own.offsetLeft - 100 });
  }, [current]);
  return (
    <nav class="steps" aria-label="Steps">
      <a class="home" {...link({ step: null, tab: null })} aria-current={current ? undefined : "step"}>
        Calculator
      </a>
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
  const current = Object.keys(STEPS).find((name) => name === chosen("step"));
  useLayoutEffect(() => {
    if (!current || loaded.value[current]) return;
    STEPS[current]?.[1]().then(
      (step) => {
        loaded.value = { ...loaded.value, [current]: step };
      },
      () =>
        setProblem(
          "This step could not be fetched. Check your connection, and reload the page. Your saved work is safe.",
        ),
    );
  }, [current]);
  if (problem)
    return (
      <p class="notice error" role="alert">
        {problem}
      </p>
    );
  if (!study.value) return <p role="status">Opening the study…</p>;
  const names = Object.keys(STEPS);
  const [Screen, next] = current ? [loaded.value[current], names[names.indexOf(current) + 1]] : [Calculator];
  const bound = bind(study.value);
  // The analyses behind the Class 1 price, and the consultation, have answers of their own.
  const hasOwnAnswer =
    !current || current === "consultation" || (current === "price" && !!chosen("tab") && chosen("tab") !== "claims");
  return (
    <Elsewhere.Provider value={goToField}>
      <Remedies.Provider value={remedies}>
        <Toolbar study={bound} />
        <Steps current={current} />
        {!hasOwnAnswer && (
          <AnswerBar
            key={opening.value}
            study={study.value}
            isPublishing={current === "publish"}
            testId={current === "premiums" ? "limits" : undefined}
          />
        )}
        {Screen ? <Screen key={`${opening.value} ${current}`} study={bound} /> : <p role="status">Loading…</p>}
        {next && (
          <p class="onward">
            <a class="button" {...link({ step: next, tab: null }, true)}>
              Next: {STEPS[next]?.[0]} →
            </a>
          </p>
        )}
        <ErasureNotice />
        <Busy />
      </Remedies.Provider>
    </Elsewhere.Provider>
  );
}

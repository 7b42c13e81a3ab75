// One class's relativity to move, and what follows from it.

import type { Consultation, ConsultedClass, Override } from "../../generated/types.js";
import { at, type Binding, entry, orElse, set } from "../../shared/binding.ts";
import { exactPercentage, text } from "../../shared/codecs.ts";
import { Field, Select } from "../../shared/fields.tsx";
import { classTitle, dollars, percent } from "../../shared/words.ts";
import { chosenClass } from "../vehicle.ts";

interface Props {
  figures: Consultation;
  /** False while an error leaves these figures out of date. */
  isCurrent: boolean;
  overrides: Binding<Record<string, Override>>;
  /** For a room: nothing needs a keyboard. */
  presenting?: boolean;
}

function Premium({ row }: { row: ConsultedClass }) {
  const { change, premium_now: now, premium_then: then } = row;
  const moves = change !== null && Number(change) !== 0;
  return (
    <div class="answer">
      <h3>{classTitle(row.class, row.name)}</h3>
      <p class="figure">{dollars(then)}</p>
      <p>
        {moves && now
          ? `${dollars(change.replace("-", ""))} ${change.startsWith("-") ? "less" : "more"} than ${dollars(now)} now`
          : now
            ? "The same as now"
            : "It has no price now"}
      </p>
    </div>
  );
}

export function Room({ figures: { anchor, classes }, isCurrent, overrides, presenting }: Props) {
  const movable = classes.filter((row) => row.class !== anchor);
  const vehicle = chosenClass("");
  const row =
    movable.find((other) => other.class === vehicle.value) ??
    [...movable].sort((a, b) => Number(b.now) - Number(a.now))[0];
  const base = classes.find((other) => other.class === anchor);
  if (!row) return null;
  const override = entry(overrides, row.class);
  const typed = orElse(override, { relativity: String(Number(Number(row.then).toPrecision(5))), reason: "" });
  const relativity = at(typed, "relativity");
  // The slider runs to a round figure past both the interval and today's value, in at least 200 steps.
  const reach = 1.5 * Math.max(row.upper ?? 0, Number(row.now ?? 1));
  const decimals = Math.max(0, Math.ceil(-Math.log10(reach / 200)));
  const [step, most] = [10 ** -decimals, Number(reach.toPrecision(2))];
  const along = (value: number) => `${(100 * (value - step)) / (most - step)}%`;
  const { lower, upper, estimate } = row;
  const nudge = (by: number) => {
    const stride = most > 10 ? 0.25 : most > 0.5 ? 0.01 : step;
    set(relativity, Math.max(step, Number(relativity.value) + by * stride).toFixed(Math.max(2, decimals)));
  };
  return (
    <section class="room" aria-label="Move one class">
      <div class="row">
        <Select
          label="Class"
          of={{ ...vehicle, value: row.class }}
          options={movable.map((other) => [other.class, classTitle(other.class, other.name)] as const)}
        />
        {presenting ? (
          <div class="stepper">
            <button type="button" aria-label="Lower it" onClick={() => nudge(-1)}>
              −
            </button>
            <output aria-label="Relativity">{percent(Number(relativity.value))}</output>
            <button type="button" aria-label="Raise it" onClick={() => nudge(1)}>
              +
            </button>
          </div>
        ) : (
          <Field key={row.class} label="Relativity" of={relativity} as={exactPercentage} />
        )}
        {override.value && (
          <button type="button" class="quiet" onClick={() => set(override, null)}>
            Put it back
          </button>
        )}
      </div>
      <input
        type="range"
        aria-label={`Relativity of ${classTitle(row.class)}`}
        aria-valuetext={percent(Number(relativity.value))}
        min={step}
        max={most}
        step={step}
        value={relativity.value}
        onInput={({ currentTarget }) => set(relativity, currentTarget.valueAsNumber.toFixed(decimals))}
      />
      {lower !== null && upper !== null && estimate !== null && (
        <div class="gauge" aria-hidden="true">
          <span style={{ left: along(lower), right: `calc(100% - ${along(upper)})` }} />
          <span class="estimate" style={{ left: along(estimate) }} />
        </div>
      )}
      <div role="status">
        {isCurrent && (
          <>
            <p>
              <strong>{row.position}.</strong>{" "}
              {lower !== null &&
                upper !== null &&
                estimate !== null &&
                `The claims point to ${percent(estimate)}, with an interval of ${percent(lower)} to ${percent(upper)}.`}
            </p>
            <div class="pair">
              <Premium row={row} />
              {base && <Premium row={base} />}
            </div>
          </>
        )}
      </div>
      <p class="hint">Yearly premiums at the ceiling, before GST and levies, with the scheme’s total kept the same.</p>
      {override.value && !presenting && (
        <Field key={`reason ${row.class}`} label="Reason for this change" of={at(typed, "reason")} as={text} wide />
      )}
    </section>
  );
}

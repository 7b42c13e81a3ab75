// Blending the factors of two eras, parted at an accident period or at a calendar period.

import type { Ladder } from "../../../generated/types.js";
import { at, type Binding, entry, orElse, unsetAs, update } from "../../../shared/binding.ts";
import { optional, percentage } from "../../../shared/codecs.ts";
import { asOptions, Field, Select } from "../../../shared/fields.tsx";

const KINDS = [
  ["blend", "Accident period"],
  ["calendar_blend", "Calendar period"],
] as const;
type Kind = (typeof KINDS)[number][0];

interface Props {
  ladder: Binding<Ladder>;
  /** Where the later era may start. */
  periods: string[];
  severities: string[];
}

function blended(ladder: Ladder, kind: Kind, from: string | null): Ladder {
  const { calendar_blend: byCalendar, ...rest } = ladder;
  if (from === null) return { ...rest, blend: null };
  const eras = { from, earlier_weight: (byCalendar ?? ladder.blend)?.earlier_weight ?? 0.25 };
  return kind === "blend"
    ? { ...rest, blend: eras }
    : { ...rest, blend: null, calendar_blend: { ...eras, by_severity: byCalendar?.by_severity ?? {} } };
}

export function Blend({ ladder, periods, severities }: Props) {
  const { blend: byAccident, calendar_blend: byCalendar } = ladder.value;
  const kind: Kind = byCalendar ? "calendar_blend" : "blend";
  const from = (byCalendar ?? byAccident)?.from ?? null;
  const turn: Binding<string | null> = {
    value: from,
    field: `${ladder.field}.${kind}.from`,
    update: (change) => update(ladder, (old) => blended(old, kind, change(from))),
  };
  const parting: Binding<Kind> = {
    value: kind,
    field: "",
    update: (change) => update(ladder, (old) => blended(old, change(kind), from)),
  };
  const calendar = byCalendar && orElse(unsetAs(ladder, "calendar_blend", null), byCalendar);
  const accident = byAccident && orElse(at(ladder, "blend"), byAccident);
  const weight = calendar ? at(calendar, "earlier_weight") : accident && at(accident, "earlier_weight");
  return (
    <>
      <Select<string | null>
        label="Blend two eras, parted at"
        of={turn}
        options={[[null, "No blend"], ...asOptions(periods)]}
      />
      {weight && (
        <>
          <Select<Kind> label="Eras are by" of={parting} options={KINDS} />
          <Field label="Earlier era’s weight" of={weight} as={percentage} />
        </>
      )}
      {calendar &&
        severities.map((name) => (
          <Field
            key={name}
            label={`Weight for ${name}`}
            of={entry(at(calendar, "by_severity"), name)}
            as={optional(percentage)}
            placeholder="The same"
          />
        ))}
    </>
  );
}

import type { DevelopmentResult, Entry, GrossUp, Ladder, Report } from "../../../generated/types.js";
import { at, type Binding, entry, fields, unsetAs, update } from "../../../shared/binding.ts";
import { number, optional, whole } from "../../../shared/codecs.ts";
import { asOptions, Field, List, Select } from "../../../shared/fields.tsx";
import { columnOf } from "../../../tables/columns.ts";
import { exhibitOf, Table } from "../../../tables/exhibit.tsx";
import { NONE } from "../defaults.ts";
import { Blend } from "./blend.tsx";

interface Props {
  ladder: Binding<Ladder>;
  /** The latest that there has been, so that an override can be put right. */
  report: Report<DevelopmentResult> | null;
  isCurrent: boolean;
}

function GrossUps({ of, origins, ages }: { of: Binding<GrossUp[]>; origins: string[]; ages: string[] }) {
  const orAny = (labels: string[]) => [[null, "Any"] as const, ...asOptions(labels)];
  return (
    <List
      label="Gross-ups by period"
      hint="Each is for the latest movements, or for one cell if it names both periods."
      of={of}
      noun="gross-up"
      fresh={() => ({ origin: null, age: ages[0] ?? null, factor: 1 })}
    >
      {(own) => (
        <>
          <Select<string | null> label="Accident period" of={at(own, "origin")} options={orAny(origins)} />
          <Select<string | null> label="Development" of={at(own, "age")} options={orAny(ages)} />
          <Field label="Factor" of={at(own, "factor")} as={number} />
        </>
      )}
    </List>
  );
}

export function Factors({ ladder, report, isCurrent }: Props) {
  const own = fields(ladder);
  const { ages = [], origins = [], severities = [] } = report?.figures ?? {};
  const factors = exhibitOf(report, "factors");
  function override(row: number, column: number, { text }: Entry) {
    if (column !== columnOf(factors, "selected")) return isCurrent || column === 0 ? undefined : "";
    return (
      <Field
        bare
        label={`Factor from ${ages[row]}`}
        of={entry(own.overrides, ages[row] ?? "")}
        as={optional(number)}
        placeholder={text}
      />
    );
  }
  function ratio(row: number, column: number, { text }: Entry) {
    const [origin, age] = [origins[row]?.origin, ages[column - 1]];
    if (!text || origin === undefined || age === undefined) return undefined;
    const isOut = own.left_out.value.some((other) => other.origin === origin && other.age === age);
    const toggle = () =>
      update(own.left_out, (all) =>
        isOut ? all.filter((other) => other.origin !== origin || other.age !== age) : [...all, { origin, age }],
      );
    return (
      <button
        type="button"
        class="quiet factor"
        aria-pressed={isOut}
        aria-label={`${text}: leave out ${origin} from ${age}`}
        onClick={toggle}
      >
        {text}
      </button>
    );
  }
  return (
    <>
      <div class="row">
        <Field label="Latest periods to average" of={own.window} as={optional(whole)} placeholder="All" />
        <Field label="Tail factor" of={own.tail} as={number} />
        <Field label="Gross-up of the latest period" of={own.gross_up} as={number} />
        <Blend ladder={ladder} periods={origins.slice(1).map(({ origin }) => origin)} severities={severities} />
        <button
          type="button"
          class="quiet"
          onClick={() => update(ladder, (old) => ({ ...old, overrides: {}, left_out: [] }))}
        >
          Clear overrides and exclusions
        </button>
      </div>
      <GrossUps of={unsetAs(ladder, "gross_ups", NONE)} origins={origins.map(({ origin }) => origin)} ages={ages} />
      <p class="hint">Type over a selected factor to override it. Press a ratio to leave it out.</p>
      <Table exhibit={factors} cell={override} />
      {isCurrent && <Table exhibit={exhibitOf(report, "ratios")} cell={ratio} />}
    </>
  );
}

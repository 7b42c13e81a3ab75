import type { DevelopmentResult, Entry, Ladder, Report } from "../../../generated/types.js";
import { at, type Binding, entry, fields, orElse, set, update } from "../../../shared/binding.ts";
import { number, optional, percentage, whole } from "../../../shared/codecs.ts";
import { asOptions, Field, Select } from "../../../shared/fields.tsx";
import { exhibitOf, Table } from "../../../tables/exhibit.tsx";

interface Props {
  ladder: Binding<Ladder>;
  /** The latest that there has been, so that an override can be put right. */
  report: Report<DevelopmentResult> | null;
  isCurrent: boolean;
}

export function Factors({ ladder, report, isCurrent }: Props) {
  const own = fields(ladder);
  const { ages = [], origins = [] } = report?.figures ?? {};
  const factors = exhibitOf(report, "factors");
  const turn: Binding<string | null> = {
    value: own.blend.value?.from ?? null,
    field: `${own.blend.field}.from`,
    update(change) {
      const from = change(null);
      set(own.blend, from === null ? null : { from, earlier_weight: own.blend.value?.earlier_weight ?? 0.25 });
    },
  };
  function override(row: number, column: number, { text }: Entry) {
    if (factors?.headings[column] !== "Selected") return isCurrent || column === 0 ? undefined : "";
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
        <Select<string | null>
          label="Blend two eras, parted at"
          of={turn}
          options={[[null, "No blend"], ...asOptions(origins.slice(1).map(({ origin }) => origin))]}
        />
        {own.blend.value && (
          <Field
            label="Earlier era’s weight"
            of={at(orElse(own.blend, own.blend.value), "earlier_weight")}
            as={percentage}
          />
        )}
        <button
          type="button"
          class="quiet"
          onClick={() => update(ladder, (old) => ({ ...old, overrides: {}, left_out: [] }))}
        >
          Clear overrides and exclusions
        </button>
      </div>
      <p class="hint">Type over a selected factor to override it. Press a ratio to leave it out.</p>
      <Table exhibit={factors} cell={override} />
      {isCurrent && <Table exhibit={exhibitOf(report, "ratios")} cell={ratio} />}
    </>
  );
}

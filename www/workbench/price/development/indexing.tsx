// The index of the triangles, and how it and that of the single claims are filled and extended.

import { Figure } from "../../../charts/figure.tsx";
import { plot } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { IndexFilling, SegmentIndex, Study } from "../../../generated/types.js";
import { at, type Binding, fields, orElse, unsetAs } from "../../../shared/binding.ts";
import { percentage, several, signed, text } from "../../../shared/codecs.ts";
import { Check, Field, List } from "../../../shared/fields.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { isEmpty, NO_TABLE } from "../../../tables/choices.ts";
import { exhibitOf } from "../../../tables/exhibit.tsx";
import { TableInput } from "../../../tables/table-input.tsx";
import type { StepProps } from "../../open-study.ts";
import { NONE } from "../defaults.ts";
import { IndexInput } from "../index-input.tsx";
import { SERIES_ROLES } from "../roles.ts";

const RATES = several(signed(percentage));

function Filled({ study, ofClaims }: { study: Study; ofClaims: boolean }) {
  const { result, notices } = useQuery("filled_index", study, ofClaims);
  const chart = plot(exhibitOf(result, "index"), {
    shownAs: { title: `The index of the ${ofClaims ? "single claims" : "triangles"}, as it is used` },
    layers: [
      { name: "Published", form: "dot", tone: "ink", column: "published" },
      { name: "Filled", form: "ring", tone: "accent", column: "filled" },
      { name: "Forecast", form: "diamond", tone: "alert", column: "forecast" },
    ],
  });
  return (
    <div>
      <Noticed notices={notices.filter(({ level }) => level !== "info")}>
        <Figure plot={chart} />
      </Noticed>
    </div>
  );
}

export function Indexing({ study }: StepProps) {
  const settings = at(study, "development");
  const own = fields(settings);
  const filling: Binding<IndexFilling | null> = unsetAs(settings, "index_filling", null);
  const isFilled: Binding<boolean> = {
    value: !!filling.value,
    field: filling.field,
    update: (change, field) => filling.update((old) => (change(!!old) ? { rates: [] } : null), field),
  };
  const types: Binding<SegmentIndex[]> = unsetAs(settings, "segment_indexes", NONE);
  return (
    <>
      <p class="hint">The index moves payments, case estimates and a triangle of dollars to the valuation date.</p>
      <IndexInput index={own.index} valuation={own.valuation} />
      <Check label="Fill the gaps in this index, and in that of the single claims" of={isFilled} />
      {filling.value && (
        <>
          <Field
            label="Forecast growth in each year"
            hint="It extends each index from its last figure to its valuation period. The last rate runs on."
            of={at(orElse(filling, filling.value), "rates")}
            as={RATES}
            wide
          />
          <div class="pair">
            {!isEmpty(own.index.value) && <Filled study={study.value} ofClaims={false} />}
            {!isEmpty(study.value.claims.index) && <Filled study={study.value} ofClaims />}
          </div>
        </>
      )}
      {own.amounts.value && (
        <List
          label="Types of loss with their own index"
          hint="Each is named in the triangle’s column headed class."
          of={types}
          noun="type of loss"
          fresh={() => ({ name: "", index: NO_TABLE })}
        >
          {(type, i) => (
            <>
              <Field label="Type of loss" of={at(type, "name")} as={text} />
              <div class="whole">
                <TableInput
                  label={`Index of ${type.value.name || `type ${i + 1}`}`}
                  hint="A period and a figure on each line, up to the valuation period."
                  of={at(type, "index")}
                  roles={SERIES_ROLES}
                />
              </div>
            </>
          )}
        </List>
      )}
    </>
  );
}

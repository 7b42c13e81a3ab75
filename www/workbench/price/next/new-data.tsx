// Every table that a quarter's update replaces, in one place.

import { useRef } from "preact/hooks";
import type { Role, Source, Study } from "../../../generated/types.js";
import { at, type Binding, fields, items, unsetAs } from "../../../shared/binding.ts";
import { optional, text } from "../../../shared/codecs.ts";
import { Field } from "../../../shared/fields.tsx";
import { isEmpty } from "../../../tables/choices.ts";
import { TableInput } from "../../../tables/table-input.tsx";
import type { StepProps } from "../../open-study.ts";
import { NONE } from "../defaults.ts";
import { CLAIM_ROLES, COUNT_ROLES, EXPOSURE_ROLES, SERIES_ROLES, TRIANGLE_ROLES } from "../roles.ts";

export interface NewTable {
  label: string;
  of: Binding<Source>;
  roles: Role[];
}

function allTables(study: Binding<Study>): NewTable[] {
  const [development, claims] = [fields(at(study, "development")), fields(at(study, "claims"))];
  const recoveries = items(unsetAs(at(study, "development"), "recoveries", NONE)).flatMap((recovery) =>
    (["notified", "settled", "payments"] as const).map((key) => ({
      label: `${recovery.value.name}: ${key}`,
      of: at(recovery, key),
      roles: TRIANGLE_ROLES,
    })),
  );
  return [
    { label: "Triangle", of: development.triangle, roles: TRIANGLE_ROLES },
    { label: "Triangle by severity", of: development.by_severity, roles: TRIANGLE_ROLES },
    { label: "Exposure", of: development.exposure, roles: EXPOSURE_ROLES },
    { label: "Claims", of: claims.table, roles: CLAIM_ROLES },
    { label: "Ultimate counts", of: claims.ultimates, roles: COUNT_ROLES },
    { label: "Index for the claims", of: claims.index, roles: SERIES_ROLES },
    { label: "Index for the triangles", of: development.index, roles: SERIES_ROLES },
    ...recoveries,
  ];
}

/** The tables that the study uses. One that is cleared stays, to be given again. */
export function useNewTables(study: Binding<Study>): NewTable[] {
  const used = useRef(new Set(study.value.review.past?.at(-1)?.settlements ? ["claims.table"] : [])).current;
  const all = allTables(study);
  for (const { of } of all) if (!isEmpty(of.value)) used.add(of.field);
  return all.filter(({ of }) => used.has(of.field));
}

export function NewData({ study, tables }: StepProps & { tables: NewTable[] }) {
  const valuations = (["claims", "development"] as const).filter((part) => !isEmpty(study.value[part].index));
  return (
    <>
      <p class="hint">Paste or drop each whole table, as at the new date, over the old one.</p>
      <div class="pair">
        {tables.map((table) => (
          <TableInput key={table.of.field} hint="" {...table} />
        ))}
      </div>
      <div class="row">
        {valuations.map((part) => (
          <Field
            key={part}
            label={`Valuation period of the ${part === "claims" ? "claims" : "triangles"}`}
            of={part === "claims" ? at(at(study, "claims"), "valuation") : at(at(study, "development"), "valuation")}
            as={optional(text)}
            placeholder="The index’s last"
          />
        ))}
      </div>
    </>
  );
}

// Workers' compensation and interstate claims, each with triangles of its own.

import { useQuery } from "../../../engine/use-query.ts";
import type { RecoveryTriangles } from "../../../generated/types.js";
import { at, type Binding, fields, items, unsetAs } from "../../../shared/binding.ts";
import { text, whole } from "../../../shared/codecs.ts";
import { Check, Field, List, Select } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Noticed } from "../../../shared/notices.tsx";
import { Tables } from "../../../tables/exhibit.tsx";
import { TableInput } from "../../../tables/table-input.tsx";
import type { StepProps } from "../../open-study.ts";
import { NONE, RECOVERY } from "../defaults.ts";
import { TRIANGLE_ROLES } from "../roles.ts";
import { ACCUMULATIONS } from "./parts.tsx";

const USUAL = ["Workers' compensation", "Interstate sharing"];
const TRIANGLES = [
  ["notified", "The numbers of claims notified."],
  ["settled", "The numbers of claims settled."],
  ["payments", "Payments, in the dollars of their day."],
] as const;

function Recovery({ of }: { of: Binding<RecoveryTriangles> }) {
  const own = fields(of);
  return (
    <>
      <Field label="Kind" of={own.name} as={text} />
      <Select label="Its triangles are" of={own.accumulation} options={ACCUMULATIONS} />
      <Field label="Latest years to use" of={own.years} as={whole} />
      <div class="whole pair">
        {TRIANGLES.map(([key, hint]) => (
          <TableInput key={key} label={`${own.name.value}: ${key}`} hint={hint} of={own[key]} roles={TRIANGLE_ROLES} />
        ))}
      </div>
    </>
  );
}

export function Recoveries({ study }: StepProps) {
  const all: Binding<RecoveryTriangles[]> = unsetAs(at(study, "development"), "recoveries", NONE);
  const { result, notices } = useQuery("recoveries", study.value);
  const names = [...study.value.review.risk.recoveries.map(({ name }) => name), ...USUAL];
  const fresh = () => ({
    name: names.find((name) => !all.value.some((own) => own.name === name)) ?? `Other claims ${all.value.length + 1}`,
    ...RECOVERY,
  });
  const tables = items(all).flatMap((own) => TRIANGLES.map(([key]) => `${own.field}.${key}`));
  const workings = result?.exhibits.map(({ id }) => id).filter((id) => id !== "recoveries");
  return (
    <Noticed notices={notices} tables={tables}>
      {all.value.length > 0 && <Tables of={result} ids={["recoveries"]} />}
      <List
        label="Kinds of claim"
        hint="Each uses the exposure and the index on this screen, and replaces the review’s line of the same name."
        of={all}
        noun="kind of claim"
        fresh={fresh}
      >
        {(own) => <Recovery of={own} />}
      </List>
      {all.value.length > 0 && (
        <>
          <Check
            label="Use in the review: these frequencies and sizes"
            of={unsetAs(at(at(study, "review"), "links"), "recoveries", false)}
          />
          <Fold title="Their workings">
            <div class="pair">
              <Tables of={result} ids={workings ?? []} />
            </div>
          </Fold>
        </>
      )}
    </Noticed>
  );
}

import type { Source } from "../../generated/types.js";
import type { Binding } from "../../shared/binding.ts";
import { optional, text } from "../../shared/codecs.ts";
import { Field } from "../../shared/fields.tsx";
import { TableInput } from "../../tables/table-input.tsx";
import { SERIES_ROLES } from "./roles.ts";

export function IndexInput({ index, valuation }: { index: Binding<Source>; valuation: Binding<string | null> }) {
  return (
    <>
      <TableInput
        label="Index"
        hint="A period and a figure on each line: wages for injury, or prices for property."
        of={index}
        roles={SERIES_ROLES}
      />
      <Field label="Valuation period" of={valuation} as={optional(text)} placeholder="The index’s last" />
    </>
  );
}

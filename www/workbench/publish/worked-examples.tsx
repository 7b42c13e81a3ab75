// Policies whose prices are known, which the schedule must reproduce before it is published.

import { useQuery } from "../../engine/use-query.ts";
import type { Role } from "../../generated/types.js";
import { at, unsetAs } from "../../shared/binding.ts";
import { ScreenNotices } from "../../shared/notices.tsx";
import { isEmpty, NO_TABLE } from "../../tables/choices.ts";
import { Tables } from "../../tables/exhibit.tsx";
import { TableInput } from "../../tables/table-input.tsx";
import type { StepProps } from "../open-study.ts";

const ROLES: Role[] = ["class", "date", "term", "tax_credit"];

export function WorkedExamples({ study }: StepProps) {
  const examples = unsetAs(at(study, "schedule"), "examples", NO_TABLE);
  const { result, notices } = useQuery("worked_examples", study.value);
  return (
    <ScreenNotices.Provider value={isEmpty(examples.value) ? [] : notices}>
      <TableInput
        label="Worked examples"
        hint="A row for each policy: its class, any term and answers, and the amounts payable under “least” and “most”, or under “price”. While one fails, nothing can be published."
        of={examples}
        roles={ROLES}
      />
      {result && <p role="status">{result.figures ? `✕ ${result.figures.message}` : "✓ Every example agrees."}</p>}
      <Tables of={result} />
    </ScreenNotices.Provider>
  );
}

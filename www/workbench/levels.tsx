import type { FactorRates } from "../generated/types.js";
import { at, entry, orElse, unsetAs } from "../shared/binding.ts";
import { LabelField } from "./label-field.tsx";
import type { StepProps } from "./open-study.ts";

const NONE: Record<string, string> = {};

/** The level of each further rating factor that the workbench prices. */
export function Levels({ study, factors = [] }: StepProps & { factors?: FactorRates[] }) {
  const chosen = unsetAs(at(study, "pricing"), "levels", NONE);
  return factors.length > 0 ? (
    <div class="row levels">
      {factors.map(({ name, base, levels }) => (
        <LabelField
          key={name}
          label={name}
          of={orElse(entry(chosen, name), base)}
          labels={levels.flatMap(([level, own]) => (own === null ? [] : level))}
        />
      ))}
    </div>
  ) : null;
}

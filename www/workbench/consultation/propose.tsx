import { Action } from "../../shared/action.tsx";
import { at, update } from "../../shared/binding.ts";
import type { StepProps } from "../open-study.ts";

/** Offers some relativities to the consultation, as a scenario. */
export function Propose({
  study,
  name,
  relativities,
}: StepProps & { name: string; relativities: Record<string, string> }) {
  function propose() {
    const overrides = Object.fromEntries(
      Object.entries(relativities).map(([label, relativity]) => [label, { relativity, reason: name }]),
    );
    update(at(study, "scenarios"), (all) => [
      ...all,
      { name, rule: { target: "adopted" as const, cap: null, step: null }, overrides },
    ]);
    return "Added under Consultation, where it can be adopted.";
  }
  return Object.keys(relativities).length > 0 ? (
    <div class="row">
      <Action run={propose}>Make these a scenario</Action>
    </div>
  ) : null;
}

import { useState } from "preact/hooks";
import { call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { Suggestion } from "../../generated/types.js";
import { Action } from "../../shared/action.tsx";
import { Notices } from "../../shared/notices.tsx";
import type { StepProps } from "../open-study.ts";
import { useChanges } from "./use-changes.ts";

/** Whether some terms hold the one that a change adds, or lack the one that it removes. */
function hasChange(terms: string, change: string): boolean {
  if (!change.startsWith("- ")) return terms.includes(change);
  return terms !== "" && !` + ${terms.replaceAll("\n", " ")} + `.includes(` + ${change.slice(2)} + `);
}

const reveal = (panel: Element | null) => panel?.scrollIntoView({ block: "nearest" });

export function Suggestions({ study }: StepProps) {
  const [round, setRound] = useState(0);
  // The list stands while it is worked through, though each acceptance changes the model.
  const { result, notices, pending } = useWork(() => call("suggest", study.value), [study.value.data, round]);
  const { model } = study.value;
  const isTaken = ({ measure, change }: Suggestion) =>
    "fade" in change ? model[measure].fade === change.fade : hasChange(model[measure].terms, change.term);
  const change = useChanges(study);
  const accept = (some: Suggestion[]) => change(some.map(({ measure, change }) => [measure, change]));
  return (
    <section class="panel" aria-label="Suggestions" ref={reveal}>
      <h2>Suggestions</h2>
      <Notices notices={notices} />
      <p role="status">
        {pending
          ? "Searching…"
          : result?.length === 0 && "Nothing that was tried stands out from chance. The model needs nothing more."}
      </p>
      <ul class="plain">
        {!pending &&
          result?.map((suggestion) => (
            <li key={suggestion.reason} class="row suggestion">
              <p>{suggestion.reason}</p>
              <button type="button" disabled={isTaken(suggestion)} onClick={() => accept([suggestion])}>
                {isTaken(suggestion) ? "✓ Accepted" : "Accept"}
              </button>
            </li>
          ))}
      </ul>
      <div class="row">
        {!pending && result?.some((suggestion) => !isTaken(suggestion)) && (
          <Action look="primary" run={() => accept(result)}>
            Accept all
          </Action>
        )}
        <button type="button" onClick={() => setRound(round + 1)}>
          Search again
        </button>
      </div>
    </section>
  );
}

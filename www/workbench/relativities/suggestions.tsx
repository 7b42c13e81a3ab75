import { useState } from "preact/hooks";
import { ask, call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { Suggestion } from "../../generated/types.js";
import { Action } from "../../shared/action.tsx";
import { at, set } from "../../shared/binding.ts";
import { Notices } from "../../shared/notices.tsx";
import type { StepProps } from "../open-study.ts";

const reveal = (panel: Element | null) => panel?.scrollIntoView({ block: "nearest" });

export function Suggestions({ study }: StepProps) {
  const [round, setRound] = useState(0);
  // The list stands while it is worked through, though each acceptance changes the model.
  const { result, notices, pending } = useWork(() => call("suggest", study.value), [study.value.data, round]);
  const { model } = study.value;
  const isTaken = ({ measure, change }: Suggestion) =>
    "fade" in change ? model[measure].fade === change.fade : model[measure].terms.includes(change.term);
  const accept = async (some: Suggestion[]) =>
    set(
      at(study, "model"),
      await ask(
        "accept",
        study.value,
        some.map(({ measure, change }) => [measure, change]),
      ),
    );
  return (
    <section class="panel" aria-label="Suggestions" ref={reveal}>
      <h2>Suggestions</h2>
      <Notices notices={notices} />
      <p role="status">
        {pending
          ? "Searching…"
          : result?.length === 0 &&
            "No trend, step or fading of old periods stands out from chance. The model needs nothing more."}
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

import { useEffect, useState } from "preact/hooks";
import { ask, call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { Notice, Study, Suggestion } from "../../generated/types.js";
import { Action } from "../../shared/action.tsx";
import { at, set } from "../../shared/binding.ts";
import { Notices } from "../../shared/notices.tsx";
import { fitInputs, type StepProps } from "../open-study.ts";

/** The search waits for a pause in the edits, so that it never holds one up. */
const PAUSE_MS = 600;

export function MissedTrends({ study }: { study: Study }) {
  const [notices, setNotices] = useState<Notice[]>([]);
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(
      () => call("missed_trends", study).then((found) => wanted && setNotices(found.result ? found.notices : [])),
      PAUSE_MS,
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [...fitInputs(study)]);
  return (
    <div role="status">
      <Notices notices={notices} />
    </div>
  );
}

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
    <section class="panel" aria-label="Suggestions">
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

import { useState } from "preact/hooks";
import { ask } from "../../../engine/client.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { Study } from "../../../generated/types.js";
import { Action } from "../../../shared/action.tsx";
import { local } from "../../../shared/binding.ts";
import { text } from "../../../shared/codecs.ts";
import { Field } from "../../../shared/fields.tsx";
import { Notices } from "../../../shared/notices.tsx";
import { openNew } from "../../open-study.ts";

const UNNAMED = "Next review";

export function Start({ study }: { study: Study }) {
  const name = local(useState(""));
  // Worked out beforehand, so that whatever cannot be carried forward is said before the user leaves this study.
  const { notices } = useQuery("start_next_review", study, UNNAMED);
  async function start() {
    await openNew(await ask("start_next_review", study, name.value.trim() || UNNAMED));
    scrollTo(0, 0);
  }
  return (
    <>
      <h2>The next review</h2>
      <p>
        Start it once this review is final. It is a new study with the same models and choices, in which this one’s
        advice and forecasts are frozen. You then give it the new data, and it shows what changed. This study stays as
        it is.
      </p>
      <Notices notices={notices} folded={() => false} />
      <div class="row">
        <Field label="Its name" of={name} as={text} placeholder={UNNAMED} />
        <Action look="primary" run={start}>
          Start the next review
        </Action>
      </div>
    </>
  );
}

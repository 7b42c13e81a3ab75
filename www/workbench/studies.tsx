// The studies on this device, and the ways to start another.

import { go } from "../address.ts";
import type { Draft, Study } from "../generated/types.js";
import { Action, useAction } from "../shared/action.tsx";
import { at } from "../shared/binding.ts";
import { text } from "../shared/codecs.ts";
import { EXAMPLES, FIRST_EXAMPLE } from "../shared/examples.ts";
import { Field } from "../shared/fields.tsx";
import { FileButton } from "../shared/file-button.tsx";
import { Fold } from "../shared/fold.tsx";
import type { Stored } from "../storage/database.ts";
import { library, setDeleted } from "../storage/library.ts";
import { readStudy } from "../storage/study-file.ts";
import { Backup } from "./keeping.tsx";
import { openExample, openId, openNew, openStored, type StepProps } from "./open-study.ts";

/** The inverse gamma is the only interval that keeps its coverage for thin classes. */
export const BLANK: Draft<Study> = { model: { interval: "inverse_gamma" } };

export async function startStudy(first: Draft<Study> = {}): Promise<void> {
  const taken = library.value.filter(({ name }) => name.startsWith("New study")).length;
  await openNew({ ...BLANK, ...first, name: taken > 0 ? `New study ${taken + 1}` : "New study" });
}

export async function startAfresh(): Promise<void> {
  await startStudy();
  go({ step: "data", tab: null, class: null });
}

async function remove({ id }: Stored): Promise<void> {
  if (id === openId.value) await openExample(FIRST_EXAMPLE);
  await setDeleted(id, true);
}

export function Studies({ study, onOpened }: StepProps & { onOpened(): void }) {
  const [run, report] = useAction();
  const open = (work: () => Promise<void>) => run(() => work().then(onOpened));
  const [kept, deleted] = [false, true].map((state) =>
    library.value.filter(({ deletedAt }) => !!deletedAt === state),
  ) as [Stored[], Stored[]];
  const justDeleted = deleted.filter(({ deletedAt = 0 }) => Date.now() - deletedAt < 60_000);
  return (
    <section class="panel" aria-label="Studies">
      <div class="row">
        <Field label="This study’s name" of={at(study, "name")} as={text} />
        <button
          type="button"
          onClick={() => open(() => openNew({ ...study.value, name: `${study.value.name} (copy)` }))}
        >
          Duplicate
        </button>
        <button type="button" onClick={() => open(startAfresh)}>
          New study
        </button>
        <FileButton
          label="Open a study file"
          accept=".json"
          onFile={(file) => open(async () => openNew(await readStudy(file)))}
        />
        {report}
      </div>
      <h2>On this device</h2>
      {kept.length === 0 && <p class="hint">None yet. A study saves itself here as soon as you change it.</p>}
      <ul class="plain">
        {kept.map((record) => (
          <li key={record.id} class="row">
            <button
              type="button"
              class="link"
              aria-current={record.id === openId.value}
              onClick={() => open(() => openStored(record))}
            >
              {record.name || "Untitled study"}
            </button>
            <span class="hint">
              {record.id === openId.value && "Open now · "}
              {new Date(record.savedAt).toLocaleString("en-AU", { dateStyle: "medium", timeStyle: "short" })}
            </span>
            <Action look="quiet" name={`Delete ${record.name}`} run={() => remove(record)}>
              Delete
            </Action>
          </li>
        ))}
      </ul>
      <div role="status">
        {justDeleted.map(({ id, name }) => (
          <p key={id} class="notice">
            Deleted “{name}”.{" "}
            <Action look="quiet" name={`Undo deleting ${name}`} run={() => setDeleted(id, false)}>
              Undo
            </Action>
          </p>
        ))}
      </div>
      {deleted.length > 0 && (
        <Fold title="Deleted in the last 30 days">
          <div class="row">
            {deleted.map(({ id, name }) => (
              <Action key={id} run={() => setDeleted(id, false)}>
                Restore “{name}”
              </Action>
            ))}
          </div>
        </Fold>
      )}
      <Backup hasStudies={kept.length > 0} />
      <h2>Examples</h2>
      <div class="row">
        {EXAMPLES.map(([name, title]) => (
          <button key={name} type="button" onClick={() => open(() => openExample(name))}>
            {title}
          </button>
        ))}
      </div>
    </section>
  );
}

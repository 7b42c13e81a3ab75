// One box for any table of experience. What is pasted into an example starts the user's own study.

import { signal } from "@preact/signals";
import { useId, useState } from "preact/hooks";
import { go, link } from "../../address.ts";
import { ask } from "../../engine/client.ts";
import type { Data, Notice, Source, Study } from "../../generated/types.js";
import { at, type Binding, update } from "../../shared/binding.ts";
import { asNotice } from "../../shared/failure.ts";
import { Select } from "../../shared/fields.tsx";
import { FileButton } from "../../shared/file-button.tsx";
import { Notices } from "../../shared/notices.tsx";
import { sourceOf } from "../../storage/files.ts";
import { isEmpty } from "../../tables/choices.ts";
import { Question } from "../../tables/question.tsx";
import { useFiles } from "../../tables/use-files.tsx";
import { study as open, type StepProps } from "../open-study.ts";
import { startStudy } from "../studies.tsx";
import { forgetTellingClass } from "../vehicle.ts";

const MEASURES = [
  ["exposure", "Exposure"],
  ["claims", "Claims"],
  ["cost", "Cost"],
] as const;
type Measure = (typeof MEASURES)[number][0];

/** Whether the last table said nothing of what it holds. It outlasts the opening of a new study. */
const isGuess = signal(false);
/** Tables that are dropped together are placed in turn. */
let placing = Promise.resolve();

/** Why a table was not taken. It outlasts the new study that another file of the same drop may open. */
const problem = signal("");

async function run(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    problem.value = asNotice(thrown).message;
  }
}

function forgetProblem(): void {
  problem.value = "";
}

/** Whether a study holds choices that were made for its present data, and so must not be given other data. */
function isSpokenFor({ data, model, adopted }: Study): boolean {
  return !!(data.credit || data.simulated || model.base || model.frequency.terms || Object.keys(adopted).length);
}

async function place(source: Source, study: Binding<Study>): Promise<void> {
  const now = open.peek() ?? study.value;
  const startsAfresh = isSpokenFor(now);
  const { data, is_guess, is_listing } = await ask("place", startsAfresh ? ({} as Data) : now.data, source);
  isGuess.value = is_guess;
  // Only listings need this, so a first visit does not download it.
  if (is_listing) void import("../listings/in-step.ts");
  forgetTellingClass();
  go({ class: null }, true);
  if (!startsAfresh) return update(study, (old) => ({ ...old, data }));
  const { floor, ceiling, illustrative } = now.pricing;
  await startStudy({ data, pricing: illustrative ? {} : { floor, ceiling } });
}

/** Each table of one measure, by its first words, with a way to say that it holds another. */
function Held({ data }: { data: Binding<Data> }) {
  const swapped = (from: Measure): Binding<Measure> => ({
    value: from,
    field: "",
    update: (change) => update(data, (old) => ({ ...old, [from]: old[change(from)], [change(from)]: old[from] })),
  });
  const start = ({ name, text }: Source) => name || text.trim().split("\n", 2).at(-1)?.split(/\s+/, 3).join(" ");
  return (
    <div class="held">
      <p class="hint">A table did not say what it holds. Check these.</p>
      {MEASURES.filter(([key]) => !isEmpty(data.value[key])).map(([key]) => (
        <Select key={key} label={`${start(data.value[key])}… is`} of={swapped(key)} options={MEASURES} />
      ))}
    </div>
  );
}

function Progress({ data, notices }: { data: Data; notices: Notice[] }) {
  const said = notices.find(({ code }) => code === "listings");
  if (said) return <>✓ {said.message} </>;
  if (data.layout === "one_table") return isEmpty(data.table) ? null : <>✓ {data.table.name || "One table"}. </>;
  const wanted = MEASURES.find(([key]) => isEmpty(data[key]))?.[0];
  return (
    <>
      {MEASURES.map(([key, title]) => !isEmpty(data[key]) && `✓ ${title} `)}
      {wanted && (
        <strong>{wanted === "cost" ? "Paste the cost too, if you have it. " : `Now paste the ${wanted}. `}</strong>
      )}
    </>
  );
}

export function PasteBox({ study, notices }: StepProps & { notices: Notice[] }) {
  const [id, data] = [useId(), at(study, "data")];
  const [typed, setTyped] = useState("");
  function take(source: Source): Promise<void> {
    const placed = placing.then(() => place(source, study));
    placing = placed.catch(() => undefined);
    setTyped("");
    return placed;
  }
  const files = useFiles("pasted", take, run);
  function paste(event: ClipboardEvent) {
    const [text, file] = [event.clipboardData?.getData("text/plain") ?? "", event.clipboardData?.files[0]];
    if (typed || !(text.trim() || file)) return;
    event.preventDefault();
    void (text.trim() ? run(() => take(sourceOf(text))) : file && files.take(file));
  }
  function type(text: string) {
    // Some keyboards paste by typing it all at once.
    if (!typed && text.trim().includes("\n")) void run(() => take(sourceOf(text)));
    else setTyped(text);
  }
  const error = notices.find(({ level }) => level === "error");
  const key = (["table", "exposure", "claims", "cost"] as const).find((own) => error?.place.field === `data.${own}`);
  const isAwaited = error?.code === "no_data" || (key && isEmpty(data.value[key]));
  return (
    <fieldset
      class="paste-box"
      aria-label="Your data"
      onPasteCapture={forgetProblem}
      onDropCapture={forgetProblem}
      onInputCapture={forgetProblem}
      {...files.dropping}
    >
      <div class="field wide">
        <label for={id}>Claims and exposures</label>
        <textarea
          id={id}
          rows={4}
          spellcheck={false}
          value={typed}
          placeholder="Paste or drop a table here, or class-by-year tables one after another"
          onPaste={paste}
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      </div>
      <div class="row">
        {typed.trim() ? (
          <button type="button" class="primary" onClick={() => run(() => take(sourceOf(typed)))}>
            Use this table
          </button>
        ) : (
          <FileButton label="Choose a file" onFile={files.take} multiple />
        )}
        <span role="status" class="said problem">
          {problem.value}
        </span>
      </div>
      {files.sheets}
      <p class="hint" role="status">
        <Progress data={data.value} notices={notices} />
        {error?.code !== "no_data" && <a {...link({ step: "data" })}>See the data</a>}
      </p>
      {isGuess.value && data.value.layout === "three_tables" && <Held data={data} />}
      {error && !isAwaited && key && (
        <ul class="notices" aria-live="polite">
          <Question notice={error} source={at(data, key)} onShow={() => go({ step: "data" })} />
        </ul>
      )}
      <Notices notices={error && !isAwaited && !key ? [error] : []} />
    </fieldset>
  );
}

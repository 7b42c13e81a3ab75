// From everyday words, or a few questions, to a class.

import { useMemo, useRef, useState } from "preact/hooks";
import { chosen, go } from "../address.ts";
import type { Class, Schedule } from "../generated/types.js";
import { Radios } from "../shared/radios.tsx";
import { classTitle } from "../shared/words.ts";
import type { Prices } from "./schedules.ts";
import { type Searched, search, type VehicleList } from "./search.ts";

const TOPICS = ["kind", "purpose", "weight", "place"] as const;
const UNANSWERED = Object.fromEntries(TOPICS.map((topic) => [topic, null]));

function Matches({ classes, onPick }: { classes: Class[]; onPick(label: string): void }) {
  return (
    <ul class="matches">
      {classes.map(({ class: label, name }) => (
        <li key={label}>
          <button type="button" aria-pressed={label === chosen("class")} onClick={() => onPick(label)}>
            {name || classTitle(label)} {name && <small>{classTitle(label)}</small>}
          </button>
        </li>
      ))}
    </ul>
  );
}

function Questions({ prices: { lookup, schedule } }: { prices: Prices }) {
  const ask = (answers: Record<string, string | null>) =>
    lookup.guide(answers.kind ?? "", answers.purpose ?? "", answers.weight ?? "", answers.place ?? "");
  const answers = Object.fromEntries(TOPICS.map((topic) => [topic, chosen(topic)]));
  const step = ask(answers);
  const [open, setOpen] = useState(TOPICS.some(chosen));
  function answer(topic: (typeof TOPICS)[number], value: string) {
    const next = {
      ...UNANSWERED,
      ...Object.fromEntries(
        TOPICS.slice(0, TOPICS.indexOf(topic)).map((earlier) => [earlier, answers[earlier] ?? null]),
      ),
      [topic]: value,
    };
    const { finished, classes } = ask(next);
    go({ ...next, class: finished && classes.length === 1 ? (classes[0] ?? null) : null });
  }
  if (step.questions.length === 0) return null;
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Not sure? Answer a few questions</summary>
      {step.questions.map(({ topic, text, options }) => (
        <Radios
          key={topic}
          label={text}
          options={options.map((option) => [option, option] as const)}
          value={answers[topic] ?? ""}
          onChange={(value) => answer(topic, value)}
        />
      ))}
      {step.finished && step.classes.length > 1 && (
        <Matches
          classes={schedule.classes.filter((item) => step.classes.includes(item.class))}
          onPick={(label) => go({ class: label })}
        />
      )}
    </details>
  );
}

/** The other classes for the same kind of vehicle. */
function OtherUses({ schedule, of, onPick }: { schedule: Schedule; of: string; onPick(label: string): void }) {
  const kind = schedule.classes.find((item) => item.class === of)?.guide.kind;
  const classes = schedule.classes.filter((item) => kind && item.guide.kind === kind);
  if (classes.length < 2) return null;
  return (
    <details>
      <summary>Used for hire, rideshare or other work?</summary>
      <Matches classes={classes} onPick={onPick} />
    </details>
  );
}

/** `onDoubt` hears whether the class being priced is only the first of several that the words name. */
export function Finder({ prices, onDoubt }: { prices: Prices; onDoubt(isDoubtful: boolean): void }) {
  const { lookup, schedule } = prices;
  const [words, setWords] = useState("");
  const [list, setList] = useState<VehicleList>();
  const [isFetching, setFetching] = useState(false);
  // The words that are waiting for the list. A choice made meanwhile stands.
  const waiting = useRef<string>(undefined);
  const { priced, offered, said, isByModel, wantsList } = useMemo(
    () => search(lookup, words, list),
    [lookup, words, list],
  );
  const found = offered.flatMap((label) => schedule.classes.filter((item) => item.class === label));

  function show(text: string, known: VehicleList | undefined, replace: boolean): Searched {
    const result = search(lookup, text, known);
    go({ ...UNANSWERED, class: text.trim() ? result.priced : chosen("class") }, replace);
    onDoubt(result.priced !== null && result.offered.length > 1);
    return result;
  }
  async function type(text: string) {
    setWords(text);
    waiting.current = text;
    // One search makes one step of history.
    if (!show(text, list, words !== "").wantsList) return;
    setFetching(true);
    // Without a network or a stored copy, the schedule's own words are all that there is.
    const loaded = await import("./vehicles/recognise.ts").catch(() => undefined);
    setList(loaded);
    setFetching(false);
    if (waiting.current === text) show(text, loaded, true);
  }
  function pick(label: string) {
    waiting.current = undefined;
    onDoubt(false);
    go({ ...UNANSWERED, class: label });
  }
  return (
    <section aria-label="Your vehicle">
      <label class="field search">
        <span>What do you drive?</span>
        <input
          type="search"
          value={words}
          placeholder="Corolla, ute, motorbike…"
          autocomplete="off"
          enterKeyHint="search"
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      </label>
      <p class="hint" role="status">
        {wantsList && isFetching ? "Looking…" : said}
      </p>
      {found.length > (priced === null ? 0 : 1) && <Matches classes={found} onPick={pick} />}
      {isByModel && priced !== null && <OtherUses schedule={schedule} of={priced} onPick={pick} />}
      <Questions prices={prices} />
      <details>
        <summary>See every kind of vehicle</summary>
        <Matches classes={schedule.classes} onPick={pick} />
      </details>
    </section>
  );
}

// From everyday words, or a few questions, to a class.

import { useState } from "preact/hooks";
import { chosen, go } from "../address.ts";
import type { Class } from "../generated/types.js";
import { Radios } from "../shared/radios.tsx";
import { classTitle } from "../shared/words.ts";
import type { Prices } from "./schedules.ts";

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

export function Finder({ prices }: { prices: Prices }) {
  const { lookup, schedule } = prices;
  const [words, setWords] = useState("");
  const found = lookup.search(words).flatMap((label) => schedule.classes.filter((item) => item.class === label));
  function type(next: string) {
    // The likeliest match is priced at once. One search makes one step of history.
    go({ ...UNANSWERED, class: lookup.search(next)[0] ?? (next.trim() ? null : chosen("class")) }, words !== "");
    setWords(next);
  }
  const pick = (label: string) => go({ ...UNANSWERED, class: label });
  return (
    <section aria-label="Your vehicle">
      <label class="field search">
        <span>What do you drive?</span>
        <input
          type="search"
          value={words}
          placeholder="ute, uber, motorbike…"
          autocomplete="off"
          enterKeyHint="search"
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      </label>
      <p class="hint" role="status">
        {words.trim() && found.length === 0 && `Nothing matches “${words}”. Try another word, or choose below.`}
        {found.length > 1 && `${found.length} kinds of vehicle match. Choose the one that fits.`}
      </p>
      {found.length > 1 && <Matches classes={found} onPick={pick} />}
      <Questions prices={prices} />
      <details>
        <summary>See every kind of vehicle</summary>
        <Matches classes={schedule.classes} onPick={pick} />
      </details>
    </section>
  );
}

// A tariff's questions and prices. This and its module are loaded only for a schedule that has one.

import { useId, useState } from "preact/hooks";
import init, { Engine } from "../generated/tariffs.js";
import wasm from "../generated/tariffs_bg.wasm?url";
import type { Asked, Schedule } from "../generated/types.js";
import { resultOf } from "../shared/failure.ts";
import { Radios } from "../shared/radios.tsx";
import { capitalised } from "../shared/words.ts";

export interface Tariffs {
  engine: Engine;
  /** Every question that any period asks. */
  names: string[];
  Question: typeof Question;
}

/** More options than this go in a list that opens. */
const MOST_RADIOS = 4;
/** And more than this, such as postcodes, are typed. */
const MOST_LISTED = 200;
let ready: Promise<unknown> | undefined;

export async function openTariffs(text: string, { periods }: Schedule): Promise<Tariffs> {
  ready ??= init({ module_or_path: wasm });
  await ready.catch((thrown) => {
    ready = undefined;
    throw thrown;
  });
  const engine = new Engine();
  resultOf(engine.open(text));
  return {
    engine,
    Question,
    names: [...new Set(periods.flatMap(({ tariff }) => tariff?.questions?.map(({ name }) => name) ?? []))],
  };
}

interface Props {
  asked: Asked;
  /** As it was typed. */
  typed: string;
  onAnswer(answer: string): void;
}

function Question({ asked: { text, kind, options, answer, problem }, typed, onAnswer }: Props) {
  const id = useId();
  // Half a postcode is no mistake until the box is left.
  const [isTyping, setTyping] = useState(false);
  const labelled = options.map((option) => [option, capitalised(option)] as const);
  if (kind === "yes_no" || (kind === "choice" && options.length <= MOST_RADIOS))
    return <Radios label={text} options={labelled} value={answer} onChange={onAnswer} />;
  return (
    <div class="field">
      <label for={id}>{text}</label>
      {kind === "choice" && options.length <= MOST_LISTED ? (
        <select id={id} value={answer} onChange={({ currentTarget }) => onAnswer(currentTarget.value)}>
          {!answer && <option value="">Choose…</option>}
          {labelled.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      ) : (
        <input
          id={id}
          value={typed}
          placeholder={answer}
          list={options.length > 0 ? `${id}-suburbs` : undefined}
          inputMode={options.length > 0 ? undefined : kind === "number" ? "decimal" : "numeric"}
          autocomplete="off"
          aria-invalid={!!problem && !isTyping}
          onFocus={() => setTyping(true)}
          onBlur={() => setTyping(false)}
          onInput={({ currentTarget }) => onAnswer(currentTarget.value)}
        />
      )}
      {options.length > (kind === "place" ? 0 : MOST_LISTED) && (
        <datalist id={`${id}-suburbs`}>
          {options.map((option) => (
            <option key={option} value={option} />
          ))}
        </datalist>
      )}
    </div>
  );
}

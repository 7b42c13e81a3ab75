import { useRef } from "preact/hooks";
import { ask } from "../../engine/client.ts";
import type { Change, Measure } from "../../generated/types.js";
import { at, set } from "../../shared/binding.ts";
import type { StepProps } from "../open-study.ts";

export type Changes = [Measure, Change][];

/** Makes changes to the model. A fit may keep the engine busy, so those that wait behind it are all kept. */
export function useChanges(study: StepProps["study"]): (changes: Changes) => Promise<void> {
  const waiting = useRef<Changes>([]);
  return async (changes) => {
    const all = [...waiting.current, ...changes];
    waiting.current = all;
    try {
      const model = await ask("accept", study.value, all);
      if (waiting.current === all) set(at(study, "model"), model);
    } finally {
      if (waiting.current === all) waiting.current = [];
    }
  };
}

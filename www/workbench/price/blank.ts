import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { attempt, call } from "../../engine/client.ts";
import type { Study } from "../../generated/types.js";

const blank = signal<Study | null>(null);

/** A new study, whose parts stand in for an example's when the user brings their own data. Once known, it is kept. */
export function useBlankStudy(): Study | null {
  useLayoutEffect(() => {
    if (blank.value) return;
    void call("complete", {}).then(({ result }) => {
      blank.value ??= result;
    });
  }, [attempt.value]);
  return blank.value;
}

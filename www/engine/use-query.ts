// Results that follow their inputs.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Notice, Outcome } from "../generated/types.js";
import { attempt, call } from "./client.ts";
import type { Arguments, Method, Result } from "./messages.ts";

export interface Query<T> {
  result: T | null;
  notices: Notice[];
  /** The latest result that there has been. It keeps controls on the page while an error is put right. */
  last: T | null;
  /** True while the result is still for earlier inputs. */
  pending: boolean;
}

/** Runs `work` whenever an input changes. While one run is under way, only the newest inputs wait their turn. */
export function useWork<T>(work: () => Promise<Outcome<T>>, inputs: unknown[]): Query<T> {
  const now = [...inputs, attempt.value];
  const [state, setState] = useState<Outcome<T> & { last: T | null; inputs: unknown[] }>({
    result: null,
    notices: [],
    last: null,
    inputs: [],
  });
  const turn = useRef<{ busy: boolean; next?: () => Promise<void> }>({ busy: false }).current;
  // Not an effect, so that the worker gets on with it while the rest of the screen is drawn.
  useMemo(() => {
    turn.next = async () => {
      const outcome = await work();
      setState(({ last }) => ({ ...outcome, last: outcome.result ?? last, inputs: now }));
    };
    if (turn.busy) return;
    turn.busy = true;
    void (async () => {
      for (let run = turn.next; run; run = turn.next) {
        turn.next = undefined;
        await run();
      }
      turn.busy = false;
    })();
  }, now);
  useEffect(
    () => () => {
      turn.next = undefined;
    },
    [],
  );
  return { ...state, pending: now.some((input, i) => !Object.is(input, state.inputs[i])) };
}

/** Each argument must keep its identity from one render to the next unless it has changed. */
export function useQuery<M extends Method>(method: M, ...words: Arguments<M>): Query<Result<M>> {
  return useWork(() => call(method, ...words), [method, ...words]);
}

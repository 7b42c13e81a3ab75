import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { asNotice } from "./failure.ts";

/** Runs something for the user, and keeps what it had to say: its own words, or the reason that it failed. */
export function useAction(): [run: (work: () => unknown) => Promise<void>, report: ComponentChildren] {
  const [said, setSaid] = useState({ text: "", failed: false });
  async function run(work: () => unknown) {
    setSaid({ text: "", failed: false });
    try {
      const text = await work();
      if (typeof text === "string") setSaid({ text, failed: false });
    } catch (thrown) {
      setSaid({ text: asNotice(thrown).message, failed: true });
    }
  }
  return [
    run,
    <span key="report" role="status" class={said.failed ? "said problem" : "said"}>
      {said.text}
    </span>,
  ];
}

interface Props {
  /** May give some words to show when it is done. */
  run(): unknown;
  look?: "primary" | "quiet";
  /** A fuller name, where the same words are on several buttons. */
  name?: string;
  children: ComponentChildren;
}

export function Action({ run, look, name, children }: Props) {
  const [perform, report] = useAction();
  return (
    <>
      <button type="button" class={look} aria-label={name} onClick={() => perform(run)}>
        {children}
      </button>
      {report}
    </>
  );
}

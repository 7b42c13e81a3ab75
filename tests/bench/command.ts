// The release build of the command.

import { execFileSync } from "node:child_process";

export const COMMAND = "target/release/ratebook";

/** What it prints as JSON, and its time from start to exit. Throws if it fails or runs out of time. */
export function timedCommand(words: string[], timeout?: number) {
  const start = performance.now();
  const options = { stdio: "pipe", encoding: "utf8", maxBuffer: 2 ** 29, timeout } as const;
  const printed = execFileSync(COMMAND, [...words, "--format", "json"], options);
  return { ms: performance.now() - start, answer: JSON.parse(printed) };
}

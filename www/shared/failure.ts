import type { Code, Notice, Outcome } from "../generated/types.js";

export function errorNotice(code: Code, message: string): Notice {
  return { level: "error", code, message, place: { field: null, row: null, column: null }, fixes: [] };
}

/** Whatever was thrown, as a notice. The WebAssembly modules throw notices themselves. */
export function asNotice(thrown: unknown): Notice {
  if (thrown && typeof thrown === "object" && "fixes" in thrown) return thrown as Notice;
  return errorNotice("failed", `That could not be done: ${thrown instanceof Error ? thrown.message : thrown}`);
}

export function failure<T>(notice: Notice): Outcome<T> {
  return { result: null, notices: [notice] };
}

/** The result, or else its error thrown. */
export function resultOf<T>({ result, notices }: Outcome<T>): T {
  if (result === null) throw notices.at(-1);
  return result;
}

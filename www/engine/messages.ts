// What passes between the page and its worker. The methods' types come from the Rust bindings.

import type { Engine } from "../generated/engine.js";
import type { Outcome, Source } from "../generated/types.js";

export type Method = Exclude<Extract<keyof Engine, string>, "free" | "hold" | "release" | "on_progress">;
export type Arguments<M extends Method> = Parameters<Engine[M]>;
export type Result<M extends Method> = ReturnType<Engine[M]> extends Outcome<infer T> ? T : never;

/** A large file that a call needs. The worker reads it only if it has not already. */
export interface Needed {
  key: string;
  source: Source;
  file: Blob;
}

export type Request =
  | { module: WebAssembly.Module; isStarter: boolean }
  | { id: number; method: Method; words: unknown[]; needs: Needed[] };
/** The share of some long work that is done. */
export interface Progress {
  work: "reading" | "searching";
  share: number;
}
/** An outcome comes as JSON text, which the page reads much faster than it would copied objects. */
export type Reply = { progress: Progress | null } | { id: number; outcome: string } | { crash: string };

// Builds the WebAssembly modules, their bindings and types, and the examples, into www/generated.

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { run } from "./shell.ts";
import { TARGET, wasmToolchain } from "./toolchain.ts";

export const GENERATED = "www/generated";
const MODULES = {
  engine: "-O2",
  // The starter runs only once or twice, so it must compile quickly, and huge inlined functions do not.
  starter: "-Os --one-caller-inline-max-function-size 40",
  lookup: "-Oz",
  tariffs: "-Oz",
  charts: "-Oz",
  sheets: "-Os",
};
// Safari 16.4 has all of these. It has simd128 too, but that makes no fit measurably faster.
const FEATURES = ["bulk-memory", "sign-ext", "nontrapping-float-to-int", "multivalue", "reference-types"].map(
  (feature) => `--enable-${feature}`,
);

function optimise(name: string, level: string): void {
  const file = `${GENERATED}/${name}_bg.wasm`;
  const cached = `target/wasm-opt/${createHash("sha256").update(readFileSync(file)).update(level).digest("hex")}.wasm`;
  if (!existsSync(cached)) {
    mkdirSync("target/wasm-opt", { recursive: true });
    const flags = [...level.split(" "), "--strip-debug", "--strip-producers", ...FEATURES];
    run(process.execPath, ["node_modules/binaryen/bin/wasm-opt", file, "-o", cached, ...flags]);
  }
  copyFileSync(cached, file);
}

/** `quick` skips wasm-opt, for work on the page. */
export function buildWasm(quick: boolean): void {
  const { cargo, words, env, folder } = wasmToolchain();
  const packages = Object.keys(MODULES).flatMap((name) => ["-p", `ratebook-${name}`]);
  // The builder's home folder must not end up in the site's panic messages.
  const flags = `--remap-path-prefix=${homedir()}=~`;
  const build = ["build", "--locked", "--profile", "wasm", "--target", TARGET, "--target-dir", folder];
  run(cargo, [...build, ...packages, ...words], { ...env, CARGO_ENCODED_RUSTFLAGS: flags });
  run("cargo", ["run", "--locked", "--profile", "tool", "-p", "xtask", "--", `${folder}/${TARGET}/wasm`, GENERATED]);
  if (quick) return;
  for (const [name, level] of Object.entries(MODULES)) optimise(name, level);
}

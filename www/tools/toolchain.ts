// Finds, or installs, a Rust that can build WebAssembly.

import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { fail, installPackages, onPath, output } from "./shell.ts";

export const TARGET = "wasm32-unknown-unknown";

export interface Toolchain {
  cargo: string;
  words: string[];
  env: Record<string, string>;
  folder: string;
}

const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm", "lld-22"];

function hasTarget(): boolean {
  const libraries = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

function hasDebianRoute(): boolean {
  const states = output("dpkg-query", ["--status", ...DEBIAN_PACKAGES]);
  return states?.match(/^Status: install ok installed$/gm)?.length === DEBIAN_PACKAGES.length;
}

export function wasmToolchain(): Toolchain {
  if (!hasTarget() && !hasDebianRoute() && output("rustup", ["--version"])) {
    console.log(`To build WebAssembly, adding Rust's ${TARGET} target.`);
    output("rustup", ["target", "add", TARGET], 90_000);
  }
  if (hasTarget()) return { cargo: "cargo", words: [], env: {}, folder: "target" };
  if (!onPath("apt-get")) fail(`Install Rust from https://rustup.rs, then run: rustup target add ${TARGET}`);
  if (!hasDebianRoute())
    installPackages("build WebAssembly without rustup's target", [...DEBIAN_PACKAGES, "gcc", "libc6-dev"]);
  // Debian's Rust has no compiled standard library for this target, so it is built from source.
  return {
    cargo: "/usr/bin/cargo",
    words: ["-Zbuild-std=std,panic_abort"],
    env: { PATH: `/usr/bin${delimiter}${process.env.PATH}`, RUSTC_BOOTSTRAP: "1" },
    folder: "target/debian",
  };
}

// Runs the programs that the build needs.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function fail(message: string): never {
  console.error(`\n${message}`);
  process.exit(1);
}

export function run(program: string, words: string[], env: Record<string, string> = {}): void {
  const { status, error } = spawnSync(program, words, { stdio: "inherit", env: { ...process.env, ...env } });
  if (status !== 0) fail(`${program} ${words.join(" ")} failed. ${error?.message ?? ""}`);
}

/** What a program prints, or nothing if it fails. */
export function output(program: string, words: string[], timeout?: number): string | undefined {
  const { status, stdout } = spawnSync(program, words, { encoding: "utf8", timeout });
  return status === 0 ? stdout.trim() : undefined;
}

export function onPath(program: string): string | undefined {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
  return paths.find((path) => existsSync(path));
}

/** Installs Debian packages after saying so. Without root it prints the command instead. */
export function installPackages(purpose: string, packages: string[]): void {
  const words = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0) {
    fail(`To ${purpose}, run this and then try again:\n\n  sudo apt-get update && sudo apt-get ${words.join(" ")}`);
  }
  console.log(`To ${purpose}, installing these Debian packages: ${packages.join(", ")}`);
  run("apt-get", ["update"]);
  run("apt-get", words, { DEBIAN_FRONTEND: "noninteractive" });
}

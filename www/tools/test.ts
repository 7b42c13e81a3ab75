// Every check, in the order that fails soonest.

import { installBrowser } from "./browser.ts";
import { run } from "./shell.ts";

const node = (...words: string[]) => run(process.execPath, words);

installBrowser();
run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["fmt", "--check", "--manifest-path", "tests/fuzz/Cargo.toml"]);
node("node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings");
node("--import", "tsx", "www/tools/build.ts");
for (const project of ["www", "www/offline/worker"]) node("node_modules/typescript/bin/tsc", "-p", project);
run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--", "-D", "warnings"]);
run("cargo", ["test", "--locked"]);
node("node_modules/@playwright/test/cli.js", "test", "--config", "tests/browser");

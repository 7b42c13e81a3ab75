// Installs Ratebook each way, outside the checkout, and runs the main job. The git installs take the last commit.
// `npm run test:install`, or `npm run test:install -- pack firefox` for some of them.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { build } from "vite";
import { installBrowser, launchOptions } from "../../www/tools/browser.ts";
import { installPackages, onPath } from "../../www/tools/shell.ts";
import { read } from "../support/data.ts";
import { serve } from "../support/server.ts";
import { mainJob } from "./main-job.ts";
import { tryUpdateFromRelease } from "./released.ts";
import { tryWebKit } from "./webkit.ts";

const scratch = mkdtempSync(join(tmpdir(), "ratebook-"));
const repository = pathToFileURL(resolve(".")).href;
const run = (cwd: string, program: string, ...words: string[]) =>
  String(execFileSync(program, words, { cwd, stdio: ["ignore", "pipe", "inherit"] })).trim();

const JOB = `import { load } from "ratebook";
const ratebook = await load();
const study = await ratebook.example("qld-2016");
const schedule = ratebook.schedule(study);
const taxis = ratebook.fit(study).classes.find((row) => row.class === "3");
console.log([taxis?.premium?.toFixed(3), ratebook.price(schedule, { class: "3" }).floor, ratebook.check(schedule, "class,premium\\n3,5401").quotes[0]?.verdict].join());
`;
const ANSWER = "19.951,5000.00,above";

async function tryModule(name: string, source: string): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  const files = {
    "package.json": '{"type": "module"}',
    "job.js": JOB,
    "job.ts": JOB,
    "index.html": '<script type="module" src="job.js"></script>',
  };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(project, file), text);
  run(project, "npm", "install", "--no-audit", "--no-fund", source);
  assert.equal(run(project, process.execPath, "job.js"), ANSWER);
  run(
    project,
    process.execPath,
    resolve("node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "esnext",
    "job.ts",
  );
  await build({ root: project, base: "./", logLevel: "error", build: { assetsInlineLimit: 0 } });
  const [browser, site] = [await chromium.launch(launchOptions()), await serve({ folder: join(project, "dist") })];
  const page = await browser.newPage();
  const [printed] = await Promise.all([
    page.waitForEvent("console", (message) => message.type() === "log"),
    page.goto(site.url),
  ]);
  assert.equal(printed.text(), ANSWER);
  await mainJob(join(project, "node_modules/ratebook/dist"), (url) => page.goto(url));
  await Promise.all([browser.close(), site.stop()]);
}

function tryCommand(name: string, ...source: string[]): void {
  run(scratch, "cargo", "install", "--root", name, "--target-dir", resolve("target"), ...source);
  const ratebook = (...words: string[]) => run(scratch, join(scratch, name, "bin/ratebook"), ...words);
  assert.match(ratebook("--help"), /ratebook fit --example qld-2016/);
  assert.match(ratebook("fit", "--example", "qld-2016"), /Taxi.*1,995\.1%/);
  assert.equal(
    JSON.parse(ratebook("premium", "--example", "qld-2016", "--class", "3", "--format", "json")).floor,
    "5000.00",
  );
}

const WAYS = {
  pack: () =>
    tryModule(
      "pack",
      join(
        scratch,
        run(".", "npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", scratch).split("\n").at(-1),
      ),
    ),
  "npm-git": () => tryModule("npm-git", `git+${repository}`),
  "cargo-git": () => tryCommand("cargo-git", "--locked", "--git", repository, "ratebook"),
  crates() {
    run(".", "cargo", "package", "--no-verify", "--allow-dirty");
    for (const crate of readdirSync("target/package").filter((file) => file.endsWith(".crate")))
      run(scratch, "tar", "xf", resolve("target/package", crate));
    const { version } = JSON.parse(read("package.json"));
    const patches = ["core", "sheets"].flatMap((part) => [
      "--config",
      `patch.crates-io.ratebook-${part}.path="ratebook-${part}-${version}"`,
    ]);
    tryCommand("crates", "--path", `ratebook-${version}`, ...patches);
  },
  async firefox() {
    if (!onPath("firefox-esr")) installPackages("try the page in Firefox", ["firefox-esr"]);
    const stopping = new AbortController();
    const visit = (url: string) =>
      spawn("firefox-esr", ["--headless", "--profile", mkdtempSync(join(scratch, "profile-")), url], {
        signal: stopping.signal,
        stdio: "ignore",
      }).on("error", () => {});
    await mainJob("dist", visit).finally(() => stopping.abort());
    console.log(run(".", "firefox-esr", "--version"));
  },
  webkit: tryWebKit,
  released: () => tryUpdateFromRelease(scratch),
};

installBrowser();
for (const [name, attempt] of Object.entries(WAYS).filter(
  ([name]) => process.argv.length < 3 || process.argv.includes(name),
)) {
  await attempt();
  console.log(`✓ ${name}`);
}
rmSync(scratch, { recursive: true, maxRetries: 5 });

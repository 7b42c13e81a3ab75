// The npm module, in Node and in the browser, and the manual's examples.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { expected, hasPublic, PUBLIC, read } from "../support/data.ts";
import { serve } from "../support/server.ts";
import { expect, expectClose, test } from "./support.ts";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocks = (language: string) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g"))].map(([, code]) => code),
  );

test("the manual's JavaScript prints what its comments say", () => {
  expect(blocks("js")).not.toHaveLength(0);
  for (const code of blocks("js")) {
    const printed = String(execFileSync(process.execPath, ["--input-type=module", "--eval", code], { env: {} }));
    expect(printed.trim().split("\n")).toEqual([...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => line));
  }
});

test("the manual's commands print what it shows", () => {
  const cwd = test.info().outputPath();
  mkdirSync(cwd, { recursive: true });
  cpSync("docs/examples", cwd, { recursive: true });
  const sessions = blocks("console").flatMap((block) => block.split(/^\$ /m).slice(1));
  expect(sessions.length).toBeGreaterThan(8);
  for (const [command, ...shown] of sessions.map((session) => session.trimEnd().split("\n"))) {
    const { stdout, stderr, status } = spawnSync(command, {
      shell: true,
      cwd,
      encoding: "utf8",
      env: { PATH: resolve("target/debug") + delimiter + process.env.PATH },
    });
    expect(status, `${command}\n${stderr}`).toBe(command.includes(" check ") ? 1 : 0);
    for (const line of shown.filter((line) => line !== "…")) expect(stdout, command).toContain(line);
  }
});

test("the module matches R on the Swedish and Australian data, in the browser", async ({ page }) => {
  test.skip(!hasPublic, "the public data is absent");
  const site = await serve({ folder: "lib", headers: {} });
  site.replaced.set("index.html", "<!doctype html><title>Module</title>");
  await page.goto(site.url);
  const factors = "factor(Kilometres) + factor(Zone) + factor(Bonus) + factor(Make)";
  const models = [
    ["swedish-frequency", "swedish-motor", { formula: `Claims ~ ${factors}`, power: 1, exposure: "Insured" }],
    ["swedish-size", "swedish-motor", { formula: `Payment / Claims ~ ${factors}`, power: 1.9, weights: "Claims" }],
    [
      "australian-policies-frequency",
      "australian-policies",
      { formula: "numclaims ~ veh_body + area + factor(agecat) + veh_value", power: 1, exposure: "exposure" },
    ],
  ] as const;
  for (const [name, data, model] of models) {
    const fit = await page.evaluate(
      `import("./module/index.js").then(({ load }) => load()).then((ratebook) => ratebook.glm(...${JSON.stringify([read(`${PUBLIC}/${data}.csv`), model])}))`,
    );
    const ours = [...fit.coefficients, { estimate: fit.deviance }, { estimate: fit.dispersion }];
    expect(ours).toHaveLength(expected(name).length);
    for (const [i, { term, estimate, standard_error }] of expected(name).entries()) {
      expectClose(ours[i].estimate, estimate, term);
      expectClose(ours[i].standard_error ?? 0, standard_error, term);
    }
  }
  await site.stop();
});

// The npm module, in Node and in the browser, and the manual's examples.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { load, RatebookError } from "../../lib/module/index.js";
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

const ZONES = read("docs/examples/tariffs/zones.json");

test("the module prices a cover by its answers", async () => {
  const ratebook = await load();
  const price = (cover) => ratebook.price(ratebook.schedule(ZONES), cover);
  // $440 with 10% GST and 10% duty is $532.40, and the levy and fee add $26.60. A pensioner's $220 comes to $266.20.
  expect(price({ class: "1", answers: { postcode: 3037 } }).high).toBe("559.00");
  expect(price({ class: "1", answers: { postcode: "3037", pensioner: false } }).high).toBe("559.00");
  expect(price({ class: "1", answers: { postcode: 3037, pensioner: true } }).high).toBe("292.80");
  // A bus pays 340% of $440, and $21.35 for each of two more seats: $1,538.70, or $1,861.83 with the taxes.
  expect(price({ class: "3", answers: { postcode: 3037, seats: 9 } }).high).toBe("1888.45");
  expect(() => price({ class: "1" })).toThrow(RatebookError);
  expect(() => price({ class: "1", answers: { postcode: 2000 } })).toThrow(/2000/);
  expect(() => price({ class: "1", answers: { postcode: 3037, pensoiner: true } })).toThrow(/pensoiner/);
});

test("the module reprices a book", async () => {
  const ratebook = await load();
  const [from, to] = [ZONES, ZONES.replace('"ceiling": "440"', '"ceiling": "460"')].map((text) =>
    ratebook.schedule(text),
  );
  const book = "policy,class,postcode,pensioner\nA,1,3037,no\nB,1,3037,yes\nC,9,3037,no";
  // $20 more is $24.20 with the taxes, and half of that for a pensioner.
  const totals = { total_before: "851.80", total_after: "888.10", up: 2, down: 0, unpriced: 1 };
  expect(ratebook.impact(book, from, to)).toMatchObject(totals);
  expect(ratebook.impact(book, to, from)).toMatchObject({ total_after: "851.80", up: 0, down: 2 });
  // Rises of 4.2% allow A $23.48 and B $12.30.
  expect(ratebook.impact(book, from, to, { cap: "0.042" }).capped).toBe(1);
  expect(() => ratebook.impact(book, from, to, { by: "colour" })).toThrow(/colour/);
});

test("the module fits listings and accounts for their rows", async () => {
  const ratebook = await load();
  const policies = "policy,class,start date,end date\n001,1,2022-01-01,2022-12-31\n002,2,2022-10-03,2023-10-02";
  const claims = [
    "claim number,policy,accident date,payment date,amount",
    "A,001,2022-03-04,2022-06-01,1000",
    "A,001,2022-03-04,2022-12-01,500",
    "B,002,2022-11-04,2022-12-01,9000",
    "B,002,2022-11-04,2023-02-01,7",
    "C,003,2022-03-04,2022-06-01,40",
  ].join("\n");
  const given = { policies, claims, asAt: "2022-12-31", groupBy: "years" } as const;
  const study = ratebook.listings(given);
  const [, second] = ratebook.fit(study).classes;
  expectClose(second.frequency, 365 / 90, "One claim in 90 days, against one in a year");
  expectClose(second.size, 9000 / 1500, "The size");
  expectClose(ratebook.fit(ratebook.listings({ ...given, cap: 3000 })).classes[1].size, 2, "The capped size");
  // One payment is after the valuation date, and one has no policy.
  expect(ratebook.reconcile(study)).toMatchObject({
    policies: { rows_read: 2, rows_used: 2 },
    claims: { rows_read: 5, rows_used: 3, amount_read: 10_547, amount_used: 10_500 },
  });
  expect(() => ratebook.fit(ratebook.listings({ policies }))).toThrow(/no claims/);
  expect(() => ratebook.reconcile(ratebook.study({}))).toThrow(RatebookError);
});

test("the module carries a study to its next review", async () => {
  const { next } = await load();
  // The factors are 1.5 and 1.1, and the last two years' 990 claims on 400,000 vehicles set the frequency.
  const earlier = "Year,1,2,3\n2021,100,150,165\n2022,200,300,\n2023,400,,";
  const later = "Year,1,2,3\n2021,100,150,165\n2022,200,300,340\n2023,400,580,\n2024,330,,";
  const development = {
    triangle: { text: earlier },
    exposure: { text: "Year,Vehicles\n2021,100000\n2022,150000\n2023,250000\n2024,200000" },
    prior: { ultimates: { text: "Year,Prior ultimate\n2022,220\n2023,330" } },
  };
  const review = {
    links: { frequency: true },
    risk: { severities: [{ name: "All", share: 1, size: 100_000 }] },
    economy: { pattern: [1], wages: [0], returns: [0] },
    mean_relativity: 1,
  };
  const since = next.sinceEarlier(later, earlier);
  expectClose(since.expected, 30 + 200, "The expected movement");
  expectClose(since.actual, 40 + 180, "The actual movement");
  expect(() => next.sinceEarlier(earlier, later)).toThrow(/less developed/);

  const { bornhuetter_ferguson, cape_cod } = next.priors({ development });
  expectClose(bornhuetter_ferguson.to_come, 220 * (1 - 1 / 1.1) + 330 * (1 - 1 / 1.65), "Bornhuetter–Ferguson");
  expectClose(cape_cod.ultimate, (500_000 * 865) / (100_000 + 150_000 / 1.1 + 250_000 / 1.65), "Cape Cod");

  const study = next.start({ name: "June", development, review }, "September");
  study.development.triangle.text = later;
  const { reviews, new_accidents, notifications } = next.whatChanged(study);
  expect([study.name, reviews, notifications.actual]).toEqual(["September", ["June"], 40 + 180 + 330]);
  expectClose(new_accidents.expected, 990 / 2 / 1.65, "The new year's claims");
  expect(next.briefing(study).sections[0].summary.join(" ")).toContain("the $247.50 of June");
  expect(() => next.start({}, "September")).toThrow(RatebookError);
});

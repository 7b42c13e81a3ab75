// The fits, beside the peers'.

import { execFileSync } from "node:child_process";
import { createReadStream, writeFileSync } from "node:fs";
import type { Browser } from "@playwright/test";
import { expected, read } from "../support/data.ts";
import { serve } from "../support/server.ts";
import { COMMAND, timedCommand } from "./command.ts";
import { desktop, installed, type WebR } from "./peers.ts";
import { FRENCH } from "./portfolios.ts";
import { agree, atMost, digits, line, median, race } from "./report.ts";
import { freshPage } from "./visit.ts";

export const SCRATCH = "target/bench";
const TRENDS: string[] = JSON.parse(read("crate/core/data/qld/2016.json")).model.frequency.terms.split("\n+ ").slice(1);

/** The 2016 report's model. The peers are given each trend as a ready column; we work ours out from the terms. */
export function queensland(): { ours: string; theirs: string } {
  const rows = read("tests/fixtures/qld/experience.csv")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.replaceAll('"', "").split(","));
  const total = (period: string, column: number) =>
    rows.reduce((sum, row) => sum + (row[1] === period ? Number(row[column]) : 0), 0);
  const trend = (term: string, label: string, year: number) => {
    const [, own, shape, from, to] = /is\(class, (\w+)\):(\w+)\(period, (\d+)\/\d+(?:, (\d+))?/.exec(term);
    return own !== label
      ? 0
      : { ramp: Math.min(Math.max(year, +from), +to) - +from, step: +(year >= +from), is: +(year === +from) }[shape];
  };
  const fitted = rows
    .filter((row) => Number(row[2]) > 0)
    .map(
      ([label, period, vehicles, claims]) =>
        [label, period, claims, (+vehicles * total(period, 3)) / total(period, 2)] as const,
    );
  return {
    ours: ["class,period,claims,expected", ...fitted].join("\n"),
    theirs: [
      `class,period,claims,expected,${TRENDS.map((_, i) => `trend${i}`)}`,
      ...fitted.map((row) => [...row, ...TRENDS.map((term) => trend(term, row[0], Number.parseInt(row[1], 10)))]),
    ].join("\n"),
  };
}

/** A fresh page with the module loaded as `ratebook`. It can fetch the scratch files. */
export async function modulePage(browser: Browser, largeFiles: string[] = []) {
  const site = await serve({ folder: ".", headers: {} });
  // The server would gzip them, which takes longer than the work that is timed.
  for (const file of largeFiles) site.answered.set(file, (response) => void createReadStream(file).pipe(response));
  site.replaced.set("index.html", "<!doctype html><title>Benchmark</title>");
  const page = await freshPage(browser);
  await page.goto(site.url);
  await page.evaluate(`(async () => {
    globalThis.ratebook = await (await import("./lib/module/index.js")).load();
    globalThis.memory = (await (await import("./lib/generated/engine.js")).default()).memory;
    globalThis.hold = async (file, choices = []) => {
      const bytes = new Uint8Array(await (await fetch(file)).arrayBuffer());
      const [source, start] = [{ name: "", text: "", held: file, choices }, performance.now()];
      ratebook.engine.hold(file, bytes, source, () => {});
      return { source, bytes: bytes.length, ms: performance.now() - start };
    };
    globalThis.time = (runs, each, work) => Array.from({ length: runs }, (_, run) => {
      const start = performance.now();
      for (let i = 0; i < each; i++) globalThis.last = work(run);
      return (performance.now() - start) / each;
    });
  })()`);
  return {
    run: (code: string) => page.evaluate(`(async () => { ${code} })()`),
    page,
    close: () => Promise.all([page.close(), site.stop()]),
  };
}

export async function smallFit(browser: Browser, webR?: WebR): Promise<void> {
  const { ours, theirs } = queensland();
  writeFileSync(`${SCRATCH}/queensland.csv`, theirs);
  writeFileSync(`${SCRATCH}/experience.csv`, ours);
  const model = { formula: `claims ~ class + ${TRENDS.join(" + ")}`, power: 1, exposure: "expected" };
  const { run, close } = await modulePage(browser);
  await run(`globalThis.source = (await hold("${SCRATCH}/experience.csv")).source;`);
  const inWebR = webR && (await freshPage(browser));
  await webR?.open(inWebR);
  const rounds: Record<string, number[]> = { ours: [] };
  let size = "";
  // Taking turns spreads the machine's busy spells over everyone.
  for (let round = 0; round < 5; round++) {
    const [times, fit] = await run(
      `return [time(21, 50, () => ratebook.glm(source, ${JSON.stringify(model)})), last];`,
    );
    agree("Queensland's dispersion", fit.dispersion, 2.119576);
    rounds.ours.push(median(times));
    size = `${fit.rows} × ${fit.coefficients.length}`;
    for (const name of ["R", "glum", "statsmodels", "webR"] as const) {
      const peer = name === "webR" ? await webR?.fit(inWebR) : desktop(name, "queensland", `${SCRATCH}/queensland.csv`);
      if (!peer) continue;
      agree(`Queensland's deviance in ${name}`, fit.deviance, peer.deviance);
      rounds[name] = [...(rounds[name] ?? []), peer.ms];
    }
  }
  await Promise.all([close(), inWebR?.close()]);
  const { ours: ms, ...peers } = Object.fromEntries(Object.entries(rounds).map(([name, all]) => [name, median(all)]));
  race(`Queensland's frequency model, ${size}`, ms, peers, 10, 30);
}

function writeFrench(): void {
  const [headings, ...lines] = FRENCH.lines();
  const rows = `${lines.join("\n")}\n`;
  writeFileSync(`${SCRATCH}/french.csv`, `${headings}\n${rows}`);
  writeFileSync(`${SCRATCH}/french-10.csv`, `${headings}\n${rows.repeat(10)}`);
}

function agreeWithR(fit): void {
  const ours = [...fit.coefficients, { estimate: fit.deviance }, { estimate: fit.dispersion }];
  for (const [i, { term, estimate, standard_error }] of expected("french-frequency").entries()) {
    agree(term, ours[i].estimate, Number(estimate));
    agree(`The standard error of ${term}`, ours[i].standard_error ?? 0, Number(standard_error));
  }
}

export async function largeFit(browser: Browser): Promise<void> {
  writeFrench();
  const [{ factors }, file] = [FRENCH, `${SCRATCH}/french.csv`];
  const model = { formula: `ClaimNb ~ ${factors.join(" + ")}`, power: 1, exposure: "Exposure" };
  const choices = factors.map((column) => ({ role: { column, role: "factor" } }));
  const measure = async (name: string, runs: number) => {
    const { run, close } = await modulePage(browser, [`${SCRATCH}/${name}.csv`]);
    const found =
      await run(`const { source, bytes, ms } = await hold("${SCRATCH}/${name}.csv", ${JSON.stringify(choices)});
      const times = time(${runs}, 1, () => ratebook.glm(source, ${JSON.stringify(model)}));
      return { times, fit: last, readMs: ms, megabytes: (memory.buffer.byteLength + bytes) / 1e6 };`);
    await close();
    return found;
  };
  const turns = [];
  for (let round = 0; round < 3; round++) turns.push([await measure("french", 7), desktop("glum", "french", file)]);
  const [{ fit, megabytes }, glum] = turns[0];
  agreeWithR(fit);
  const fitMs = median(turns.flatMap(([ours]) => ours.times));
  const glumMs = median(turns.map(([, theirs]) => theirs?.ms));
  if (glum) agree("The French deviance in glum", fit.deviance, glum.deviance);
  race("French policies, from a table in memory", fitMs, { glum: glumMs }, 10, 15);

  const roles = factors.flatMap((column) => ["--role", `${column}=factor`]);
  const words = ["glm", file, "--formula", model.formula, "--exposure", model.exposure, ...roles];
  const runs = Array.from({ length: 7 }, () => timedCommand(words));
  for (const { answer } of runs) agreeWithR(answer);
  const pandas = desktop("glum", "french-file", file);
  if (pandas) agree("The French deviance from the file", fit.deviance, pandas.deviance);
  const commandMs = median(runs.map(({ ms }) => ms));
  race("The same from the file, by the command", commandMs, { "pandas with glum": pandas?.ms }, 3, 6);
  atMost("Peak memory on the French file", megabytes, "MB", 300, 120);

  const pairs = [];
  for (let round = 0; round < 5; round++) pairs.push([await measure("french", 1), await measure("french-10", 1)]);
  const growth = pairs.map(([one, ten]) => (ten.readMs + ten.times[0]) / (one.readMs + one.times[0]));
  const [, ten] = pairs[0];
  agree("Ten times the deviance", ten.fit.deviance, 10 * fit.deviance);
  atMost("Ten times the rows: time to read and fit", median(growth), "times", 12);
  line("The same, in each of five turns", growth.map(digits).join(", "));
  atMost("Ten times the rows: memory", ten.megabytes / megabytes, "times", 12);

  // R takes longest, so it comes last.
  const R = desktop("R", "french", file);
  if (!R) return;
  agree("The French deviance in R", fit.deviance, R.deviance);
  line("French policies from memory, in R", `${digits(R.ms)} ms`);
}

export async function sizeRefit(browser: Browser): Promise<void> {
  const { run, close } = await modulePage(browser);
  // The terms' order changes each time, so that no fit is remembered.
  const [times, fit] = await run(`const { source } = await hold("${SCRATCH}/injuries.csv");
    const studies = ["OpTime * Legal", "Legal * OpTime"].map((terms) => ratebook.study({ claims: { table: source, terms } }));
    return [time(11, 1, (run) => ratebook.engine.size_model(studies[run % 2])), last.result.figures];`);
  await close();
  for (const [i, { term, estimate }] of expected("australian-injury-size").slice(0, 4).entries())
    agree(term, fit.coefficients[i].estimate, Number(estimate));
  atMost("Refit of 22,036 injury claims", median(times), "ms", 100);
}

/** Each script stops with an error unless R's fit agrees with the figures written into it. */
export function exportedScripts(): void {
  if (!installed.R) return;
  const penalised = [
    ...["--frequency-terms", "shrink(class, adopted) + smooth(period, falling) + shrink(class:band(period, 5))"],
    ...["--size-terms", "shrink(class) + fuse(period)"],
  ];
  for (const [example, ...terms] of [["qld-2016"], ["qld-2017"], ["sa-2021"], ["qld-2016", ...penalised]]) {
    execFileSync(COMMAND, ["export", "--example", example, ...terms, "--to", `${SCRATCH}/fit.R`], { stdio: "pipe" });
    execFileSync("Rscript", [`${SCRATCH}/fit.R`], { stdio: "pipe" });
  }
  line("Exported R scripts, three examples and a penalised model", "R reproduces each fit", "agrees");
}

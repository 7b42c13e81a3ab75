// How the time to fit grows with the number of classes, on simulated experience.

import { writeFileSync } from "node:fs";
import { timedCommand } from "./command.ts";
import { SCRATCH } from "./fits.ts";
import { uniforms } from "./random.ts";
import { agree, atMost, digits, line, median } from "./report.ts";

/** A fit that takes longer is stopped, and counts as a miss. */
const LONGEST_MS = 60_000;
/** No further pair of runs starts after this long. */
const ENOUGH_MS = 10_000;

interface Cell {
  vehicles: number;
  claims: number;
  cost: number;
}

/** Each class's years. Classes expect from under one claim a year to about 100, and one in fifty has a trend. */
function simulate(classes: number, years: number): Cell[][] {
  const uniform = uniforms();
  const exponential = () => -Math.log(uniform());
  return Array.from({ length: classes }, (_, place) => {
    const vehicles = place ? Math.round(200 * 100 ** uniform()) : 50_000;
    const [frequency, size] = [0.002 + 0.003 * uniform(), 60_000 + 40_000 * uniform()];
    return Array.from({ length: years }, (_, year) => {
      const expected = vehicles * frequency * 0.98 ** year * (place % 50 === 49 ? 1.15 ** year : 1);
      const cell = { vehicles, claims: 0, cost: 0 };
      for (let waited = exponential(); waited < expected; waited += exponential()) {
        cell.claims++;
        cell.cost += Math.ceil(size * exponential());
      }
      return cell;
    });
  });
}

/** The Poisson model of class and year makes both sets of totals balance, so scaling to each in turn solves it. */
function balancedFrequencies(experience: Cell[][]): number[] {
  const balance = (cells: Cell[], others: number[]) =>
    cells.reduce((sum, { claims }) => sum + claims, 0) /
    cells.reduce((sum, { vehicles }, i) => sum + vehicles * others[i], 0);
  const years = experience[0].map((_, year) => experience.map((own) => own[year]));
  let classes = experience.map(() => 1);
  for (let sweep = 0; sweep < 20; sweep++) {
    const levels = years.map((cells) => balance(cells, classes));
    classes = experience.map((cells) => balance(cells, levels));
  }
  return classes.map((frequency) => frequency / classes[0]);
}

/** Writes a file, and gives a way to time its fit. */
function prepare(classes: number, years: number, suggests: boolean): () => number {
  const [experience, file] = [simulate(classes, years), `${SCRATCH}/simulated-${classes}-classes.csv`];
  const rows = experience.flatMap((own, place) =>
    own.map(({ vehicles, claims, cost }, year) => [place + 1, 2015 + year, vehicles, claims, cost]),
  );
  writeFileSync(file, ["class,year,vehicles,claims,cost", ...rows].join("\n"));
  const frequencies = balancedFrequencies(experience);
  return () => {
    const { ms, answer } = timedCommand(["fit", file, ...(suggests ? ["--suggest"] : [])], LONGEST_MS);
    agree("The number of classes", answer.classes.length, classes);
    for (const { class: label, frequency } of suggests ? [] : answer.classes)
      agree(`Class ${label}'s frequency`, frequency ?? 0, frequencies[label - 1]);
    return ms;
  };
}

function growth(classes: number, years: number, suggests: boolean): void {
  const work = `${digits(10 * classes)} simulated classes against ${digits(classes)}, over ${years} years${suggests ? ", with `--suggest`" : ""}`;
  const [few, many] = [classes, 10 * classes].map((number) => prepare(number, years, suggests));
  const [pairs, start] = [[], performance.now()];
  try {
    while (pairs.length < 5 && performance.now() - start < ENOUGH_MS) pairs.push([few(), many()]);
  } catch (error) {
    if (error.code !== "ETIMEDOUT") throw error;
    line(work, `stopped after ${digits(LONGEST_MS / 1000)} s`, "MISSES 15 times");
    return;
  }
  const [fewMs, manyMs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  atMost(`${work}: ${digits(manyMs)} ms against ${digits(fewMs)}`, manyMs / fewMs, "times", 15);
}

export function manyClasses(): void {
  for (const classes of [190, 1000]) growth(classes, 10, false);
  for (const classes of [190, 1000]) growth(classes, 5, true);
}

// How well a suggested tariff predicts rows that it has never seen, beside the plain GLM and gradient boosting.

import { writeFileSync } from "node:fs";
import { timedCommand } from "./command.ts";
import { SCRATCH } from "./fits.ts";
import { installed, python } from "./peers.ts";
import { AUSTRALIAN, AUSTRALIAN_BANDED, FRENCH, type Portfolio, plainFormula, SWEDISH } from "./portfolios.ts";
import { agree, digits, line } from "./report.ts";

const [TRAINING, TESTING] = [`${SCRATCH}/training.csv`, `${SCRATCH}/testing.csv`];
/** Every fifth row is held out, starting from one of these. */
const FIRST_ROWS = [1, 3];

interface Trial {
  name: string;
  portfolio: Portfolio;
  /** The plain GLM's held-out deviance on each split, by glum 3.4.1. */
  plain: number[];
  /** Per cent below the plain GLM's. */
  must: number;
  aim?: number;
}

const TRIALS: Trial[] = [
  { name: "French", portfolio: FRENCH, plain: [43_291.0596, 43_616.4976], must: 1, aim: 1.6 },
  { name: "Swedish", portfolio: SWEDISH, plain: [609.0258, 592.9867], must: 8 },
  {
    name: "Australian, value in bands",
    portfolio: AUSTRALIAN_BANDED,
    plain: [5022.4607, 5058.032],
    must: -0.1,
    aim: 0,
  },
  { name: "Australian, value as a number", portfolio: AUSTRALIAN, plain: [5026.1313, 5052.3732], must: -0.1, aim: 0 },
];

function poissonDeviance(claims: number[], means: number[]): number {
  agree("The number of predictions", means.length, claims.length);
  const part = (actual: number, row: number) => {
    if (!(means[row] > 0)) throw new Error(`Held-out row ${row + 1} has a prediction of ${means[row]}.`);
    return (actual > 0 ? actual * Math.log(actual / means[row]) : 0) - actual + means[row];
  };
  return 2 * claims.reduce((sum, actual, row) => sum + part(actual, row), 0);
}

/** Writes the two files, and gives the held-out claims. They are in neither file, so no model can see them. */
function writeSplit({ claims, exposure, factors, numbers }: Portfolio, lines: string[], first: number): number[] {
  const isHeldOut = (_: string, row: number) => row % 5 === first;
  const headings = lines[0].split(",");
  const heldOut = lines.filter(isHeldOut).map((line) => line.split(","));
  const known = [...factors, ...numbers, exposure].map((name) => headings.indexOf(name));
  writeFileSync(TRAINING, lines.filter((line, row) => !isHeldOut(line, row)).join("\n"));
  writeFileSync(TESTING, [headings, ...heldOut].map((cells) => known.map((column) => cells[column])).join("\n"));
  return heldOut.map((cells) => Number(cells[headings.indexOf(claims)]));
}

function verdict(gain: number, { must, aim }: Trial): string {
  const said = (percent: number) => `${digits(Math.abs(percent))}% ${percent < 0 ? "worse" : "better"}`;
  if (gain < must) return `${said(gain)}: MISSES ${said(must)}`;
  const missed = gain <= aim ? `; misses the aim of ${aim ? said(aim) : "better"}` : "";
  return `${said(gain)}: meets ${said(must)}${missed}`;
}

export function heldOut(): void {
  for (const trial of TRIALS) {
    const { name, portfolio } = trial;
    const [lines, { claims, exposure, factors }] = [portfolio.lines(), portfolio];
    const words = ["glm", TRAINING, "--formula", plainFormula(portfolio), "--exposure", exposure, "--predict", TESTING];
    for (const [split, first] of FIRST_ROWS.entries()) {
      const actual = writeSplit(portfolio, lines, first);
      const score = ({ predictions }) => poissonDeviance(actual, predictions);
      const plain = score(timedCommand(words).answer);
      agree(`${name}: the plain GLM's held-out deviance`, plain, trial.plain[split]);
      const suggested = score(timedCommand([...words, "--suggest"]).answer);
      const boosted = installed.LightGBM && score(python("boost", [TRAINING, TESTING, claims, exposure, ...factors]));
      const deviances = Object.entries({ "Plain GLM": plain, suggested, LightGBM: boosted })
        .filter(([, deviance]) => deviance)
        .map(([model, deviance]) => `${model} ${deviance.toLocaleString("en-AU", { maximumFractionDigits: 1 })}`);
      line(
        `Held-out deviance on rows ${first}, ${first + 5}, ${first + 10}…: ${name}`,
        deviances.join("; "),
        verdict(100 * (1 - suggested / plain), trial),
      );
    }
  }
}

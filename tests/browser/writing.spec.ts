// The page writes and reads some figures itself. The core is held to the same cases in crate/core/tests/writing.rs.
import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { load } from "../../lib/module/index.js";
import { exactAmount } from "../../www/shared/codecs.ts";
import { classTitle, count, dollars, isSimulated, letter } from "../../www/shared/words.ts";

const cases = JSON.parse(readFileSync("tests/fixtures/writing.json", "utf8"));
const figure = (text) => (text === undefined || text === null ? null : Number(text));

test("the page writes as the shared cases say", () => {
  for (const [typed, value] of cases.figures) expect(figure(exactAmount.parse(typed)), typed).toBe(figure(value));
  for (const [amount, text] of cases.dollars) expect(dollars(amount)).toBe(text);
  for (const [n, noun, text] of cases.counts) expect(count(n, noun)).toBe(text);
  for (const [label, text] of cases.class_titles) expect(classTitle(label)).toBe(text);
  for (const [column, text] of cases.column_letters) expect(letter(column)).toBe(text);
  for (const [study, is] of cases.simulated) expect(isSimulated(study)).toBe(is);
});

test("whatever a field takes, the core reads as the same figure", async () => {
  const ratebook = await load();
  const pieces = ["", "0", "7", "250", ",", ".", "-", "+", "$", " "];
  const texts = [1, 2, 3, 4].reduce((all) => all.flatMap((start) => pieces.map((piece) => start + piece)), [""]);
  const taken = [...new Set(texts)].filter((text) => exactAmount.parse(text) !== undefined);
  expect(taken.length).toBeGreaterThan(500);
  const inCore = (floor) => ratebook.engine.complete({ pricing: { floor } }).result?.pricing.floor;
  expect(taken.filter((text) => Number(inCore(text)) !== Number(exactAmount.parse(text)))).toEqual([]);
});

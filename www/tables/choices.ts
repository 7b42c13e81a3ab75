// What the user has said about how to read a table.

import type { Choice, Source } from "../generated/types.js";
import { type Binding, update } from "../shared/binding.ts";
import { letter } from "../shared/words.ts";
import { MEANINGS } from "./meanings.ts";

export const NO_TABLE: Source = { name: "", text: "", choices: [] };

export function isEmpty(source: Source): boolean {
  return !source.held && source.text.trim() === "";
}

/** Two choices with the same subject cannot both hold. */
function subject(choice: Choice): string {
  if (typeof choice === "string") return choice;
  if ("means" in choice) return JSON.stringify(["means", choice.means.column, MEANINGS[choice.means.meaning][0]]);
  if ("total" in choice) return JSON.stringify(["total", choice.total.label]);
  const [kind, detail] = Object.entries(choice)[0] ?? [];
  return typeof detail === "object" ? JSON.stringify([kind, detail.row, detail.column]) : String(kind);
}

export function choose(source: Binding<Source>, choice: Choice): void {
  // Each correction is its own step to undo, however quickly they come.
  source.update(
    (old) => ({ ...old, choices: [...old.choices.filter((other) => subject(other) !== subject(choice)), choice] }),
    `${source.field} ${subject(choice)}`,
  );
}

export function withdraw(source: Binding<Source>, choice: Choice): void {
  update(source, (old) => ({ ...old, choices: old.choices.filter((other) => other !== choice) }));
}

export function describe(choice: Choice): string {
  if (choice === "sum_repeats") return "Rows with the same label are added up";
  if (choice === "pair_by_year_end") return "Years are paired by their ends";
  if (choice === "leave_out_unusable") return "Unusable figures are left out";
  if ("role" in choice) return `${choice.role.column}: ${choice.role.role.replace("_", " ")}`;
  if ("unit" in choice) return `${choice.unit.column ?? "Every figure"} × ${choice.unit.scale.toLocaleString("en-AU")}`;
  if ("decimal" in choice) return `${choice.decimal.column ?? "Every figure"}: decimal ${choice.decimal.mark}`;
  if ("separator" in choice) return `Separator: ${choice.separator}`;
  if ("heading" in choice) return choice.heading ? `Headings are in row ${choice.heading}` : "There are no headings";
  if ("rows" in choice) return `Only rows marked ${choice.rows}`;
  if ("periods" in choice) return `Periods are ${choice.periods.replace("_", " ")}`;
  if ("means" in choice) return `${choice.means.column ?? "This table"}: ${MEANINGS[choice.means.meaning][1]}`;
  if ("total" in choice) return `“${choice.total.label}” is ${choice.total.is_total ? "a total" : "not a total"}`;
  if ("hidden_rows" in choice) return `Hidden rows are ${choice.hidden_rows.counted ? "counted" : "left out"}`;
  if ("cell" in choice)
    return `Cell ${letter(choice.cell.column)}${choice.cell.row} corrected to “${choice.cell.text}”`;
  const { row, column } = choice.leave_out;
  return `${column ? `Cell ${letter(column)}` : "Row "}${row} is left out`;
}

/** Choices about particular rows would land on the wrong ones in different text. */
export function retyped(old: Source, next: Source): Source {
  const sameRows = old.text.split("\n").length === next.text.split("\n").length && !next.held;
  const isAboutRow = (choice: Choice) =>
    typeof choice === "object" && ("cell" in choice || "leave_out" in choice || "heading" in choice);
  return { ...next, name: old.name, choices: old.choices.filter((choice) => sameRows || !isAboutRow(choice)) };
}

/** Whether most of a table's lines have gone, as when another is pasted over it. Clearing it counts. */
export function isReplaced(old: Source, next: Source): boolean {
  if (old.held || next.held) return old.held !== next.held;
  const [lines, kept] = [old.text.trim().split("\n"), new Set(next.text.split("\n").map((line) => line.trim()))];
  return lines.filter((line) => line && kept.has(line.trim())).length * 2 < lines.length;
}

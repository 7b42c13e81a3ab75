// The schedule in use: the site's own, an example, or one opened from disk.

import { effect, signal } from "@preact/signals";
import { chosen, go } from "../address.ts";
import init, { Lookup } from "../generated/lookup.js";
import wasm from "../generated/lookup_bg.wasm?url";
import type { Notice, Schedule } from "../generated/types.js";
import { exampleText } from "../shared/examples.ts";
import { asNotice, errorNotice } from "../shared/failure.ts";

export interface Book {
  lookup: Lookup;
  schedule: Schedule;
  /** The day that this copy was fetched, if there was no network to confirm it. */
  savedOn: string | null;
}

export const book = signal<Book | undefined>(undefined);
export const bookProblem = signal<Notice | undefined>(undefined);

const OPENED = "ratebook-opened-schedule";
let ready: Promise<unknown> | undefined;
let opened: string | null = null;

async function read(text: string | Promise<string>, savedOn: string | null = null): Promise<Book> {
  ready ??= init({ module_or_path: wasm });
  const lookup = new Lookup((await Promise.all([text, ready]))[0]);
  return { lookup, schedule: lookup.schedule(), savedOn };
}

/** With the day that it was saved, if it came from the offline cache. */
export async function siteScheduleText(): Promise<[text: string, savedOn: string | null]> {
  if (ONE_FILE) return [await exampleText("qld-2016", "schedule"), null];
  const response = await fetch("schedule.json", { cache: "no-cache" });
  if (!response.ok)
    throw errorNotice("no_schedule", `This site’s prices could not be fetched (${response.status}). Try again later.`);
  return [await response.text(), response.headers.get("Ratebook-Saved")];
}

async function siteBook(): Promise<Book> {
  ready ??= init({ module_or_path: wasm });
  return read(...(await siteScheduleText()));
}

function openedBook(): Promise<Book> {
  const text = opened ?? localStorage.getItem(OPENED);
  if (!text)
    throw errorNotice(
      "no_schedule",
      "This link is to a schedule that was opened from a file on another device. Open that file here.",
    );
  return read(text);
}

/** Uses a schedule from a file or from the workbench. A bad one throws, and leaves the current one in use. */
export async function openSchedule(text: string): Promise<void> {
  const next = await read(text);
  opened = text;
  try {
    localStorage.setItem(OPENED, text);
  } catch {
    // Without storage it lasts until the page is closed.
  }
  go({ schedule: "file", date: null });
  book.value = next;
  bookProblem.value = undefined;
}

let wanted: string | null | undefined;

async function load(name: string | null): Promise<void> {
  wanted = name;
  try {
    const next = await (name === null
      ? siteBook()
      : name === "file"
        ? openedBook()
        : read(exampleText(name, "schedule")));
    if (name === wanted) [book.value, bookProblem.value] = [next, undefined];
  } catch (thrown) {
    if (name === wanted) [book.value, bookProblem.value] = [undefined, asNotice(thrown)];
  }
}

effect(() => {
  const name = chosen("schedule");
  if (name !== wanted && chosen("view") !== "workbench") void load(name);
});

addEventListener("online", () => wanted === null && load(null));

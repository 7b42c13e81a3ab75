// The schedule in use: the site's own, an example, or one opened from disk.

import { effect, signal } from "@preact/signals";
import { chosen, go } from "../address.ts";
import init, { Lookup } from "../generated/lookup.js";
import wasm from "../generated/lookup_bg.wasm?url";
import type { Notice, Schedule } from "../generated/types.js";
import { offlineReady, updateAtOnce } from "../offline/register.ts";
import { exampleText } from "../shared/examples.ts";
import { asNotice, errorNotice } from "../shared/failure.ts";
import { siteScreens } from "../site.ts";
import { FOLDER, fetchSchedule, forgetCopy, refusal, saveCopy, savedCopy } from "./site-schedule.ts";
import type { Tariffs } from "./tariffs.tsx";

export interface Prices {
  lookup: Lookup;
  schedule: Schedule;
  text: string;
  /** Set for a schedule whose prices depend on more than the class. */
  tariffs?: Tariffs;
  /** Set where the site has not confirmed this copy: why not, and the day that it last did. */
  stale?: { cause: string; savedOn: string };
}

export const prices = signal<Prices | undefined>(undefined);
export const pricesProblem = signal<Notice | undefined>(undefined);

/** The first release kept one opened schedule for the whole host, under this name. */
const SHARED_OPENED = "ratebook-opened-schedule";
const OPENED = `${SHARED_OPENED} ${FOLDER}`;
/** After this long, a saved schedule is better than a hanging page. */
const PATIENCE_MS = 3000;

let ready: Promise<unknown> | undefined;
let opened: string | null = null;
let wanted: string | null | undefined;
let lastLoaded: string | null | undefined;
/** Counts the loads, so that an answer to an earlier one changes nothing. */
let loads = 0;

function startCore(): Promise<unknown> {
  ready ??= init({ module_or_path: wasm }).catch((thrown) => {
    ready = undefined;
    throw thrown;
  });
  return ready;
}

async function read(given: string | Promise<string>): Promise<Prices> {
  const [text] = await Promise.all([given, startCore()]);
  const lookup = new Lookup(text);
  // The core has accepted the text. Only it knows the defaults of a class's fields.
  const schedule: Schedule = { ...JSON.parse(text.trim()), classes: lookup.classes() };
  const hasTariff = schedule.periods.some(({ tariff }) => tariff);
  const tariffs = hasTariff ? await (await import("./tariffs.tsx")).openTariffs(text, schedule) : undefined;
  return { lookup, schedule, text, tariffs };
}

/** The site's schedule as it is now. Only one that the core accepts replaces the saved copy. */
async function freshPrices(): Promise<Prices> {
  try {
    const [text] = await Promise.all([fetchSchedule(), startCore()]);
    const fresh = await read(text).catch((thrown) => Promise.reject(refusal(asNotice(thrown))));
    await saveCopy(text);
    return fresh;
  } catch (thrown) {
    if (asNotice(thrown).code === "withdrawn") await forgetCopy();
    throw thrown;
  }
}

async function savedPrices(cause: string): Promise<Prices | undefined> {
  const saved = await savedCopy();
  const found = saved && (await read(saved.text).catch(() => undefined));
  return saved && found && { ...found, stale: { cause, savedOn: saved.savedOn } };
}

/** `show` may be given the saved copy first, while the answer is late. */
async function sitePrices(show: (prices: Prices) => void): Promise<Prices> {
  let isAnswered = false;
  const late = setTimeout(async () => {
    const saved = await savedPrices("This site is slow to answer");
    if (saved && !isAnswered) show(saved);
  }, PATIENCE_MS);
  const fresh = freshPrices().finally(() => {
    isAnswered = true;
    clearTimeout(late);
  });
  try {
    return await fresh;
  } catch (thrown) {
    const { code, message } = asNotice(thrown);
    if (code === "newer_version") {
      void updateAtOnce();
      throw errorNotice(code, `${message}. It will update itself as soon as the site has that version.`);
    }
    const saved = code === "withdrawn" ? undefined : await savedPrices(message);
    if (saved) return saved;
    throw errorNotice("no_schedule", `${message}. Try again later.`);
  }
}

function storedOpened(): string | null {
  const shared = localStorage.getItem(SHARED_OPENED);
  if (shared !== null && localStorage.getItem(OPENED) === null) {
    localStorage.setItem(OPENED, shared);
    localStorage.removeItem(SHARED_OPENED);
  }
  return localStorage.getItem(OPENED);
}

function openedPrices(): Promise<Prices> {
  const text = opened ?? storedOpened();
  if (!text)
    throw errorNotice(
      "no_schedule",
      "This link is to a schedule that was opened from a file on another device or site. Open that file here.",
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
  prices.value = next;
  pricesProblem.value = undefined;
}

async function load(name: string | null): Promise<void> {
  // One schedule's prices must not stand in for another's while that loads.
  if (name !== lastLoaded) prices.value = undefined;
  wanted = lastLoaded = name;
  const turn = ++loads;
  function show(next: Prices) {
    const old = prices.peek();
    const isSame = old?.text === next.text && !old.stale && !next.stale;
    if (turn === loads && !isSame) [prices.value, pricesProblem.value] = [next, undefined];
  }
  try {
    show(
      await (name === null ? sitePrices(show) : name === "file" ? openedPrices() : read(exampleText(name, "schedule"))),
    );
  } catch (thrown) {
    if (turn === loads) [prices.value, pricesProblem.value] = [undefined, asNotice(thrown)];
  }
}

const needsSchedule = () => chosen("view") !== "workbench" || siteScreens?.includes("workbench") === false;

effect(() => {
  const name = chosen("schedule");
  if (!needsSchedule()) wanted = undefined;
  else if (name !== wanted) void load(name);
});

// A visit that has not shown the site's prices must still leave them ready for offline use.
effect(() => {
  if (offlineReady.value && wanted !== null) freshPrices().catch(() => undefined);
});

// A tab may be left open for weeks.
const lookAgain = () => !document.hidden && wanted === null && load(null);
addEventListener("online", lookAgain);
document.addEventListener("visibilitychange", lookAgain);

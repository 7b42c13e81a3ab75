// The site's own schedule: from the network, and the last good copy for when that fails.

import type { Code, Notice } from "../generated/types.js";
import { today } from "../shared/dates.ts";
import { exampleText } from "../shared/examples.ts";
import { errorNotice } from "../shared/failure.ts";
import { carriedSchedule } from "../site.ts";

/** Sites in other folders of one host share its storage, so whatever holds a schedule is named for its folder. */
export const FOLDER = new URL(".", location.href).href;
const ADDRESS = `${FOLDER}schedule.json`;
const CACHE = `ratebook ${FOLDER} schedule`;
const SAVED_ON = "Ratebook-Saved";

/** Throws a notice whose message says what happened, as a clause. */
export async function fetchSchedule(): Promise<string> {
  if (ONE_FILE) return carriedSchedule ?? exampleText("qld-2016", "schedule");
  const fail = (code: Code, message: string) => (): never => {
    throw errorNotice(code, message);
  };
  const response = await fetch(ADDRESS, { cache: "no-cache" }).catch(
    fail("unreachable", navigator.onLine ? "This site could not be reached" : "There is no network"),
  );
  if ([404, 410].includes(response.status))
    throw errorNotice("withdrawn", `This site has no prices at present: its schedule is missing (${response.status})`);
  if (!response.ok) throw errorNotice("unreachable", `This site answered with an error (${response.status})`);
  return response.text().catch(fail("unreachable", "This site’s schedule was cut short"));
}

/** For a schedule that arrived, but that the core would not take. */
export function refusal({ code, message }: Notice): Notice {
  if (code === "newer_version") return errorNotice(code, "This site’s prices need a newer version of this page");
  if (code === "damaged_file") return errorNotice(code, "This site’s schedule arrived cut short or damaged");
  return errorNotice(code, `This site’s schedule cannot be used (${message.replace(/\.$/, "")})`);
}

/** Over plain HTTP, or where storage is refused, there is no cache and so no copy. */
async function withCache<T>(work: (cache: Cache) => Promise<T>): Promise<T | undefined> {
  try {
    return ONE_FILE ? undefined : await work(await caches.open(CACHE));
  } catch {
    return undefined;
  }
}

export function saveCopy(text: string): Promise<void> {
  const headers = { [SAVED_ON]: today() };
  return withCache((cache) => cache.put(ADDRESS, new Response(text, { headers })));
}

export function savedCopy(): Promise<{ text: string; savedOn: string } | undefined> {
  return withCache(async (cache) => {
    const saved = await cache.match(ADDRESS);
    return saved && { text: await saved.text(), savedOn: saved.headers.get(SAVED_ON) ?? "" };
  });
}

export async function forgetCopy(): Promise<void> {
  await withCache((cache) => cache.delete(ADDRESS));
}

export async function siteScheduleText(): Promise<string> {
  return fetchSchedule().catch(async (notice: Notice) => {
    const saved = notice.code === "unreachable" ? await savedCopy() : undefined;
    if (saved) return saved.text;
    throw errorNotice("no_schedule", `${notice.message}.`);
  });
}

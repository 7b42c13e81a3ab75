// What a published site says of itself. Publish writes these into the page's head.

import type { Screen } from "./generated/types.js";

const said = (name: string) => document.querySelector<HTMLMetaElement>(`meta[name="ratebook-${name}"]`)?.content;

/** Set only on a site that a regulator has published. */
export const siteName = said("name");
export const siteScreens = said("screens")?.split(" ") as Screen[] | undefined;
/** A single file carries its schedule. */
export const carriedSchedule = said("schedule");

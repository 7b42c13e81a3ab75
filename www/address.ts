// The address holds the screen and the choices on it, so that links and Back work.

import { signal } from "@preact/signals";
import { isEmbedded } from "./lookup/embedding.ts";

export type Changes = Record<string, string | null>;

const address = signal(new URLSearchParams(location.search));

const RETRY_MS = 2000;
let retry: ReturnType<typeof setTimeout> | undefined;

addEventListener("popstate", () => {
  clearTimeout(retry);
  address.value = new URLSearchParams(location.search);
});

export function chosen(name: string): string | null {
  return address.value.get(name);
}

/** The address with these changes. Null or empty takes a choice away. */
function linkTo(changes: Changes): string {
  const next = new URLSearchParams(address.value);
  for (const [name, value] of Object.entries(changes)) {
    if (value) next.set(name, value);
    else next.delete(name);
  }
  return `?${next}`;
}

/** Safari throws after 100 changes in 30 seconds. The screen goes on, and the address catches up. */
function record(link: string, replace: boolean): void {
  clearTimeout(retry);
  try {
    history[replace ? "replaceState" : "pushState"](null, "", link);
  } catch {
    retry = setTimeout(record, RETRY_MS, link, replace);
  }
}

/** `replace` is for changes too small to deserve a press of Back. */
export function go(changes: Changes, replace = false): void {
  const link = linkTo(changes);
  // A frame shares its host's history, and Back belongs to the host.
  record(link, replace || isEmbedded);
  address.value = new URLSearchParams(link);
}

/** The attributes of a link that changes the screen without loading the page again. */
export function link(changes: Changes, toTop = false): { href: string; onClick(event: MouseEvent): void } {
  return {
    href: linkTo(changes),
    onClick(event) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      go(changes);
      if (toTop) scrollTo(0, 0);
    },
  };
}

// Whether the browser may erase the studies of its own accord.

import { signal } from "@preact/signals";

const TOLD = "ratebook-told-of-erasure";

/** Set while the user has yet to acknowledge it. */
export const mayBeErased = signal(false);
let asked = false;

function wasTold(): boolean {
  try {
    return localStorage.getItem(TOLD) !== null;
  } catch {
    return false;
  }
}

export async function askToPersist(): Promise<void> {
  if (asked) return;
  asked = true;
  // Over plain HTTP there is nothing to ask.
  const isGranted = await navigator.storage?.persist?.().catch(() => false);
  // Safari's limit of seven days does not apply on the Home Screen.
  const isOnHomeScreen = "standalone" in navigator && navigator.standalone === true;
  mayBeErased.value = !isGranted && !isOnHomeScreen && !wasTold();
}

export function acknowledgeErasure(): void {
  mayBeErased.value = false;
  try {
    localStorage.setItem(TOLD, "yes");
  } catch {
    // It is said again on the next visit.
  }
}

// Results above a field change height as it is edited. This keeps the field where it is on the screen.

/** Long enough for the slowest usual result to arrive. */
const HOLD_MS = 3000;

/** Returns the function that stops it. */
export function holdEditedFieldSteady(): () => void {
  let held: { field: Element; top: number; until: number } | undefined;
  const stopping = new AbortController();
  const options = { capture: true, passive: true, signal: stopping.signal };
  function hold({ target: field }: Event) {
    const isField = field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
    held = isField ? { field, top: field.getBoundingClientRect().top, until: Date.now() + HOLD_MS } : undefined;
  }
  function follow() {
    if (held) held.top = held.field.getBoundingClientRect().top;
  }
  // Both come before the page changes, when asking for a position costs nothing.
  for (const starting of ["beforeinput", "pointerdown"]) addEventListener(starting, hold, options);
  addEventListener("scroll", follow, { ...options, capture: false });
  const observer = new ResizeObserver(() => {
    if (held?.field !== document.activeElement || Date.now() > held.until) return;
    scrollBy(0, held.field.getBoundingClientRect().top - held.top);
  });
  observer.observe(document.body);
  return () => {
    stopping.abort();
    observer.disconnect();
  };
}

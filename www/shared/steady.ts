// Results above a field change height as it is edited. This keeps the field where it is on the screen.

/** Long enough for the slowest usual result to arrive. */
const HOLD_MS = 3000;

/** Returns the function that stops it. */
export function holdEditedFieldSteady(): () => void {
  let held: { field: Element; top: number; until: number } | undefined;
  const stopping = new AbortController();
  const options = { capture: true, passive: true, signal: stopping.signal };
  function hold({ target: field }: Event) {
    if (field instanceof Element) held = { field, top: field.getBoundingClientRect().top, until: Date.now() + HOLD_MS };
  }
  addEventListener("input", hold, options);
  for (const moving of ["wheel", "touchmove", "pointerdown", "focusin"])
    addEventListener(
      moving,
      () => {
        held = undefined;
      },
      options,
    );
  const observer = new ResizeObserver(() => {
    if (held?.field === document.activeElement && Date.now() < held.until)
      scrollBy(0, held.field.getBoundingClientRect().top - held.top);
  });
  observer.observe(document.body);
  return () => {
    stopping.abort();
    observer.disconnect();
  };
}

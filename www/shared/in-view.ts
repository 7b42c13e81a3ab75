// An edit repaints what is in view first. The rest follows once the edits pause.

import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

const PAUSE_MS = 300;
let lastInput = 0;
addEventListener(
  "input",
  () => {
    lastInput = Date.now();
  },
  true,
);

/** `value` at once while the element is in view, and otherwise a moment later. */
export function useWhenInView<T>(value: T, element: RefObject<Element | null>): T {
  const state = useRef({ inView: true, shown: value, latest: value }).current;
  const [, refresh] = useState({});
  state.latest = value;
  if (state.inView) state.shown = value;
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      state.inView = entries.at(-1)?.isIntersecting ?? true;
      if (state.inView && state.shown !== state.latest) refresh({});
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (state.shown === value) return;
    let timer = setTimeout(catchUp, PAUSE_MS);
    function catchUp() {
      const wait = lastInput + PAUSE_MS - Date.now();
      if (wait > 0) timer = setTimeout(catchUp, wait);
      else {
        state.shown = value;
        refresh({});
      }
    }
    return () => clearTimeout(timer);
  }, [value]);
  return state.shown;
}

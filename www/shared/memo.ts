import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";

/** Draws its children again only when something in `on` changes, so `on` must name all that they show. */
export function Memo({ on, children }: { on: unknown[]; children: ComponentChildren }): ComponentChildren {
  return useMemo(() => children, on);
}

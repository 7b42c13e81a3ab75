import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Props {
  title: string;
  /** Makes its content even while closed, so that a message can lead to a field inside. */
  eager?: boolean;
  open?: boolean;
  children: ComponentChildren;
}

/** Detail that opens on request, and is not worked out until then. */
export function Fold({ title, eager, open: startsOpen = false, children }: Props) {
  const [open, setOpen] = useState(startsOpen);
  return (
    <details class="fold" open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {(open || eager) && children}
    </details>
  );
}

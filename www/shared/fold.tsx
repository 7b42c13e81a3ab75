import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";

interface Props {
  title: string;
  /** Makes its content even while closed, so that a message can lead to a field inside. */
  eager?: boolean;
  /** Keeps its content, and whatever was typed there, once it has been opened. */
  kept?: boolean;
  open?: boolean;
  children: ComponentChildren;
}

/** Detail that opens on request, and is not worked out until then. */
export function Fold({ title, eager, kept, open: startsOpen = false, children }: Props) {
  const [open, setOpen] = useState(startsOpen);
  const hasContent = useRef(false);
  hasContent.current = open || !!eager || (!!kept && hasContent.current);
  return (
    <details class="fold" open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {hasContent.current && children}
    </details>
  );
}

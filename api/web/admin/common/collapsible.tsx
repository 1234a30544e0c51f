import type { ComponentChildren } from "preact";

export function Collapsible({
  title = "More settings",
  open,
  children,
}: {
  title?: string;
  open?: boolean;
  children: ComponentChildren;
}) {
  return (
    <details class="more" open={open}>
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}

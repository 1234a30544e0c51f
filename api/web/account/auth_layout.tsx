import type { ComponentChildren } from "preact";
import { Card, PageHeader } from "../ui/layout";

export function AuthLayout({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <main class="auth-layout">
      <div class="stack">
        <p class="brand">
          <img src="assets/icon.svg" alt="" width={30} height={30} />
          Dewline
        </p>
        <Card>
          <PageHeader title={title} />
          {children}
        </Card>
      </div>
    </main>
  );
}

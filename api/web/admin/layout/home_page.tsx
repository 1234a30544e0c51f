import { href } from "../../lib/router";
import { PageHeader } from "../../ui/layout";
import { allowedGroups } from "./admin_layout";

export function HomePage() {
  return (
    <>
      <PageHeader title="Manage" />
      {allowedGroups().map(([group, sections]) => (
        <section key={group} class="stack tight">
          <h2>{group}</h2>
          <div class="sections">
            {sections.map(({ path, title, about }) => (
              <a key={path} class="card" href={href(path)}>
                <strong>{title}</strong>
                <span class="muted small">{about}</span>
              </a>
            ))}
          </div>
        </section>
      ))}
    </>
  );
}

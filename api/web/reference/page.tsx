import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { parse } from "yaml";
import { apiUrl, getResponse } from "../lib/api";
import { useLoad } from "../lib/load";
import { useQuery } from "../lib/router";
import { Badge, Card, PageHeader } from "../ui/layout";
import { SearchBox } from "../ui/search_box";
import { Empty, Loaded } from "../ui/states";
import {
  fieldsOf,
  operationsIn,
  resolve,
  typeOf,
  type Body,
  type Description,
  type Field,
  type Operation,
} from "./description";
import "./reference.css";

/** Of Markdown, the descriptions use only `code`. */
function Prose({ text = "" }: { text?: string }) {
  return <>{text.split("`").map((part, i) => (i % 2 ? <code>{part}</code> : part))}</>;
}

/** Makes its content only when it is opened, since schemas nest deeply. */
function LazyDetails({ summary, children }: { summary: ComponentChildren; children: () => ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children()}
    </details>
  );
}

function Fields({ description, fields }: { description: Description; fields: Field[] }) {
  return (
    <ul class="schema">
      {fields.map((field) => {
        const inner = fieldsOf(description, field.schema);
        const fallback = resolve(description, field.schema).default;
        const notes = [
          typeOf(description, field.schema),
          field.required && "required",
          fallback !== undefined && `by default ${String(fallback)}`,
        ];
        const line = (
          <>
            <code>
              <strong>{field.name}</strong>
            </code>{" "}
            <span class="muted">{notes.filter(Boolean).join(", ")}</span> <Prose text={field.description} />
          </>
        );
        return (
          <li>
            {inner.length ? (
              <LazyDetails summary={line}>{() => <Fields description={description} fields={inner} />}</LazyDetails>
            ) : (
              line
            )}
          </li>
        );
      })}
    </ul>
  );
}

function Content({ description, title, body }: { description: Description; title: string; body: Body }) {
  const { description: text, content = {} } = resolve(description, body);
  const fields = Object.values(content).flatMap(({ schema }) => (schema ? fieldsOf(description, schema) : []));
  return (
    <div>
      <h3>
        {title} <span class="muted small">{Object.keys(content).join(", ")}</span>
      </h3>
      <p>
        <Prose text={text} />
      </p>
      {fields.length > 0 && <Fields description={description} fields={fields} />}
    </div>
  );
}

function Details({ description, operation }: { description: Description; operation: Operation }) {
  const parameters = operation.parameters.map((parameter) => ({ schema: {}, ...parameter }));
  return (
    <div class="stack operation">
      {operation.description && (
        <p>
          <Prose text={operation.description} />
        </p>
      )}
      {parameters.length > 0 && (
        <div>
          <h3>Parameters</h3>
          <Fields description={description} fields={parameters} />
        </div>
      )}
      {operation.requestBody && <Content description={description} title="Body" body={operation.requestBody} />}
      {Object.entries(operation.responses)
        .filter(([status]) => status !== "default")
        .map(([status, body]) => (
          <Content description={description} title={`Answer ${status}`} body={body} />
        ))}
    </div>
  );
}

function Operations({ description, search }: { description: Description; search: string }) {
  const found = operationsIn(description).filter(({ method, path, summary }) =>
    `${method} ${path} ${summary}`.toLowerCase().includes(search.toLowerCase()),
  );
  if (!found.length) return <Empty title={`No route matches “${search}”`} />;
  const line = (operation: Operation) => (
    <>
      <code>
        <strong class={`method ${operation.method}`}>{operation.method}</strong>
        {operation.path}
      </code>
      <span class="muted">{operation.summary}</span>
      <Badge tone="unknown">{operation["x-access"]}</Badge>
    </>
  );
  return (
    <>
      {[...new Set(found.map(({ tags }) => tags[0]))].map((tag) => (
        <Card key={tag} title={tag}>
          <div class="operations">
            {found
              .filter(({ tags }) => tags[0] === tag)
              .map((operation) => (
                <LazyDetails key={operation.method + operation.path} summary={line(operation)}>
                  {() => <Details description={description} operation={operation} />}
                </LazyDetails>
              ))}
          </div>
        </Card>
      ))}
    </>
  );
}

export function ReferencePage() {
  const search = useQuery().get("q") ?? "";
  const load = useLoad("description", async (signal): Promise<Description> => {
    const response = await getResponse("/openapi.yaml", { signal });
    return parse(await response.text());
  });
  return (
    <>
      <PageHeader
        title="API reference"
        subtitle={
          <>
            All that this dashboard does, your programs can do. Made from{" "}
            <a href={apiUrl("/openapi.yaml")}>openapi.yaml</a>.
          </>
        }
        actions={<SearchBox label="Search the routes" />}
      />
      <Loaded load={load}>
        {(description) => (
          <>
            {!search && (
              <Card>
                {description.info.description.split("\n\n").map((text) => (
                  <p class="prose">
                    <Prose text={text} />
                  </p>
                ))}
              </Card>
            )}
            <Operations description={description} search={search} />
          </>
        )}
      </Loaded>
    </>
  );
}

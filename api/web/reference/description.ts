// As much of OpenAPI as the reference shows.
export interface Node {
  $ref?: string;
  description?: string;
}

export interface Schema extends Node {
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  required?: string[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  oneOf?: Schema[];
  allOf?: Schema[];
}

export interface Parameter extends Node {
  name: string;
  in: string;
  required?: boolean;
  schema?: Schema;
}

export interface Body extends Node {
  content?: Record<string, { schema?: Schema }>;
}

export interface Operation {
  method: string;
  path: string;
  tags: string[];
  summary: string;
  description?: string;
  "x-access": string;
  parameters: Parameter[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

const methods = ["get", "post", "put", "patch", "delete"] as const;

export interface Description {
  info: { description: string };
  paths: Record<string, { parameters?: Parameter[] } & Partial<Record<(typeof methods)[number], Operation>>>;
  components: Record<string, Record<string, Node>>;
}

export function resolve<N extends Node>(description: Description, node: N): N {
  const { $ref, ...own } = node;
  if (!$ref) return node;
  const [, , kind = "", name = ""] = $ref.split("/");
  return { ...resolve(description, description.components[kind]?.[name] ?? {}), ...own } as N;
}

export function operationsIn(description: Description): Operation[] {
  return Object.entries(description.paths).flatMap(([path, item]) =>
    methods.flatMap((method) => {
      const operation = item[method];
      if (!operation) return [];
      const parameters = [item.parameters ?? [], operation.parameters ?? []]
        .flat()
        .map((one) => resolve(description, one));
      return { ...operation, method: method.toUpperCase(), path, parameters };
    }),
  );
}

export function typeOf(description: Description, given: Schema): string {
  const schema = resolve(description, given);
  if (schema.enum) return schema.enum.map(String).join(" | ");
  if (schema.oneOf) return [...new Set(schema.oneOf.map((one) => typeOf(description, one)))].join(" | ");
  if (schema.items) return `list of ${typeOf(description, schema.items)}`;
  return [schema.type ?? (schema.allOf ? "object" : String(schema.const ?? "any"))].flat().join(" | ");
}

export interface Field {
  name: string;
  required?: boolean;
  description?: string;
  schema: Schema;
}

/** The fields of an object, of a list's items, or of all a schema's alternatives. */
export function fieldsOf(description: Description, given: Schema): Field[] {
  const schema = resolve(description, given);
  const parts = [schema.items ?? [], schema.oneOf ?? [], schema.allOf ?? []].flat();
  const others = typeof schema.additionalProperties === "object" ? { "(any name)": schema.additionalProperties } : {};
  return [
    ...Object.entries({ ...schema.properties, ...others }).map(([name, field]) => ({
      name,
      required: false,
      description: resolve(description, field).description,
      schema: field,
    })),
    ...parts.flatMap((part) => fieldsOf(description, part)),
  ].map((field) => ({ ...field, required: field.required || schema.required?.includes(field.name) }));
}

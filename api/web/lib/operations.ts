// What each operation of the API takes and gives, looked up in the generated types.
import type { paths } from "./types";

export type Method = "get" | "post" | "put" | "patch" | "delete";

/** The paths that have the method, as openapi.yaml writes them: "/v1/sensors/{id}". */
export type Path<M extends Method> = { [P in keyof paths]: paths[P][M] extends object ? P : never }[keyof paths];

type MemberOf<Type, Key> = Type extends object ? (Key extends keyof Type ? Type[Key] : never) : never;

/** A URL holds only text, so a number may be given as its text. */
type UrlValues<Values, Empty = never> = {
  [Name in keyof Values]: Values[Name] | Empty | (number extends Values[Name] ? string : never);
};

type BodyIn<Content> = Content extends { "application/json": infer Json } ? Json : Blob;

/** `{ [Name]: Value }`, which is required, optional or absent as `Described` is. */
type Option<Name extends string, Described, Value> = [Described] extends [undefined]
  ? unknown
  : undefined extends Described
    ? Partial<Record<Name, Value>>
    : Record<Name, Value>;

type OptionsFrom<PathValues, QueryValues, Body> = Option<"path", PathValues, UrlValues<PathValues>> &
  Option<"query", QueryValues, UrlValues<QueryValues, null>> &
  Option<"body", Body, BodyIn<MemberOf<Body, "content">>> & { signal?: AbortSignal };

type OptionsOf<Operation> = Operation extends { parameters: infer Parameters }
  ? OptionsFrom<MemberOf<Parameters, "path">, MemberOf<Parameters, "query">, MemberOf<Operation, "requestBody">>
  : never;

export type CallOptions<M extends Method, P extends keyof paths> = OptionsOf<paths[P][M]>;

export type QueryOf<M extends Method, P extends keyof paths> = NonNullable<MemberOf<CallOptions<M, P>, "query">>;

type JsonIn<Response> = Response extends { content: { "application/json": infer Json } } ? Json : undefined;
type SuccessOf<Operation> = Operation extends { responses: infer Responses }
  ? JsonIn<Responses[keyof Responses & (200 | 201 | 202 | 204)]>
  : never;

export type Answer<P extends keyof paths, M extends Method = "get"> = SuccessOf<paths[P][M]>;

/**
 * Turns each key that `Allowed` lacks into `never`, at any depth. TypeScript alone accepts an unknown key in a spread
 * or a variable, and then an optional field could be renamed in openapi.yaml without an error here.
 */
type WithoutUnknownKeys<Given, Allowed> = Given extends Blob | AbortSignal
  ? Given
  : Given extends readonly (infer Item)[]
    ? readonly WithoutUnknownKeys<Item, MemberOf<Allowed, number>>[]
    : Given extends object
      ? {
          [Key in keyof Given]: [MemberOf<Allowed, Key>] extends [never]
            ? never
            : WithoutUnknownKeys<Given[Key], MemberOf<Allowed, Key>>;
        }
      : Given;

/** The arguments after the path. The options may be left out if the operation needs none. */
export type CallArguments<Given, Allowed> = object extends Allowed
  ? [options?: Given & NoInfer<WithoutUnknownKeys<Given, Allowed>>]
  : [options: Given & NoInfer<WithoutUnknownKeys<Given, Allowed>>];

// The client of the public API: `api.get("/v1/sensors/{id}", { path: { id }, query: { units } })`.
// A call gives the answer's JSON, and throws an Error with the server's explanation unless the status is 2xx.
import createClient, { createFinalURL, defaultPathSerializer } from "openapi-fetch";
import type { Answer, CallArguments, CallOptions, Method, Path } from "./operations";
import { errorOf, explain, type Problem } from "./problem";
import { queryText } from "./query";
import { Store } from "./store";

/** Set by any 401, so that the login page takes over. */
export const loggedOut = new Store(false);

// Relative, so that a proxy may serve Dewline below a path.
const urlSettings = { baseUrl: ".", querySerializer: queryText, pathSerializer: defaultPathSerializer };

interface UncheckedOptions {
  path?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
  signal?: AbortSignal;
}

// The functions below check each call's types, more strictly than openapi-fetch does, so its own checks are off.
const client = createClient<
  Record<string, Record<Method, { parameters: UncheckedOptions; requestBody: { content: { "*/*": unknown } } }>>
>({
  ...urlSettings,
  // Another site's page cannot send this header, so it shows the server that the request is ours.
  headers: { "X-Requested-With": "dewline" },
});

client.use({
  onError: () => new Error("Dewline's server does not answer. Check the connection, and that it is running."),
  async onResponse({ response }) {
    if (response.status === 401) loggedOut.set(true);
    if (response.ok) return;
    const problem: Problem = await response.json().catch(() => ({}));
    throw errorOf(problem, response.status);
  },
});

function send(method: Method, route: string, { path, query, body, signal }: UncheckedOptions, parseAs?: "stream") {
  // A file goes as it is, with its own content type.
  const asFile = body instanceof Blob && { bodySerializer: () => body, headers: { "Content-Type": null } };
  return client.request(method, route, { params: { path, query }, body, signal, parseAs, ...asFile });
}

async function sendForJson<Json>(method: Method, route: string, options: UncheckedOptions): Promise<Json> {
  return (await send(method, route, options)).data as Json;
}

function jsonCall<M extends Method>(method: M) {
  return <P extends Path<M>, Given extends CallOptions<M, P>>(
    route: P,
    ...[options]: CallArguments<Given, CallOptions<M, P>>
  ): Promise<NoInfer<Answer<P, M>>> => sendForJson(method, route, options ?? {});
}

export const api = {
  get: jsonCall("get"),
  post: jsonCall("post"),
  put: jsonCall("put"),
  patch: jsonCall("patch"),
  delete: jsonCall("delete"),
};

/** A GET that can be sent later, and again. */
export function prepareGet<P extends Path<"get">, Given extends CallOptions<"get", P>>(
  route: P,
  ...[options]: CallArguments<Given, CallOptions<"get", P>>
): (signal: AbortSignal) => Promise<Answer<P>> {
  return (signal) => sendForJson("get", route, { ...options, signal });
}

/** For an answer that is not JSON. */
export async function getResponse<P extends Path<"get">, Given extends CallOptions<"get", P>>(
  route: P,
  ...[options]: CallArguments<Given, CallOptions<"get", P>>
): Promise<Response> {
  return (await send("get", route, options ?? {}, "stream")).response;
}

/** An answer under the name that the server gives it, for `saveFile`. Unlike a link, it throws if the server refuses. */
export async function getFile<P extends Path<"get">, Given extends CallOptions<"get", P>>(
  route: P,
  ...options: CallArguments<Given, CallOptions<"get", P>>
): Promise<File> {
  return fileOf(await getResponse<P, Given>(route, ...options));
}

/** `onProgress` hears how many bytes have come so far. */
export async function fileOf(response: Response, onProgress?: (bytes: number) => void): Promise<File> {
  const name = /filename="([^"]+)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "dewline";
  let bytes = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, out) {
      onProgress?.((bytes += piece.length));
      out.enqueue(piece);
    },
  });
  const content = await new Response(response.body?.pipeThrough(counter), { headers: response.headers })
    .blob()
    .catch(() => Promise.reject(new Error("The download broke off, so nothing was saved. Try again.")));
  return new File([content], name, { type: content.type });
}

/** For a link or an event stream. */
export function apiUrl<P extends Path<"get">, Given extends CallOptions<"get", P>>(
  route: P,
  ...[options]: CallArguments<Given, CallOptions<"get", P>>
): string {
  const params: UncheckedOptions = options ?? {};
  return createFinalURL(route, { ...urlSettings, params });
}

/** Passes a text from a form or the address where the API wants one of a few names. The server refuses a wrong one. */
export const checkedByServer = <Name extends string>(text: string | undefined) => text as Name | undefined;

/** It names fields as the page does. */
export const messageOf = (error: unknown): string => explain(error, document).message;

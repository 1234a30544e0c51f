import { api, loggedOut } from "../lib/api";
import { address, navigate } from "../lib/router";
import { session, type Caller } from "../lib/session";
import { Store } from "../lib/store";

export const caller = new Store<Caller | null>(null);

export async function loadCaller(): Promise<Caller> {
  const found = await api.get("/v1/session");
  if (found.role) {
    // An ingest token may do no more here than a viewer.
    session.set({ ...found, role: found.role === "ingest" ? "viewer" : found.role });
    loggedOut.set(false);
    if (address.value.path === "/setup") navigate("/", {}, { replace: true });
  }
  caller.set(found);
  return found;
}

/** Checks that the browser kept the session cookie. It drops a Secure cookie that comes over plain http. */
export async function confirmLogin(): Promise<void> {
  const { role, public_url } = await loadCaller();
  if (role) return;
  const useHttps = location.protocol === "http:" && public_url?.startsWith("https:");
  throw new Error(useHttps ? `Log in at ${public_url} instead.` : "Allow cookies for this site, and log in again.");
}

import { api, loggedOut } from "../lib/api";
import { address, navigate } from "../lib/router";
import { session, type Role, type Session } from "../lib/session";
import { Store } from "../lib/store";

/** The whole answer of /v1/session. */
export interface Caller extends Omit<Session, "role"> {
  role: Role | null;
  via: "password" | "token" | "no_auth" | null;
  spaces: string[] | null;
  expires_at: string | null;
  public_url: string | null;
  needs_setup: boolean;
}

export const caller = new Store<Caller | null>(null);

export async function loadCaller(): Promise<Caller> {
  const found = await api.get<Caller>("/v1/session");
  if (found.role) {
    session.set({ ...found, role: found.role });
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

// The user who is logged in. account/caller.ts sets this before any page is shown.
import { Store } from "./store";

export type Role = "viewer" | "editor" | "admin";

export interface Session {
  role: Role;
  name: string | null;
  time_zone: string;
  demo: boolean;
  /** The only spaces that a limited viewer may see. */
  spaces?: string[] | null;
}

export const session = new Store<Session>({ role: "viewer", name: null, time_zone: "UTC", demo: false });

const roles: Role[] = ["viewer", "editor", "admin"];

/** False for a viewer who is limited to some spaces, since a sensor's readings may be from other spaces too. */
export const seesSensors = (): boolean => !session.value.spaces;

/** Only for hiding controls: the server decides what is allowed. */
export function may(role: Role): boolean {
  return roles.indexOf(session.value.role) >= roles.indexOf(role);
}

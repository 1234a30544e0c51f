import { api } from "../lib/api";
import { Button } from "../ui/button";
import { caller } from "./caller";

async function logOut() {
  await api.delete("/v1/session");
  // Reload, so that none of this user's data stays in memory.
  location.replace(location.pathname);
}

/** The user's part of the menu in the top bar. */
export function AccountMenu() {
  if (caller.value?.via !== "password") return null;
  return (
    <div class="row spread">
      <a href="#/account">Your account</a>
      <Button small onClick={logOut}>
        Log out
      </Button>
    </div>
  );
}

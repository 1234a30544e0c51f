import { render } from "preact";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import { RequireLogin } from "./account/require_login";
import { followTheme } from "./lib/preferences";
import { Shell } from "./shell/shell";

followTheme();
const root = document.getElementById("app");
if (root)
  render(
    <RequireLogin>
      <Shell />
    </RequireLogin>,
    root,
  );

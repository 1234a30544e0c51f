import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["build/", "api/openapi.d.ts"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-shadow": "error" } },
  { files: ["**/*.{ts,tsx}"], extends: [typescript.configs.strict] },
  {
    files: ["api/web/**"],
    rules: { "no-restricted-globals": ["error", { name: "fetch", message: "Use lib/api.ts." }] },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
  { files: ["**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  { files: ["tests/browser/**"], languageOptions: { globals: globals.browser } },
  { files: ["firmware/formatter.js"], languageOptions: { ecmaVersion: 5, sourceType: "script" } },
);

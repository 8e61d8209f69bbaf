import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["**/page/*.js", "**/browser/*.js"], languageOptions: { globals: globals.browser } },
  { ignores: ["**/page/*.js"], languageOptions: { globals: globals.nodeBuiltin } },
  {
    // What users type must stay text.
    files: ["**/page/*.js"],
    rules: { "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }))] },
  },
];

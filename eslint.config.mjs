import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "my-lab/"] },
  js.configs.recommended,
  {
    files: ["actuarial_lab/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
];

import js from "@eslint/js";
import officeAddins from "eslint-plugin-office-addins";
import reactHooks from "eslint-plugin-react-hooks";
import typescript from "typescript-eslint";

/** What each folder of src/ may import. See docs/architecture.md. */
const MAY_IMPORT = {
  solver: [],
  excel: [],
  functions: ["excel", "ownFunctions"],
  vba: ["functions", "excel"],
  ownFunctions: ["vba", "functions", "excel"],
  convert: ["vba", "ownFunctions", "rules", "excel"],
  selfCheck: ["solver", "ownFunctions", "excel"],
  rules: ["solver", "excel"],
  taskpane: ["rules", "vba", "ownFunctions", "convert", "selfCheck", "excel"],
  sandbox: [],
  site: ["excel"],
  cli: ["sandbox", "site"],
};

const folders = Object.keys(MAY_IMPORT);

function forbidImports(files, allowed) {
  const forbidden = folders.filter((folder) => !allowed.includes(folder));
  const pattern = {
    regex: `^(\\./|(\\.\\./)+)(${forbidden.join("|")})/`,
    message: "Imports run one way: see docs/architecture.md.",
  };
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
}

export default typescript.config(
  { ignores: ["dist", "lib", "coverage"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.js"],
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["src/excel/**"],
    rules: {
      "no-restricted-globals": [
        "error",
        ...["Excel", "Office", "OfficeExtension"].map((name) => ({
          name,
          message: "Calls into Office.js belong in src/excel/.",
        })),
      ],
    },
  },
  {
    files: ["src/excel/**/*.ts"],
    plugins: { "office-addins": officeAddins },
    rules: {
      "office-addins/call-sync-before-read": "error",
      "office-addins/load-object-before-read": "error",
      "office-addins/no-empty-load": "error",
      "office-addins/no-navigational-load": "error",
    },
  },
  { files: ["src/taskpane/**/*.{ts,tsx}"], ...reactHooks.configs.flat.recommended },
  // Excel's metadata generator reads `any` in a signature as "hand the value over unconverted".
  { files: ["src/functions/**/*.ts"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  ...folders.map((folder) => forbidImports(`src/${folder}/**`, [folder, ...MAY_IMPORT[folder]])),
  forbidImports(
    "src/*.ts",
    folders.filter((folder) => !["sandbox", "site", "cli"].includes(folder)),
  ),
);

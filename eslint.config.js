import js from "@eslint/js";
import { buildSync } from "esbuild";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

// Each folder of src/ imports only from those before it.
const LAYERS = [
  "core",
  "types",
  "fills",
  "language",
  "functions",
  "plan",
  "kernel",
  "codegen",
  "formats",
  "io",
  "page",
  "report",
  "exec",
  "profile",
  "suggest",
  "spark",
  "cli",
];

const layerRules = LAYERS.map((layer, index) => {
  const later = [...LAYERS.slice(index + 1), "operators", "bin"].join("|");
  const message = `${layer}/ may import only from the layers before it.`;
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: `^(\\.\\./)+(${later})/`, message }] }],
    },
  };
});

const cycleRules = {
  files: ["{bin,operators,src}/**/*.ts"],
  // The grammar of expressions is recursive.
  ignores: ["src/language/parser/{call,operators,primary}.ts"],
  settings: {
    "import-x/extensions": [".ts"],
    "import-x/resolver-next": [
      createNodeResolver({ extensions: [".ts"], extensionAlias: { ".js": [".ts"] } }),
    ],
  },
  rules: { "import-x/no-cycle": ["error", { includeTypes: true, ignoreExternal: true }] },
};

/** Every file that the browser's entry points import, directly or not. */
function browserFiles() {
  const { metafile } = buildSync({
    absWorkingDir: import.meta.dirname,
    entryPoints: ["src/browser.ts", "operators/browser.ts"],
    bundle: true,
    platform: "node",
    packages: "external",
    outdir: "dist",
    write: false,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

const nodeOnlyGlobals = Object.keys(globals.node)
  .filter((name) => !(name in globals.browser))
  .map((name) => ({ name, message: "This file also runs in a browser." }));

const timerRules = {
  files: ["{operators,src}/**/*.ts"],
  rules: {
    "no-restricted-syntax": [
      "error",
      {
        selector: "CallExpression[callee.name=/^set(Immediate|Interval|Timeout)$/]",
        message: "Fake timers would stop this. Use core/event-loop.ts.",
      },
    ],
  },
};

const browserRules = {
  files: browserFiles(),
  rules: { "import-x/no-nodejs-modules": "error", "no-restricted-globals": ["error", ...nodeOnlyGlobals] },
};

export default [
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, plugins: { "import-x": importX } },
  {
    files: ["{bin,operators,src}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  // AssemblyScript has 64-bit integers.
  { files: ["src/**/assembly/**"], rules: { "no-loss-of-precision": "off" } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  ...layerRules,
  cycleRules,
  timerRules,
  browserRules,
];

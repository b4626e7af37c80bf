import js from "@eslint/js";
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
  "exec",
  "profile",
  "spark",
  "cli",
];
// These also run in a browser.
const PORTABLE = ["core", "types", "language", "functions", "plan", "fills"];

const layerRules = LAYERS.map((layer, index) => {
  const later = [...LAYERS.slice(index + 1), "operators", "bin"].join("|");
  const patterns = [
    { regex: `^(\\.\\./)+(${later})/`, message: `${layer}/ may import only from the layers before it.` },
  ];
  const portable = PORTABLE.includes(layer);
  if (portable) patterns.push({ regex: "^node:", message: `${layer}/ also runs in a browser.` });
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": portable ? ["error", "Buffer", "process"] : "off",
    },
  };
});

export default [
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["{bin,operators,src}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  // AssemblyScript has 64-bit integers.
  { files: ["src/**/assembly/**"], rules: { "no-loss-of-precision": "off" } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  ...layerRules,
];

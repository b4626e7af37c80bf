// Writes docs/functions.md from the functions' definitions: node scripts/function-reference.js
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";

export const REFERENCE = fileURLToPath(new URL("../docs/functions.md", import.meta.url));

const INTRODUCTION = `# Functions

<!-- Generated from src/functions/ by \`node scripts/function-reference.js\`. Edit the definitions, not this page. -->

These are all the functions and operators of an expression. Names ignore case. Unless its entry says otherwise, a
function gives null when an argument is null. \`nullfix functions NAME\` prints one entry, and \`nullfix eval\` runs
an example.

To add a function of your own, see [User functions](user-functions.md). Regular expressions and date patterns are
described in [Patterns](patterns.md), and arrays and objects in [Nested values](nested-values.md).`;

const anchorOf = (title) => title.toLowerCase().replaceAll(",", "").replaceAll(" ", "-");

const code = (text) => `\`${text}\``;

function entry({ names, signature, summary, examples }) {
  const aliases = names.length > 1 ? ` Its names are ${names.map(code).join(", ")}.` : "";
  const width = Math.max(...examples.map(({ call }) => call.length));
  const shown = examples.map(({ call, result }) => `${call.padEnd(width)}  -- ${result}`);
  return `### ${code(signature)}\n\n${summary}${aliases}\n\n\`\`\`sql\n${shown.join("\n")}\n\`\`\``;
}

export function renderReference(families) {
  const contents = families.map(({ title, definitions }) => {
    const names = definitions.flatMap((definition) => definition.names);
    return `- [${title}](#${anchorOf(title)}): ${names.map(code).join(" ")}`;
  });
  const sections = families.flatMap(({ title, definitions }) => [`## ${title}`, ...definitions.map(entry)]);
  return format([INTRODUCTION, contents.join("\n"), ...sections].join("\n\n"), { parser: "markdown" });
}

async function loadFamilies() {
  const { build } = await import("esbuild");
  const entryPoints = [fileURLToPath(new URL("../src/functions/registry.ts", import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false });
  return (await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)).FAMILIES;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  fs.writeFileSync(REFERENCE, await renderReference(await loadFamilies()));
}

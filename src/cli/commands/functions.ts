import type { Definition } from "../../functions/definition.js";
import { createRegistry, FAMILIES, unknownFunction } from "../../functions/registry.js";

const WIDTH = 80;

/** Operators that are spelled one way and defined under another name. */
const SPELLINGS: Readonly<Record<string, string>> = {
  "||": "concat",
  "==": "=",
  "<>": "=",
  "!=": "=",
  "::": "cast",
  "is null": "isnull",
  "is not null": "isnotnull",
  "is distinct from": "<=>",
};

function wrapped(text: string, indent: string): string {
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines[lines.length - 1];
    if (line !== "" && indent.length + line.length + word.length >= WIDTH) lines.push(word);
    else lines[lines.length - 1] = line === "" ? word : `${line} ${word}`;
  }
  return lines.map((line) => `${indent}${line}\n`).join("");
}

function listAll(): string {
  const families = FAMILIES.map(({ title, definitions }) => {
    const entries = definitions.map(({ signature, names }) => {
      const others = names.slice(1).filter((name) => !signature.includes(name));
      return `  ${signature}${others.length > 0 ? `, also ${others.join(", ")}` : ""}\n`;
    });
    return `${title}\n${entries.join("")}\n`;
  });
  return `${families.join("")}For one function's meaning and examples: nullfix functions NAME\n`;
}

function describe({ names, signature, summary, examples }: Definition): string {
  const aliases = names.length > 1 ? ` Its names are ${names.join(", ")}.` : "";
  const shown = examples.map(({ call, result }) => `  ${call}\n    => ${result}\n`);
  return `${signature}\n\n${wrapped(summary.replaceAll("`", "") + aliases, "  ")}\nExamples\n${shown.join("")}`;
}

/** The text that `nullfix functions [NAME]` prints. */
export function functionsCommand(name: string | undefined): string {
  if (name === undefined) return listAll();
  const registry = createRegistry([]);
  const wanted = name.toLowerCase().replace(/(?<=\w)\(\)$/, "");
  const definition = registry.get(Object.hasOwn(SPELLINGS, wanted) ? SPELLINGS[wanted] : wanted);
  if (!definition) throw unknownFunction(wanted, registry);
  return describe(definition);
}

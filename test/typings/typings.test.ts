import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("the builder's types accept and refuse what builder.ts says", () => {
  const file = fileURLToPath(new URL("builder.ts", import.meta.url));
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const program = ts.createProgram(
    [file],
    ts.convertCompilerOptionsFromJson(config.compilerOptions, ".").options,
  );
  const source = program.getSourceFile(file);
  const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
    ({ start, messageText }) =>
      `${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );
  expect(faults).toEqual([]);
});

import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("scalarFunction infers JavaScript types from SQL ones", () => {
  const file = fileURLToPath(new URL("user-types.ts", import.meta.url));
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] };
  const program = ts.createProgram([file], options);
  const source = program.getSourceFile(file);
  const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
    ({ start, messageText }) =>
      `${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );
  expect(faults).toEqual([]);
});

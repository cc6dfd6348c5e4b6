// Writes out every type that a user's program can see, so that a change to one shows in a diff.
// After a change that is meant, run: npx vitest run public-types --update

import { join, resolve } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

const ROOT = resolve(import.meta.dirname, "../..");
const ENTRIES = { lupas: "index.d.ts", "lupas/three": "three/index.d.ts" };

it("the public types are those of the report", async () => {
  const folder = join(ROOT, "dist/types");
  const files = Object.values(ENTRIES).map((entry) => join(folder, entry));
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const texts = new Map();

  /** Adds a symbol's declarations, and those of all our own types that they name. */
  function collect(alias) {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    if (symbol.flags & ts.SymbolFlags.ValueModule) return checker.getExportsOfModule(symbol).forEach(collect);
    for (const declaration of symbol.declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const file = statement.getSourceFile();
      if (statement.parent !== file || !resolve(file.fileName).startsWith(folder) || texts.has(statement))
        continue;
      const text = printer
        .printNode(ts.EmitHint.Unspecified, statement, file)
        .replace(/^(export )?(declare )?/, "");
      texts.set(statement, { name: symbol.name, text: text.replace(/^ +private .*\n/gm, "") });
      const visit = (node) => {
        const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
        if (named) collect(named);
        ts.forEachChild(node, visit);
      };
      visit(statement);
    }
  }

  const lists = Object.keys(ENTRIES).map((name, k) => {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[k])));
    exports.forEach(collect);
    return [`"${name}" exports:`, ...exports.map((symbol) => `  ${symbol.name}`).sort()].join("\n");
  });
  const declarations = [...texts.values()]
    .sort((a, b) => a.name.localeCompare(b.name, "en"))
    .map(({ text }) => text);
  await expect(`${[...lists, ...declarations].join("\n\n")}\n`).toMatchFileSnapshot(
    join(ROOT, "docs/public-types.txt"),
  );
});

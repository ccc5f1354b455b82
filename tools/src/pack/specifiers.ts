import ts from "typescript";

export interface Specifier {
  readonly text: string;
  /** The offset of its first character, inside the quotes. */
  readonly start: number;
  readonly isRequire: boolean;
}

/**
 * What a script or declaration file imports, requires or resolves, in order. It parses, because
 * the compiler holds the same words in strings, for the code that it generates.
 */
export function findSpecifiers(path: string, text: string): Specifier[] {
  const found: Specifier[] = [];
  (function visit(node: ts.Node): void {
    if (ts.isStringLiteralLike(node) && isSpecifier(node)) {
      const { parent } = node;
      const isRequire = ts.isCallExpression(parent)
        ? !parent.expression.getText().startsWith("import")
        : /\.c[jt]s$/.test(path);
      found.push({ text: node.text, start: node.getStart() + 1, isRequire });
    }
    ts.forEachChild(node, visit);
  })(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return found;
}

function isSpecifier(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent)) {
    // esbuild numbers a `require` that several modules of a bundle declare.
    const loads = /^(import|import\.meta\.resolve|(require\d*|createRequire\(.*\))(\.resolve)?)$/s;
    return parent.arguments[0] === node && loads.test(parent.expression.getText());
  }
  return (
    ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent) ||
    ts.isExternalModuleReference(parent) ||
    ts.isImportTypeNode(parent.parent)
  );
}

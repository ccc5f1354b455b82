import type { Reporter } from "../diagnostics/diagnostic.ts";
import type {
  Alias,
  Declaration,
  Doc,
  Enum,
  Import,
  Message,
  Schema,
  Union,
} from "../model/model.ts";
import { UNRESOLVED } from "../model/scalars.ts";
import type { Body, FileNode, Name, Node, Statement, TypeNode } from "../syntax/tree.ts";
import type { LoadedImport } from "./analyze.ts";
import { optionStatements, readOptions } from "./options.ts";

/** The types of a file, still without members, and the syntax to fill each in from. */
export interface Declared {
  readonly bodies: Map<Message | Enum, Body>;
  readonly aliases: Map<Alias, TypeNode>;
  readonly branchBodies: Map<Body, Message>;
}

export function declareSchema(tree: FileNode, loaded: LoadedImport[], reporter: Reporter): Schema {
  const syntax = single(tree, "syntax", reporter);
  if (syntax && (syntax.keyword.text !== "syntax" || syntax.value.text !== "proto2")) {
    const what = `${syntax.keyword.text} ${JSON.stringify(syntax.value.text ?? "")}`;
    reporter.report("unsupported", syntax.value, what, "An .adt file is proto2. Remove this line.");
  }
  const packageNode = single(tree, "package", reporter);
  const packageParts = packageNode?.name.text.split(".") ?? [];
  if (packageNode && (packageNode.name.text.length > 480 || packageParts.length > 100)) {
    reporter.report(
      "protobuf-limit",
      packageNode.name,
      "a package of 480 characters and 100 parts",
    );
    packageParts.length = 0;
  }
  return {
    source: reporter.source,
    doc: [...tree.doc, ...(syntax?.doc ?? []), ...(packageNode?.doc ?? [])],
    package: packageParts,
    packageSpan: packageNode?.name,
    protoPackage: packageParts,
    imports: distinctImports(loaded, reporter),
    protoImports: [],
    options: readOptions("file", optionStatements(tree), reporter),
    declarations: new Map(),
    protoNested: [],
    symbols: new Map(),
  };
}

function single<Kind extends "syntax" | "package">(
  tree: FileNode,
  kind: Kind,
  reporter: Reporter,
): Node<Kind> | undefined {
  const [first, ...others] = tree.statements.filter(
    (node): node is Node<Kind> => node.kind === kind,
  );
  for (const other of others) {
    reporter.report("duplicate-statement", other, kind, reporter.lineOf(first ?? other));
  }
  return first;
}

function distinctImports(loaded: LoadedImport[], reporter: Reporter): Import[] {
  const imports = new Map<Schema, Import>();
  for (const { node, schema } of loaded) {
    const { modifier, path } = node;
    if (modifier && modifier.text !== "public") {
      reporter.report(
        "unsupported",
        modifier,
        `import ${modifier.text}`,
        `Remove "${modifier.text}".`,
      );
    }
    if (schema === undefined) continue;
    const earlier = imports.get(schema);
    if (earlier)
      reporter.report("duplicate-import", path, path.text ?? "", reporter.lineOf(earlier.span));
    const isPublic = modifier?.text === "public" || earlier?.isPublic === true;
    imports.set(schema, { schema, isPublic, span: earlier?.span ?? path });
  }
  return [...imports.values()];
}

export function declareTypes(
  schema: Schema,
  statements: Statement[],
  reporter: Reporter,
): Declared {
  const declared: Declared = { bodies: new Map(), aliases: new Map(), branchBodies: new Map() };
  const branchBodies = new Set<Declaration>();

  function register(declaration: Declaration): void {
    const { parent, fullName } = declaration;
    // What lies inside a duplicate is no second error.
    if (
      parent &&
      schema.declarations.get(parent.fullName) !== parent &&
      schema.declarations.has(fullName)
    )
      return;
    const earlier = schema.declarations.get(fullName);
    if (earlier === undefined) schema.declarations.set(fullName, declaration);
    // Two branches of one name are reported as that.
    else if (!branchBodies.has(earlier) || !branchBodies.has(declaration)) {
      const where = `on line ${reporter.lineOf(earlier.span)}`;
      reporter.report("duplicate-name", declaration.span, declaration.name, where);
    }
  }

  function declareMessage(message: Message, body: Body): void {
    register(message);
    declared.bodies.set(message, body);
    for (const statement of body.statements) visit(statement, message);
  }

  function visit(node: Statement, parent: Message | undefined): void {
    if (node.kind === "message" || node.kind === "data") {
      const message = createMessage(identify(schema, parent, node.name, node.doc));
      if (node.kind === "data") message.union = createUnion(message);
      declareMessage(message, node.body);
    } else if (node.kind === "enum") {
      const declaration = createEnum(identify(schema, parent, node.name, node.doc), false);
      register(declaration);
      declared.bodies.set(declaration, node.body);
    } else if (node.kind === "alias") {
      const identity = identify(schema, parent, node.name, node.doc);
      const alias: Alias = { ...identity, kind: "alias", target: { type: UNRESOLVED } };
      register(alias);
      declared.aliases.set(alias, node.type);
    } else if (node.kind === "branch" && node.body && node.branches[0] && parent?.union) {
      const message = createMessage(identify(schema, parent, node.branches[0].name, node.doc));
      branchBodies.add(message);
      declared.branchBodies.set(node.body, message);
      declareMessage(message, node.body);
    }
  }

  for (const statement of statements) visit(statement, undefined);
  return declared;
}

type Identity = Omit<Alias, "kind" | "target">;

function identify(schema: Schema, parent: Message | undefined, name: Name, doc: Doc): Identity {
  const { text, start, end } = name;
  const fullName = [...(parent ? [parent.fullName] : schema.package), text].join(".");
  return {
    schema,
    parent,
    name: text,
    fullName,
    protoName: text,
    scriptName: "",
    doc,
    span: { start, end },
  };
}

function createMessage(identity: Identity): Message {
  return {
    ...identity,
    kind: "message",
    fields: [],
    oneofs: [],
    extensions: [],
    checks: [],
    reserved: [],
    reservedNames: new Map(),
    options: [],
    protoParent: identity.parent,
    protoNested: [],
    encodeName: "",
    decodeName: "",
  };
}

function createEnum(identity: Identity, isTags: boolean): Enum {
  return {
    ...identity,
    kind: "enum",
    isTags,
    values: [],
    reserved: [],
    reservedNames: new Map(),
    options: [],
    protoParent: identity.parent,
  };
}

/** What every `data D` opens with: `enum DType` and `required DType type = 1`. */
function createUnion(data: Message): Union {
  const { span } = data;
  const tags = createEnum(
    identify(data.schema, data, { ...span, text: `${data.name}Type` }, []),
    true,
  );
  const tagField: Union["tagField"] = {
    name: "type",
    protoName: "type",
    property: "type",
    label: "required",
    type: tags,
    number: 1,
    explicitNumber: undefined,
    options: [],
    doc: [],
    span,
  };
  data.fields.push(tagField);
  return { tags, tagField, branches: [] };
}

// Writes the tree as .adt. The compiler then adds the numbers, and the formatter the layout.

import type ts from "typescript";
import {
  type Branch,
  type Declaration,
  type Field,
  fullNameOf,
  type Item,
  type Reference,
  scopesOf,
  WELL_KNOWN_FILES,
} from "./tree.ts";

export interface Line {
  readonly text: string;
  /** The TypeScript node that the line was made from. */
  readonly at?: ts.Node;
}

export function printSchema(declarations: readonly Declaration[]): Line[] {
  const printer = new Printer();
  const body = declarations.flatMap((each) => [...printer.declaration(each), BLANK]);
  const imports = [...printer.imports].sort();
  return [
    ...imports.map((file) => ({ text: `import "google/protobuf/${file}.proto";` })),
    BLANK,
    ...body,
  ];
}

const BLANK: Line = { text: "" };

class Printer {
  readonly imports = new Set<string>();

  declaration(declaration: Declaration): Line[] {
    const { name, content, parameters, nested, doc, at } = declaration;
    if (content === undefined) return [];
    if (content.kind === "alias") {
      const allowed = content.allowed?.map((literal) => JSON.stringify(literal)).join(", ");
      const rule = allowed === undefined ? "" : ` check (this in [${allowed}])`;
      const target = this.#reference(content.target, declaration);
      return documented(declaration, `alias ${name} = ${target}${rule};`);
    }
    const options = doc.isDeprecated ? ["deprecated"] : [];
    let groups: Line[][];
    if (content.kind === "enum") {
      const numbers = content.values.flatMap(({ number }) => number ?? []);
      if (new Set(numbers).size < numbers.length) options.push("allow_alias");
      const values = content.values.flatMap((value) => {
        const number = value.number === undefined ? "" : ` = ${value.number}`;
        return documented(value, `${value.name}${number}${optionsOf(value)};`);
      });
      groups = [values];
    } else {
      const branches = content.kind === "data" ? content.branches : [];
      groups = [
        ...nested.map((inner) => this.declaration(inner)),
        content.fields.flatMap((field) => this.#field(field, declaration)),
        branches.flatMap((branch) => this.#branch(branch, declaration)),
      ];
    }
    const body = [options.map((option) => ({ text: `option ${option} = true;`, at })), ...groups]
      .filter((group) => group.length > 0)
      .flatMap((group, index) => (index > 0 ? [BLANK, ...group] : group));
    const generic = parameters.length > 0 ? `<${parameters.join(", ")}>` : "";
    return [
      ...documented(declaration, `${content.kind} ${name}${generic} {`),
      ...body,
      { text: "}", at },
    ];
  }

  #branch(branch: Branch, scope: Declaration): Line[] {
    const head = `branch ${branch.name}`;
    const payload = barePayloadOf(branch);
    if (payload) {
      const type = this.#labelled(payload, scope);
      return documented(branch, `${head} = ${type}${optionsOf(branch, payload.type)};`);
    }
    if (branch.fields.length === 0) return documented(branch, `${head}${optionsOf(branch)};`);
    return [
      ...documented(branch, `${head}${optionsOf(branch)} {`),
      ...branch.fields.flatMap((field) => this.#field(field, scope)),
      { text: "}", at: branch.at },
    ];
  }

  #field(field: Field, scope: Declaration): Line[] {
    const options = optionsOf(field, field.type, field.jsonName);
    return documented(field, `${this.#labelled(field, scope)} ${field.name}${options};`);
  }

  #labelled({ isOptional, type }: Field, scope: Declaration): string {
    return (isOptional ? "optional " : "") + this.#reference(type, scope);
  }

  #reference(type: Reference, scope: Declaration): string {
    switch (type.kind) {
      case "scalar":
      case "parameter":
        return type.name;
      case "well-known":
        this.imports.add(WELL_KNOWN_FILES[type.name]);
        return `${isHidden("google", scopesOf(scope)) ? "." : ""}google.protobuf.${type.name}`;
      case "list":
        return `repeated ${this.#reference(type.element, scope)}`;
      case "map":
        return `map<${this.#reference(type.key, scope)}, ${this.#reference(type.element, scope)}>`;
      case "declared": {
        const list = type.arguments?.map((each) => this.#reference(each, scope)).join(", ");
        return nameFrom(scope, type.declaration) + (list ? `<${list}>` : "");
      }
    }
  }
}

/** A branch that has only `value` is `branch B = T`, unless that would lose the field's comment. */
export function barePayloadOf({ fields: [only, second] }: Branch): Field | undefined {
  const isBare = only?.property === "value" && only.doc.lines.length === 0;
  return isBare && !only.doc.isDeprecated && second === undefined ? only : undefined;
}

/** The shortest name that leads from `scope` to `target`. */
function nameFrom(scope: Declaration, target: Declaration): string {
  const around = scopesOf(scope);
  const path = scopesOf(target);
  const common = around.findIndex((each) => path.includes(each) && each !== target);
  const inner = common < 0 ? around : around.slice(0, common);
  const relative = path.slice(
    0,
    common < 0 ? undefined : path.indexOf(around[common] as Declaration),
  );
  const names = relative.map(({ name }) => name).reverse();
  const [first = ""] = names;
  // A name with a small letter might be read as a scalar or a keyword.
  const isAmbiguous = isHidden(first, inner) || /^[a-z]/.test(first);
  return isAmbiguous ? `.${fullNameOf(target)}` : names.join(".");
}

function isHidden(name: string, scopes: Declaration[]): boolean {
  return scopes.some(({ taken }) => taken.has(name));
}

function optionsOf({ doc }: Item, type?: Reference, jsonName?: string): string {
  const options = [
    type?.jstype && `jstype = ${type.jstype}`,
    jsonName !== undefined && `json_name = ${JSON.stringify(jsonName)}`,
    doc.isDeprecated && "deprecated = true",
  ].filter(Boolean);
  return options.length > 0 ? ` [${options.join(", ")}]` : "";
}

function documented({ doc, at }: Item, text: string): Line[] {
  return [...doc.lines.map((line) => ({ text: `// ${line}`.trimEnd(), at })), { text, at }];
}

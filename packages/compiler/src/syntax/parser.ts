import type { Reporter } from "../diagnostics/diagnostic.ts";
import {
  type Container,
  classify,
  classifyProto,
  findMisspeltKeyword,
  startsWithVisibility,
} from "./classify.ts";
import {
  takeLeadingComments,
  takeSameLineComments,
  takeTrailingComments,
  toDoc,
} from "./comments.ts";
import { parseInteger, parseString } from "./literals.ts";
import {
  parseDottedName,
  parseLabel,
  parseNamedType,
  parseOption,
  parseOptionList,
  parseParameters,
  parseRange,
  parseType,
  parseTypeName,
} from "./phrases.ts";
import { parseRule } from "./rules.ts";
import { ABANDON, Tokens } from "./tokens.ts";
import type {
  BlockContent,
  BlockKind,
  Body,
  BranchContent,
  BranchHead,
  CheckContent,
  Comment,
  FieldContent,
  FileNode,
  IntegerLiteral,
  MethodType,
  RangesContent,
  RuleNode,
  Statement,
  StatementContent,
} from "./tree.ts";

const FORMS: Record<Statement["kind"], string> = {
  syntax: 'syntax = "proto2";',
  package: "package some.name;",
  import: 'import "./file.adt";',
  option: "option name = value;",
  alias: "alias Name = type;",
  message: "message Name { ... }",
  data: "data Name { branch ...; }",
  enum: "enum Name { VALUE; ... }",
  oneof: "oneof name { ... }",
  service: "service Name { ... }",
  extend: "extend Name { ... }",
  rpc: "rpc Name(Request) returns (Reply);",
  field: "type name; or, in full, repeated type name = 1 [option = value];",
  value: "NAME; or NAME = 1;",
  branch:
    "branch A, B; or branch A = type; or branch A { fields }, with numbers as [tag = 1, field = 2]",
  reserved: 'reserved 2, 5 to 9; or reserved "name";',
  reservedTags: "reserved tag 2, 5 to 9;",
  extensions: "extensions 100 to 199;",
  check: "check cpp { ... }",
  rule: 'check (low <= high) "message";',
};

const PROTO_FORMS: typeof FORMS = {
  ...FORMS,
  syntax: 'syntax = "proto3"; or edition = "2024";',
  import: 'import "path/file.proto";',
  enum: "enum Name { VALUE = 0; ... }",
  field: "type name = 1; or, in full, repeated type name = 1 [option = value];",
  value: "NAME = 1;",
};

/**
 * Parses an .adt or a .proto, whose grammar is nearly a subset of .adt's. Any text gives a tree.
 */
export function parse(reporter: Reporter): FileNode {
  return new Parser(reporter).file();
}

class Parser {
  readonly #tokens: Tokens;
  readonly #isProto: boolean;
  readonly #lostWords = new Set<string>();
  #nesting = 0;
  /** The comments of the statement being read. */
  #comments: Comment[] = [];

  constructor(reporter: Reporter) {
    this.#tokens = new Tokens(reporter);
    this.#isProto = reporter.source.isProto;
  }

  file(): FileNode {
    const first = this.#tokens.peek();
    const { statements } = this.#statements("file");
    const { comments } = this.#tokens;
    const firstToken = { start: first.start, end: first.end };
    return {
      statements,
      comments,
      firstToken,
      doc: toDoc(first.comments),
      lostWords: this.#lostWords,
    };
  }

  #statements(container: Container): { statements: Statement[]; damaged: boolean } {
    const tokens = this.#tokens;
    const statements: Statement[] = [];
    let damaged = false;
    while (tokens.peek().kind !== "end" && !(container !== "file" && tokens.at("}"))) {
      if (this.#acceptEmpty(container)) continue;
      const { start, text } = tokens.peek();
      try {
        statements.push(this.#statement(container));
      } catch (thrown) {
        if (thrown !== ABANDON) throw thrown;
        damaged = true;
        if (text === "}") tokens.take();
        else tokens.recover(start);
        const lost = tokens.reporter.source.text.slice(start, tokens.end);
        for (const [word] of lost.matchAll(/\w+/g)) this.#lostWords.add(word);
      }
    }
    return { statements, damaged };
  }

  #acceptEmpty(container: Container): boolean {
    const isRefused = this.#isProto && (container === "oneof" || container === "extend");
    return !isRefused && this.#tokens.accept(";");
  }

  #statement(container: Container): Statement {
    const tokens = this.#tokens;
    const first = tokens.peek();
    tokens.form = "";
    if (first.kind !== "identifier" && first.text !== ".") tokens.fail("a declaration");
    const leading = takeLeadingComments(first);
    this.#comments = leading;
    const kind = this.#classify(container);
    tokens.form = (this.#isProto ? PROTO_FORMS : FORMS)[kind];
    const content = this.#content(kind);
    if ("body" in content || kind === "check") this.#acceptEmpty(container);
    const doc = toDoc([...leading, ...takeTrailingComments(tokens.peek())]);
    return { ...content, doc, start: first.start, end: tokens.end };
  }

  #content(kind: Statement["kind"]): StatementContent {
    const tokens = this.#tokens;
    if (kind === "field") return this.#field();
    const visibility =
      startsWithVisibility(tokens) && kind !== "value" ? tokens.identifier("") : undefined;
    const keyword = tokens.identifier("a name");
    if (visibility && kind !== "message" && kind !== "enum") {
      const homes = "before message or enum";
      tokens.reporter.report("misplaced", visibility, visibility.text, `before ${kind}`, homes);
    }
    switch (kind) {
      case "syntax":
        tokens.expect("=");
        return this.#ended({ kind, keyword, value: parseString(tokens) });
      case "package":
        return this.#ended({ kind, name: parseDottedName(tokens, "the package's name") });
      case "import": {
        const modifier = /^(public|weak|option)$/.test(tokens.peek().text)
          ? tokens.identifier("")
          : undefined;
        return this.#ended({ kind, modifier, path: parseString(tokens) });
      }
      case "option":
        return this.#ended({ kind, option: parseOption(tokens) });
      case "alias": {
        const name = tokens.identifier("the alias's name");
        tokens.expect("=");
        const type = parseType(tokens);
        const rules: RuleNode[] = [];
        while (tokens.at("check") && tokens.at("(", 1))
          rules.push(parseRule(tokens, tokens.take().start));
        return this.#ended({ kind, name, type, rules });
      }
      case "rule":
        return this.#ended({ kind, rule: parseRule(tokens, keyword.start) });
      case "value":
        return this.#ended({
          kind,
          name: keyword,
          number: this.#number(),
          options: parseOptionList(tokens),
        });
      case "reserved":
      case "reservedTags":
      case "extensions":
        return this.#ended(this.#ranges(kind));
      case "branch":
        return this.#branch();
      case "check":
        return this.#check(keyword);
      case "rpc":
        return this.#method();
      default:
        if (keyword.text !== "open") return { ...this.#block(kind), visibility };
        tokens.take();
        return { ...this.#block(kind), open: keyword };
    }
  }

  #ended<Content extends StatementContent>(content: Content): Content {
    this.#tokens.endStatement(content.kind === "value");
    return content;
  }

  #number(): IntegerLiteral | undefined {
    const tokens = this.#tokens;
    if (this.#isProto && !tokens.at("=")) tokens.fail('"=" and a number');
    return tokens.accept("=") ? parseInteger(tokens) : undefined;
  }

  #block(kind: BlockKind): BlockContent {
    const tokens = this.#tokens;
    const name =
      kind === "extend" ? parseTypeName(tokens) : tokens.identifier(`a name for the ${kind}`);
    const parameters = kind === "message" || kind === "data" ? parseParameters(tokens) : undefined;
    return { kind, name, parameters, body: this.#body(kind) };
  }

  /** Continues as if a misspelt keyword were correct, so that one typo is one error. */
  #classify(container: Container): Statement["kind"] {
    const tokens = this.#tokens;
    const decide = this.#isProto ? classifyProto : classify;
    const kind = decide(tokens, container);
    const typo = kind === "field" ? findMisspeltKeyword(tokens, container) : undefined;
    if (typo === undefined) return kind;
    tokens.reporter.report("unknown-keyword", tokens.peek(), tokens.peek().text, typo.meant);
    if (typo.meant === undefined) throw ABANDON;
    tokens.correct(typo.meant);
    return decide(tokens, container);
  }

  #body(container: Container): Body {
    const tokens = this.#tokens;
    if (tokens.at("{")) tokens.checkNesting(this.#nesting);
    const open = tokens.expect("{");
    for (const comment of tokens.peek().startsLine ? takeSameLineComments(tokens.peek()) : [])
      this.#comments.push(comment);
    this.#nesting++;
    const { statements, damaged } = this.#statements(container);
    this.#nesting--;
    const closed = tokens.accept("}");
    // An unclosed comment, check or inner block swallows the braces after it too.
    if (!closed && tokens.reporter.lastCode !== "unterminated") {
      tokens.reporter.report("unterminated", open, "block", "}");
    }
    return { statements, damaged: damaged || !closed, start: open.start, end: tokens.end };
  }

  #field(): FieldContent {
    const tokens = this.#tokens;
    const label = parseLabel(tokens);
    const type = parseType(tokens);
    const name = tokens.identifier("the field's name");
    const field = {
      kind: "field",
      label,
      type,
      name,
      number: this.#number(),
      options: parseOptionList(tokens),
    } as const;
    const isGroup =
      type.kind === "named" && type.text === "group" && (this.#isProto || tokens.at("{"));
    return isGroup ? { ...field, body: this.#body("message") } : this.#ended(field);
  }

  #branch(): BranchContent {
    const tokens = this.#tokens;
    const kind = "branch";
    const name = tokens.identifier("the branch's name");
    if (tokens.accept("=")) {
      const label = parseLabel(tokens);
      const type = parseType(tokens);
      return this.#ended({
        kind,
        label,
        type,
        branches: [{ name, options: parseOptionList(tokens) }],
      });
    }
    const head = { name, options: parseOptionList(tokens) };
    return tokens.at("{")
      ? { kind, branches: [head], body: this.#body("message") }
      : this.#branchList(head);
  }

  /** A comment after the list is for all its branches, unless they have comments of their own. */
  #branchList(first: BranchHead): BranchContent {
    const tokens = this.#tokens;
    const branches: BranchHead[] = [];
    let head = first;
    let leading: Comment[] = [];
    while (tokens.accept(",")) {
      branches.push({ ...head, doc: toDoc([...leading, ...takeSameLineComments(tokens.peek())]) });
      leading = takeLeadingComments(tokens.peek());
      head = { name: tokens.identifier("the branch's name"), options: parseOptionList(tokens) };
    }
    tokens.endStatement(false);
    const isEachOwn = leading.length > 0 || branches.some(({ doc }) => doc?.length);
    branches.push({
      ...head,
      doc: toDoc([...leading, ...(isEachOwn ? takeSameLineComments(tokens.peek()) : [])]),
    });
    return { kind: "branch", branches };
  }

  #ranges(keyword: RangesContent["kind"]): RangesContent {
    const tokens = this.#tokens;
    const kind =
      keyword === "reserved" && !this.#isProto && tokens.accept("tag") ? "reservedTags" : keyword;
    tokens.form = FORMS[kind];
    const { ranges, names }: Pick<RangesContent, "ranges" | "names"> = { ranges: [], names: [] };
    do {
      // In a .proto, the first item decides whether all are names.
      const mayBeName = kind === "reserved" && !(this.#isProto && ranges.length > 0);
      const next = mayBeName ? tokens.peek().kind : undefined;
      if (next === "string") names.push(parseString(tokens));
      else if (this.#isProto && (next === "identifier" || names.length > 0))
        names.push({ kind: "identifier", ...tokens.identifier("a name") });
      else ranges.push(parseRange(tokens));
    } while (tokens.accept(","));
    return { kind, ranges, names, options: kind === "extensions" ? parseOptionList(tokens) : [] };
  }

  #check(keyword: CheckContent["keyword"]): CheckContent {
    const language = this.#tokens.at("{") ? undefined : this.#tokens.identifier("a language");
    return { kind: "check", keyword, language, code: this.#tokens.takeCpp() };
  }

  #method(): StatementContent {
    const tokens = this.#tokens;
    const name = tokens.identifier("the method's name");
    const input = this.#methodType();
    tokens.expect("returns");
    const method = { kind: "rpc", name, input, output: this.#methodType() } as const;
    return tokens.at("{") ? { ...method, body: this.#body("rpc") } : this.#ended(method);
  }

  #methodType(): MethodType {
    const tokens = this.#tokens;
    const { start } = tokens.expect("(");
    const stream = (this.#isProto || !tokens.at(")", 1)) && tokens.accept("stream");
    const name = parseNamedType(tokens);
    tokens.expect(")");
    return { start, stream, name };
  }
}

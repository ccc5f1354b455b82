import { identify } from "../model/create.ts";
import type { Method, Service } from "../model/model.ts";
import type { FileNode, Node } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { optionStatements } from "./options/sites.ts";

export function buildServices({ statements }: FileNode, context: Context): void {
  const { schema, sites } = context;
  for (const node of statements) {
    if (node.kind !== "service") continue;
    const identity = identify(schema, undefined, node.name, node.doc);
    const service: Service = { ...identity, methods: [], schemaName: "", options: [] };
    schema.services.push(service);
    const scope = schema.package.join(".");
    sites.push({ place: "service", nodes: optionStatements(node.body), scope, owner: service });
    for (const inner of node.body.statements)
      if (inner.kind === "rpc") addMethod(service, inner, context);
  }
}

function addMethod(service: Service, node: Node<"rpc">, { resolver, sites }: Context): void {
  const scope = service.fullName;
  const input = resolver.resolveMessage(node.input.name, scope);
  const output = resolver.resolveMessage(node.output.name, scope);
  if (input === undefined || output === undefined) return;
  const { name, doc, body } = node;
  const method: Method = {
    name: name.text,
    protoName: name.text,
    span: name,
    doc,
    input,
    output,
    streamsInput: node.input.stream,
    streamsOutput: node.output.stream,
    options: [],
    hasBody: body !== undefined,
    property: "",
  };
  service.methods.push(method);
  if (body) sites.push({ place: "rpc", nodes: optionStatements(body), scope, owner: method });
}

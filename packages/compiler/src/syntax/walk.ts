import type { Statement } from "./tree.ts";

/** The statements at any depth, each before those in its body. */
export function* statementsIn(statements: Statement[]): Generator<Statement> {
  for (const statement of statements) {
    yield statement;
    if ("body" in statement && statement.body) yield* statementsIn(statement.body.statements);
  }
}

// A generic type expands without end if one of its parameters comes back to it inside a larger
// argument, as in `message Deep<T> { optional Deep<Page<T>> next; }`. That shows in the declarations,
// so it is an error even where nothing uses them.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { groupBy } from "../../model/group-by.ts";
import type { Application, Message, Parameter, TypeUse } from "../../model/model.ts";
import { postOrder } from "../../model/post-order.ts";
import { genericAround, itemOf } from "../../model/queries.ts";

/** An edge of the parameter graph: the argument passed for `to` mentions the parameter `from`. */
interface Flow {
  readonly from: Parameter;
  readonly to: Parameter;
  /** The argument is larger than `from` alone, as `Page<T>` is. */
  readonly grows: boolean;
  readonly application: Application;
}

/**
 * Reports infinite expansion, and returns whether there is none. Imports are acyclic, so one file's
 * generic types are enough to check.
 */
export function checkFinite(generics: Message[], reporter: Reporter): boolean {
  const flows = generics.flatMap(flowsIn);
  const cycles = cyclesOf(flows);
  const endless = flows.filter(
    ({ from, to, grows }) => grows && cycles.get(from) === cycles.get(to),
  );
  for (const { generic, span } of new Set(endless.map(({ application }) => application)))
    reporter.report("endless-generic", span, generic.name);
  return endless.length === 0;
}

function flowsIn(message: Message): Flow[] {
  const { parameters = [], nested = [] } = message.generic ?? {};
  const flows: Flow[] = [];
  /** Returns the parameters that the type depends on. */
  const visit = ({ type, pending }: TypeUse): Set<Parameter> => {
    if (pending?.kind === "parameter") return new Set([pending]);
    // A type nested in the generic type is copied for each instance, so it depends on all the
    // parameters.
    if (pending === undefined)
      return new Set(
        (type.kind === "message" || type.kind === "enum") && genericAround(type) ? parameters : [],
      );
    const all = new Set<Parameter>();
    for (const [at, argument] of pending.arguments.entries()) {
      const to = pending.generic.generic?.parameters[at] as Parameter;
      for (const from of visit(argument)) {
        flows.push({ from, to, grows: argument.pending !== from, application: pending });
        all.add(from);
      }
    }
    return all;
  };
  for (const type of [message, ...nested])
    for (const field of type.kind === "message" ? type.fields : []) visit(itemOf(field));
  return flows;
}

/**
 * Finds the strongly connected components by Kosaraju's algorithm, and maps each parameter to its
 * component's representative.
 */
function cyclesOf(flows: Flow[]): Map<Parameter, Parameter> {
  const [outgoing, incoming] = [groupBy(flows, ({ from }) => from), groupBy(flows, ({ to }) => to)];
  const order = postOrder<Parameter | null>(null, (from) =>
    from ? (outgoing.get(from) ?? []).map(({ to }) => to) : [...outgoing.keys()],
  );
  const representatives = new Map<Parameter, Parameter>();
  for (const first of order.reverse()) {
    if (first === null || representatives.has(first)) continue;
    const sources = (to: Parameter): Parameter[] =>
      (incoming.get(to) ?? []).map(({ from }) => from).filter((each) => !representatives.has(each));
    for (const each of postOrder(first, sources)) representatives.set(each, first);
  }
  return representatives;
}

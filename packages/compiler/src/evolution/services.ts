import type { Method, Service } from "../model/model.ts";
import { protoNameOfService } from "../model/queries.ts";
import type { Comparison } from "./comparison.ts";
import { matchDeclared, stemOf } from "./match.ts";
import { type Place, placeOfRemoved } from "./places.ts";

export function compareServices(comparison: Comparison): void {
  const { before, after } = comparison;
  const named = matchDeclared(before.services, after.services, protoNameOfService);
  const stayed = matchDeclared(
    named.removed,
    named.added,
    (each) => `${stemOf(each)} ${each.name}`,
  );
  const moved = matchDeclared(
    stayed.removed.filter((each) => !before.isUnrelatedProto(each)),
    stayed.added.filter((each) => !after.isUnrelatedProto(each)),
    ({ name }) => name,
  );
  for (const [old, current] of [...named.kept, ...stayed.kept, ...moved.kept]) {
    if (before.isReached(old) || after.isReached(current)) compareService(old, current, comparison);
  }
  for (const service of moved.removed.filter((each) => before.isSelected(each))) {
    for (const method of service.methods) {
      const place = placeOfRemoved({ ...service, span: method.span }, service.fullName);
      comparison.report("rpc-removed", place, pathOf(service, method));
    }
  }
}

function compareService(before: Service, after: Service, comparison: Comparison): void {
  const [from, to] = [protoNameOfService(before), protoNameOfService(after)];
  if (from !== to && before.methods.length > 0)
    comparison.report("rpc-changed", after, `the path of ${after.name}`, `/${from}`, `/${to}`);
  const methods = new Map(after.methods.map((method) => [method.protoName, method]));
  for (const old of before.methods) {
    const current = methods.get(old.protoName);
    if (current === undefined) comparison.report("rpc-removed", after, pathOf(before, old));
    else compareMethod(old, current, { ...after, span: current.span }, comparison);
  }
}

function compareMethod(before: Method, after: Method, place: Place, comparison: Comparison): void {
  const sides = [
    ["request", "input", "streamsInput"],
    ["response", "output", "streamsOutput"],
  ] as const;
  for (const [what, side, streams] of sides) {
    const title = `the ${what} of ${after.name}`;
    const formOf = (method: Method): string => (method[streams] ? "a stream" : "one message");
    if (before[streams] !== after[streams])
      comparison.report("rpc-changed", place, title, formOf(before), formOf(after));
    const difference = comparison.compareReferencedTypes(before[side], after[side], place);
    if (difference === undefined) continue;
    const { reason, ...impact } = difference;
    const [from, to] = [before[side].fullName, after[side].fullName];
    comparison.report("type-changed", place, impact, title, from, to, reason);
  }
}

function pathOf(service: Service, method: Method): string {
  return `/${protoNameOfService(service)}/${method.protoName}`;
}

// Random schemas with generic types, as descriptions like those of random-schema.js, and the same
// schemas with each instance written out. Nothing here uses the compiler.

import { printAdt } from "./print-schema.js";
import { definer, fieldsWithin, KEYS, rootOf, SCALARS } from "./random-schema.js";

/**
 * `files` has the entry `name.adt`, and a library that it imports. `written` is a plain schema whose
 * `Root` is that of the entry, and `named` lists the entry's aliases of instances.
 */
export function randomGenerics(random, name) {
  const drawn = draw(random, name);
  // Now and then the instances multiply into thousands, which only takes time.
  return drawn.written.types.length > 40 ? randomGenerics(random, name) : drawn;
}

function draw(random, name) {
  const { pick, chance, times } = random;
  let serial = 0;
  const types = [];

  function declare(kind, prefix, more) {
    const own = `Type${serial++}`;
    const path = [...(more?.parent?.path ?? prefix), own];
    return { kind, name: own, path, isInLibrary: prefix.length > 0, ...more };
  }

  function declareGeneric(prefix) {
    const parameters = times(1, 3, (index) => ({
      kind: "parameter",
      path: ["TUV"[index]],
      isKey: index > 0 && chance(3),
    }));
    const parent = declare(pick(["message", "data"]), prefix, { parameters });
    const inner = times(0, 2, () => declare(pick(["enum", "message", "data"]), prefix, { parent }));
    return [...inner, parent];
  }

  for (const prefix of [["library"], []]) {
    types.push(
      ...times(1, 2, () => declare(pick(["enum", "message", "data", "alias"]), prefix)),
      ...times(1, 2, () => declareGeneric(prefix)).flat(),
      ...times(1, 2, () => declare("alias", prefix, { isInstance: true })),
      declare(pick(["message", "data"]), prefix),
    );
  }

  const genericOf = (type) => (type.parameters ? type : type.parent);
  const parametersOf = (owner) => genericOf(owner)?.parameters ?? [];
  const before = (owner) => types.slice(0, types.indexOf(owner));
  const keyFor = (owner) => pick([...parametersOf(owner).filter(({ isKey }) => isKey), pick(KEYS)]);
  const apply = (generic, owner, choose) => ({
    kind: "instance",
    generic,
    arguments: generic.parameters.map(({ isKey }) => (isKey ? keyFor(owner) : choose())),
  });

  /** An instance of an earlier generic type, if there is one. */
  function instanceFor(owner, depth) {
    const generics = before(owner).filter(({ parameters }) => parameters);
    return generics.length > 0 && apply(pick(generics), owner, () => earlierType(owner, depth + 1));
  }

  /** What must be present is made of earlier types, so that every type has a finite value. */
  function earlierType(owner, depth) {
    if (genericOf(owner) && chance(2)) return pick(parametersOf(owner));
    const instance = depth < 2 && chance(genericOf(owner) ? 3 : 2) && instanceFor(owner, depth);
    const named = before(owner).flatMap((type) => {
      if (type.parameters || (type.parent && type.parent !== genericOf(owner))) return [];
      const inner = types.filter(({ parent }) => type.isInstance && parent === type.target.generic);
      const through = (each) => ({
        kind: "inner",
        path: [...type.path, each.name],
        of: type,
        type: each,
      });
      return [type, ...inner.map(through)];
    });
    return instance || (named.length > 0 && !chance(3) ? pick(named) : pick(Object.keys(SCALARS)));
  }

  /** Parameters may change places on the way back to their own type, but must not grow. */
  function itemType(owner, mayRecur) {
    if (!mayRecur || !chance(5)) return earlierType(owner, 0);
    const generic = genericOf(owner);
    if (generic && !chance(3)) return apply(generic, owner, () => pick(generic.parameters));
    const other = pick(
      types.filter((type) => type.isInLibrary === owner.isInLibrary && !type.parent),
    );
    return other.parameters ? apply(other, {}, () => "string") : other;
  }

  const define = definer(random, itemType, () => serial++);
  for (const type of types) {
    if (type.kind !== "alias") define(type);
    else type.target = type.isInstance ? instanceFor(type, 0) : earlierType(type, 2);
    for (const field of fieldsWithin(type)) {
      // An alias stands at the top level, where the parameters are not known.
      if (genericOf(type)) field.alias = false;
      else if (field.key && chance(2)) field.mapAlias = `Table${serial++}`;
      if (field.key) field.key = keyFor(type);
    }
  }

  const root = rootOf(
    types.filter((type) => !genericOf(type) && (type.members || type.isInstance)),
  );
  const own = types.filter(({ isInLibrary }) => !isInLibrary);
  const library = `${name}-library.adt`;
  return {
    files: {
      [`${name}.adt`]: printAdt({
        packageName: name,
        imports: [`./${library}`],
        types: [...own, root],
      }),
      [library]: printAdt({
        packageName: `${name}.library`,
        types: types.filter(({ isInLibrary }) => isInLibrary),
      }),
    },
    written: writeOut(root, `${name}_written`),
    named: own.filter(({ isInstance }) => isInstance),
  };
}

/** Gives each instance, and each type inside one, a declaration of its own at the top level. */
function writeOut(root, packageName) {
  const copies = new Map();

  /** `bindings` has the written-out type of each parameter in scope. */
  function resolve(type, bindings) {
    if (!type.kind) return type;
    if (type.kind === "parameter") return bindings.get(type);
    if (type.kind === "alias") return resolve(type.target, new Map());
    if (type.kind === "instance") return copy(type.generic, bind(type, bindings));
    if (type.kind === "inner") return resolve(type.type, bind(type.of.target, new Map()));
    return copy(type, type.parent && type.members ? bindings : new Map());
  }

  const bind = ({ generic, arguments: types }, outer) =>
    new Map(generic.parameters.map((parameter, at) => [parameter, resolve(types[at], outer)]));

  function copy(type, bindings) {
    const key = [type, ...bindings.values()].map((each) => each.name ?? each).join();
    if (copies.has(key)) return copies.get(key);
    const name = type === root ? root.name : `Written${copies.size}`;
    const result = { ...type, name, path: [name], parent: undefined, parameters: undefined };
    copies.set(key, result);
    const field = (each) => ({
      ...each,
      type: resolve(each.type, bindings),
      key: each.key && resolve(each.key, bindings),
      alias: false,
      mapAlias: false,
    });
    const member = (each) => {
      if (each.oneof) return { ...each, fields: each.fields.map(field) };
      if (!each.branch) return field(each);
      if (!each.body) return { ...each, payload: each.payload && field(each.payload) };
      const body = {
        ...each.body,
        path: [name, each.branch],
        members: each.body.members.map(member),
      };
      return { ...each, body, payload: { ...each.payload, type: body } };
    };
    return Object.assign(result, { members: type.members?.map(member) });
  }

  return { packageName, root: copy(root, new Map()), types: [...copies.values()] };
}

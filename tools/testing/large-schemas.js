// Schemas of any size, for the tests of how work, stack and memory grow.

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");

/** Files that each use a message of those that `importsOf(index)` lists. */
export function importChain(length, importsOf) {
  const files = Array.from({ length }, (_, at) => {
    const others = importsOf(at).filter((other) => other >= 0 && other < length);
    const imports = others.map((other) => `import "./s${other}.adt";`).join("");
    const fields = others.map((other) => `optional M${other} m${other};`).join("");
    return [`s${at}.adt`, `${imports} message M${at} { ${fields} }`];
  });
  return Object.fromEntries(files);
}

const PAYLOADS = [";", " = int;", " = repeated string;", " { optional T t; }"];

export const manyBranches = (count) =>
  `data T { ${times(count, (at) => `branch B${at}${PAYLOADS[at % 4]}`)} }`;

export const manyFields = (count) =>
  `message T { ${times(count, (at) => `optional ${at % 2 ? "T" : "int"} f${at};`)} }`;

export const branchesBetweenFields = (count) =>
  `data T { ${times(count, (at) => `branch B${at} = int; optional int f${at};`)} }`;

/** An app whose dependency, and that one's own dependency, import the .adt files that they ship. */
export const WITH_DEPENDENCY = {
  "package.json": JSON.stringify({ type: "module", dependencies: { tokens: "1.0.0" } }),
  "node_modules/tokens/package.json": JSON.stringify({
    name: "tokens",
    version: "1.0.0",
    type: "module",
    main: "index.js",
    dependencies: { inner: "1.0.0" },
  }),
  "node_modules/tokens/index.js": `import { Token } from "./token.adt"; import { Inner } from "inner";
    export const describe = () => Token.encode({ id: 7 }).join(" ") + " " + Inner.typeName;`,
  "node_modules/tokens/token.adt": "message Token { int id; }",
  "node_modules/inner/package.json": JSON.stringify({
    name: "inner",
    version: "1.0.0",
    type: "module",
    main: "index.js",
    peerDependencies: { "@adtproto/runtime": "*" },
  }),
  "node_modules/inner/index.js": 'export { Inner } from "./inner.adt";',
  "node_modules/inner/inner.adt": "message Inner {}",
};

export const DEPENDENCY_OUTPUT = "8 7 Inner";

/** Its `render` gives the number of a field that is two imports deep, and `DEPENDENCY_OUTPUT`. */
export const APP = {
  ...WITH_DEPENDENCY,
  "entry.js": `import { describe } from "tokens"; import { Top } from "./top.adt";
    export const render = () => Top.encode({ leaf: { n: 1 } })[2] / 8 + " " + describe();`,
  "top.adt": 'import "./d/leaf.adt"; message Top { Leaf leaf; }',
  "d/leaf.adt": "message Leaf { int n; }",
};

// Generated declarations import the runtime, which brings these into the user's program.

declare module "*.adt?proto" {
  const text: string;
  export default text;
}

declare module "*.adt?cpp" {
  const text: string;
  export default text;
}

declare module "*.adt?h" {
  const text: string;
  export default text;
}

declare module "*.proto?proto" {
  const text: string;
  export default text;
}

declare module "*.proto?cpp" {
  const text: string;
  export default text;
}

declare module "*.proto?h" {
  const text: string;
  export default text;
}

declare module "*.ADT?proto" {
  const text: string;
  export default text;
}

declare module "*.ADT?cpp" {
  const text: string;
  export default text;
}

declare module "*.ADT?h" {
  const text: string;
  export default text;
}

import {
  createMutableRegistry,
  type DescExtension,
  type DescMessage,
  type Registry,
} from "@bufbuild/protobuf";
import { nestedTypes } from "@bufbuild/protobuf/reflect";
import { checkArgument, type ErrorClass } from "../arguments.ts";
import type { FileHandle } from "../handles.ts";
import { fileOf } from "./descriptors.ts";
import { checkDescribed } from "./handles.ts";

export interface TypeOptions {
  /**
   * More `TSchema`s and extensions, for what an `Any` holds or another file adds. Each brings all
   * of its file and that file's imports.
   */
  types?: readonly { readonly file: FileHandle }[] | undefined;
  /** Types that protobuf-es has described. They are looked at last. */
  registry?: Registry | undefined;
}

export function checkTypes<Options extends TypeOptions>(
  ErrorClass: ErrorClass,
  options: Options,
): Options {
  const { types = [], registry } = options;
  checkArgument(ErrorClass, "options.types", "an array", types, Array.isArray);
  for (const [at, type] of types.entries())
    checkDescribed(ErrorClass, `options.types[${at}]`, type);
  if (registry !== undefined && registry !== null) {
    const expected = "a registry of protobuf-es";
    checkArgument(ErrorClass, "options.registry", expected, registry, (given) => given.getMessage);
  }
  return options;
}

const registries = /* @__PURE__ */ new WeakMap<FileHandle, Registry>();

function registryOf(root: FileHandle): Registry {
  const known = registries.get(root);
  if (known) return known;
  const handles = new Set([root]);
  for (const { imports } of handles) for (const handle of imports) handles.add(handle);
  const registry = createMutableRegistry();
  // Of two types with one name, the one nearer to the root is added last, and stays.
  for (const handle of [...handles].reverse()) {
    for (const type of nestedTypes(fileOf(handle))) registry.add(type);
  }
  registries.set(root, registry);
  return registry;
}

export function isMessageSet(message: DescMessage): boolean {
  return message.proto.options?.messageSetWireFormat === true;
}

/** The types of one conversion. It asks cached registries in turn, so it costs nothing to make. */
export class Types {
  readonly #layers: Registry[];

  constructor(file: FileHandle, { types = [], registry }: TypeOptions) {
    const files = types.map((type) => type.file);
    this.#layers = [...[file, ...files].map(registryOf), ...(registry ? [registry] : [])];
  }

  getMessage(name: string): DescMessage | undefined {
    return this.#find((layer) => layer.getMessage(name));
  }

  getExtension(name: string): DescExtension | undefined {
    return (
      this.#find((layer) => layer.getExtension(name)) ??
      // protoc's text names an item after its type, if that type declares the extension.
      this.getMessage(name)?.nestedExtensions.find(
        ({ extendee, message }) => isMessageSet(extendee) && message?.typeName === name,
      )
    );
  }

  getExtensionFor(extendee: DescMessage, number: number): DescExtension | undefined {
    return this.#find((layer) => layer.getExtensionFor(extendee, number));
  }

  #find<Found>(lookUp: (layer: Registry) => Found | undefined): Found | undefined {
    for (const layer of this.#layers) {
      const found = lookUp(layer);
      if (found !== undefined) return found;
    }
    return undefined;
  }
}

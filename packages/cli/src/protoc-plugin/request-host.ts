import {
  builtInIds,
  type Diagnostic,
  type Host,
  type Resolution,
  Source,
  type Unreadable,
} from "@adtproto/compiler/internal";
import { asWarning, problem } from "@adtproto/project/internal";
import type { CodeGeneratorRequest, FileDescriptorProto } from "@bufbuild/protobuf/wkt";
import { Definitions } from "./source/definitions.ts";
import { type Restored, restoreSource } from "./source/restore.ts";

const DESCRIPTOR = "google/protobuf/descriptor.proto";

const OWN_COPY_HELP =
  "If your copy of a google/protobuf file differs from protoc's, name it among the files to generate.";

/** The compiler's view of a request. An id is a file's name there. */
export class RequestHost implements Host {
  readonly #files: Map<string, Restored>;

  constructor({ protoFile, sourceFileDescriptors, fileToGenerate }: CodeGeneratorRequest) {
    // Only the second list has the options of source retention, and some of those, such as
    // `features.enforce_naming_style`, decide whether a file is valid.
    const descriptors = new Map<string, FileDescriptorProto>(
      [...protoFile, ...sourceFileDescriptors].map((file) => [file.name, file]),
    );
    // Another version of descriptor.proto may have options that the compiler's copy would refuse.
    if (!fileToGenerate.includes(DESCRIPTOR)) descriptors.delete(DESCRIPTOR);
    const definitions = new Definitions([...descriptors.values()]);
    // The runtime has the modules of the well-known files, so the compiler's own copies serve.
    for (const name of builtInIds().map((id) => id.slice(id.indexOf(":") + 1)))
      if (!fileToGenerate.includes(name)) descriptors.delete(name);
    this.#files = new Map(
      [...descriptors].map(([name, file]) => [name, restoreSource(file, definitions)]),
    );
  }

  read(id: string): string | Unreadable {
    if (!/\.proto$/i.test(id)) return { cause: "its name does not end in .proto" };
    return this.#files.get(id)?.text ?? { cause: "the request has no descriptor for it" };
  }

  nameOf(id: string): string {
    return id;
  }

  resolve(specifier: string): Resolution {
    return { id: this.#files.has(specifier) ? specifier : undefined, consulted: [] };
  }

  /** Warns of each option that the file's embedded descriptor will lack. */
  warningsOf(id: string): Diagnostic[] {
    return (this.#files.get(id)?.undeclared ?? []).map((option) => {
      const message = `an option is left out, since neither adtproto nor an imported file declares it: ${option}`;
      return asWarning(problem("invalid-request", id, message));
    });
  }

  /** The same diagnostic at its place in the user's file, and without the restored text. */
  relocate({ source, span, related, ...rest }: Diagnostic): Diagnostic {
    const line = span && source.positionAt(span.start).line;
    const origin = line && this.#files.get(source.id)?.origins[line - 1];
    const place = origin ? `${source.name}:${origin.line}:${origin.column}` : source.name;
    // The span of an unknown type is its name, which is fully qualified in the restored text.
    const isUnknownGoogleType =
      rest.code === "unknown-type" &&
      span &&
      source.text.startsWith(".google.protobuf.", span.start);
    const help = isUnknownGoogleType ? OWN_COPY_HELP : rest.help;
    return { ...rest, help, source: new Source(place, source.name, ""), span: undefined };
  }
}

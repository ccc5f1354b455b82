// What a descriptor's `source_code_info` says of its declarations: their places and comments.

import type { Position } from "@adtproto/compiler/internal";
import type { FileDescriptorProto, SourceCodeInfo_Location } from "@bufbuild/protobuf/wkt";

/** The field numbers and indexes that lead from a file's descriptor to one of its parts. */
export type Path = readonly number[];

export interface Location {
  readonly start: Position;
  /** The lines of its comments, without their markers. */
  readonly leading: readonly string[];
  readonly trailing: readonly string[];
  /** How many lines its leading and detached comments take, with the blank ones between. */
  readonly linesAbove: number;
}

export class Locations {
  readonly #byPath = new Map<string, SourceCodeInfo_Location>();

  constructor(file: FileDescriptorProto) {
    for (const location of file.sourceCodeInfo?.location ?? [])
      this.#byPath.set(location.path.join(), location);
  }

  at(path: Path): Location | undefined {
    const location = this.#byPath.get(path.join());
    if (location === undefined) return undefined;
    const [line = 0, column = 0] = location.span;
    const leading = linesOf(location.leadingComments);
    const detached = location.leadingDetachedComments.flatMap((text) => [...linesOf(text), ""]);
    return {
      start: { line: line + 1, column: column + 1 },
      leading,
      trailing: linesOf(location.trailingComments),
      linesAbove: detached.length + leading.length,
    };
  }
}

/** protoc leaves the third character of `///` and `/**` in the text, and the space after a marker. */
function linesOf(comment: string): string[] {
  if (comment === "") return [];
  const lines = comment.split(/\r\n?|\n/);
  // A line comment always ends in a line break.
  const isBlock = !comment.endsWith("\n") || /^\*\s/.test(comment);
  if (!isBlock) return lines.slice(0, -1).map((line) => line.replace(/^\/? ?/, ""));
  return lines.map((line, index) => line.replace(index === 0 ? /^\s*(\*( |$))?/ : /^ /, ""));
}

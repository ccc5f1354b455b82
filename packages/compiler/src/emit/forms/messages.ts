// The forms of messages, both plain and under `wellKnown: "native"`.

import { memoize } from "../../model/memoize.ts";
import type { Message } from "../../model/model.ts";
import { WireType } from "../../model/scalars.ts";
import type { Linker } from "../linker.ts";
import type { NativeKind } from "../value-options.ts";
import { DELIMITED, type ValueForm } from "./value-form.ts";

/** How a message's content is read and written, whether a length or a group's tags enclose it. */
export interface Content extends Pick<ValueForm, "toJson" | "fromJson"> {
  table(linker: Linker): string;
  /** `place` is the arguments `bytes, position, end, depth`. */
  parse(place: string, linker: Linker): string;
  /** A function `(position, tag, value, depth)`. */
  writer(linker: Linker): string;
  readonly isConverted?: boolean;
}

export const contentOf: (type: Message) => Content = memoize((type: Message) => ({
  table: (linker) => linker.refer(type, "$table"),
  parse: (place, linker) => `${linker.refer(type, "$parse")}(${place})`,
  writer: (linker) => linker.refer(type, "$serialize"),
  toJson: (value, linker) => `${linker.refer(type, "$toJson")}(${value}, depth, pass)`,
  fromJson: (json, linker) => `${linker.refer(type, "$fromJson")}(${json}, depth, pass)`,
}));

const JSON_DATA = { jsonValue: "jsonData", jsonList: "jsonDataList", jsonObject: "jsonDataObject" };

/** `bare` is the form of a wrapper's one field. */
export function nativeContentOf(type: Message, kind: NativeKind, bare?: ValueForm): Content {
  const { parse, writer, toJson, fromJson } = contentOf(type);
  const table = (linker: Linker): string =>
    bare ? `$.wrapper(${bare.table(linker)})` : `$.${kind}`;
  const native = { table, isConverted: true };
  if (kind === "date") {
    return {
      ...native,
      parse: (place, linker) => `$.getDate(${parse(place, linker)})`,
      writer: () => "$.putDate",
      toJson: (value) => `$.timestampForm.print($.fieldsOfDate(${value}, depth))`,
      fromJson: (json, linker) => `$.getDate(${fromJson(json, linker)})`,
    };
  }
  if (kind === "wrapper" || kind === "fieldMask") {
    const property = type.fields[0]?.property;
    return {
      ...native,
      parse: (place, linker) => `${parse(place, linker)}.${property}`,
      writer: (linker) =>
        `((position, tag, ${property}, depth) => ${writer(linker)}(position, tag, { ${property} }, depth))`,
      toJson: (value, linker) => toJson(`{ ${property}: ${value} }`, linker),
      fromJson: (json, linker) => `${fromJson(json, linker)}.${property}`,
    };
  }
  // Free-form JSON has no shape that generated code could make use of.
  const copy = (input: string): string => `$.${JSON_DATA[kind]}(${input}, depth, pass)`;
  return {
    ...native,
    toJson: copy,
    fromJson: copy,
    parse: (place) => `$.getInterpreted($.${kind}, ${place})`,
    writer: () => `((...place) => $.putInterpreted(...place, $.${kind}))`,
  };
}

export const messageForm: (content: Content) => ValueForm = memoize(
  ({ table, parse, writer, toJson, fromJson, isConverted = false }: Content) => ({
    wireType: WireType.lengthDelimited,
    isMessage: true,
    isConverted,
    table,
    zero: (linker) => parse("bytes, 0, 0, depth", linker),
    read: (linker) => parse(`${DELIMITED}, depth`, linker),
    toJson,
    fromJson,
    writer,
    write: (tag, value, linker) => `${writer(linker)}(position, ${tag}, ${value}, depth)`,
  }),
);

export function groupForm(content: Content): ValueForm {
  const place =
    "bytes, position, $.groupEnd(bytes, position, tag, depth), (position = $.cursor.position, depth)";
  return {
    ...messageForm(content),
    wireType: WireType.startGroup,
    table: (linker) => `$.group(${content.table(linker)})`,
    read: (linker) => content.parse(place, linker),
    write: (tag, value, linker) =>
      `$.putGroup(position, ${tag}, ${value}, depth, ${content.writer(linker)})`,
  };
}

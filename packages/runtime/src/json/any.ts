import { reject } from "../decode/reader.ts";
import { refuse } from "../tables/converted.ts";
import type { Properties } from "../tables/value-type.ts";
import { isRecord } from "../values.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import type { Form, JsonInfo, NamedJsonInfo, Pass } from "./info.ts";
import { refuseKey } from "./objects.ts";
import { bytesOfJson, jsonOfBytes, nested } from "./transcode.ts";

/** Each `Any` copies the bytes of all those within it, so this keeps the time linear. */
const MAX_NESTED = 100;

function lookUp(typeName: string, { resolver, root, options }: Pass): JsonInfo | undefined {
  if (resolver) return resolver.message(typeName);
  const types = [root, ...((options.types ?? []) as readonly NamedJsonInfo[])];
  return types.find((each) => each.typeName === typeName && !("extendee" in each))?.$json;
}

/** Finds the type that `url` names, and has `convert` go through its content. */
function withContent<Result>(
  url: string,
  pass: Pass,
  convert: (name: string, info: JsonInfo) => Result,
): Result {
  const typeName = url.slice(url.lastIndexOf("/") + 1);
  const info = lookUp(typeName, pass);
  if (info === undefined)
    reject({
      code: "invalid-value",
      reason: `${JSON.stringify(url.slice(0, 999))} is not in the type registry; give its type in \`types\``,
    });
  if (pass.anys >= MAX_NESTED)
    reject({ code: "too-deep", reason: `an Any is nested deeper than ${MAX_NESTED}` });
  pass.anys++;
  try {
    return nested(() => convert(typeName, info));
  } finally {
    pass.anys--;
  }
}

export const anyForm: Form = {
  print({ typeUrl = "", value = "" }, depth, pass) {
    if (!typeUrl && !value) return {};
    return withContent(typeUrl as string, pass, (name, info) => {
      const bytes = fromBase64(value as string) as Uint8Array;
      const json = jsonOfBytes(name, info, bytes, depth, pass);
      return { ...(info.form ? { value: json } : (json as Properties)), "@type": typeUrl };
    });
  },
  parse(json, depth, pass) {
    if (!isRecord(json)) refuse("an object", json);
    const { "@type": typeUrl, ...content } = json as Properties;
    const keys = Object.keys(content);
    if (typeUrl === undefined && keys.length === 0) return {};
    if (typeof typeUrl !== "string") refuse('a type\'s URL in "@type"', typeUrl);
    return withContent(typeUrl, pass, (name, info) => {
      const isWrapped = info.form && "value" in content;
      const stray = isWrapped ? keys.find((key) => key !== "value") : undefined;
      if (stray !== undefined && !pass.options.ignoreUnknownFields) refuseKey(stray);
      const bytes = bytesOfJson(name, info, isWrapped ? content.value : content, depth, pass);
      return { typeUrl, value: toBase64(bytes) };
    });
  },
};

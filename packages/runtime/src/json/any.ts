import { reject } from "../decode/reader.ts";
import { refuse } from "../tables/converted.ts";
import type { Properties } from "../tables/value-type.ts";
import { isRecord } from "../values.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import type { Form, JsonCall, JsonInfo, NamedJsonInfo } from "./info.ts";
import { refuseKey } from "./objects.ts";
import { bytesOfJson, convertEmbedded, jsonOfBytes } from "./transcode.ts";

/** Each `Any` copies the bytes of all those within it, so this keeps the time linear. */
const MAX_NESTED = 100;

function lookUp(typeName: string, { resolver, root, options }: JsonCall): JsonInfo | undefined {
  if (resolver) return resolver.message(typeName);
  const types = [root, ...((options.types ?? []) as readonly NamedJsonInfo[])];
  return types.find((each) => each.typeName === typeName && !("extendee" in each))?.$json;
}

/** Finds the type that `url` names, and calls `convert` with it. */
function withContent<Result>(
  url: string,
  call: JsonCall,
  convert: (name: string, info: JsonInfo) => Result,
): Result {
  const typeName = url.slice(url.lastIndexOf("/") + 1);
  const info = lookUp(typeName, call);
  if (info === undefined)
    reject({
      code: "invalid-value",
      reason: `${JSON.stringify(url.slice(0, 999))} is not in the type registry; give its type in \`types\``,
    });
  if (call.anys >= MAX_NESTED)
    reject({ code: "too-deep", reason: `an Any is nested deeper than ${MAX_NESTED}` });
  call.anys++;
  try {
    return convertEmbedded(() => convert(typeName, info));
  } finally {
    call.anys--;
  }
}

export const anyForm: Form = {
  print({ typeUrl = "", value = "" }, depth, call) {
    if (!typeUrl && !value) return {};
    return withContent(typeUrl as string, call, (name, info) => {
      const bytes = fromBase64(value as string) as Uint8Array;
      const json = jsonOfBytes(name, info, bytes, depth, call);
      return { ...(info.form ? { value: json } : (json as Properties)), "@type": typeUrl };
    });
  },
  parse(json, depth, call) {
    if (!isRecord(json)) refuse("an object", json);
    const { "@type": typeUrl, ...content } = json as Properties;
    const keys = Object.keys(content);
    if (typeUrl === undefined && keys.length === 0) return {};
    if (typeof typeUrl !== "string") refuse('a type\'s URL in "@type"', typeUrl);
    return withContent(typeUrl, call, (name, info) => {
      const isWrapped = info.form && "value" in content;
      const extraKey = isWrapped ? keys.find((key) => key !== "value") : undefined;
      if (extraKey !== undefined && !call.options.ignoreUnknownFields) refuseKey(extraKey);
      const bytes = bytesOfJson(name, info, isWrapped ? content.value : content, depth, call);
      return { typeUrl, value: toBase64(bytes) };
    });
  },
};

/**
 * A descriptor set has no room for the generated line. It counts as generated if it is a list of
 * files that ends with the schema whose base name is given.
 */
export function isDescriptorSetOf(baseName: string, bytes: Uint8Array): boolean {
  let last: Uint8Array | undefined;
  for (let rest = bytes; rest.length > 0; ) {
    const field = takeFirstField(rest);
    if (field === undefined) return false;
    [last, rest] = field;
  }
  const name = `/${new TextDecoder().decode(last && takeFirstField(last)?.[0])}`;
  return name.endsWith(`/${baseName}`) || name.endsWith(`/${baseName}.proto`);
}

/** The content of a length-delimited field 1, and what follows it. */
function takeFirstField(bytes: Uint8Array): [Uint8Array, Uint8Array] | undefined {
  let length = 0;
  for (let at = 1; bytes[0] === 0x0a && at <= 5 && at < bytes.length; at++) {
    const byte = bytes[at] as number;
    length += (byte & 0x7f) * 0x80 ** (at - 1);
    if (byte > 0x7f) continue;
    const end = at + 1 + length;
    return end > bytes.length ? undefined : [bytes.subarray(at + 1, end), bytes.subarray(end)];
  }
  return undefined;
}

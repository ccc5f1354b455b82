// How one name is derived from another.

/** `OrderBy` is `order_by`, and `HTTPError` is `h_t_t_p_error`, as in RethinkDB's adtproto. */
export function payloadName(branch: string): string {
  return branch.replace(/(?!^)[A-Z]/g, "_$&").toLowerCase();
}

/** protobuf's own rule: `foo_bar` is `fooBar`. */
export function jsonName(field: string): string {
  // This runs about a dozen times for each field, and a loop is several times as fast as `replace`.
  let name = "";
  let start = 0;
  for (let gap = field.indexOf("_"); gap >= 0; gap = field.indexOf("_", start)) {
    name += field.slice(start, gap);
    while (field[gap] === "_") gap++;
    name += field.charAt(gap).toUpperCase();
    start = gap + 1;
  }
  return name + field.slice(start);
}

/** The JSON name with a small first letter, unless that is no identifier, as for `_1`. */
export function lowerCamelCase(field: string): string {
  const name = jsonName(field);
  return /^[A-Za-z]/.test(name) ? name.charAt(0).toLowerCase() + name.slice(1) : field;
}

/** `COLOR_DARK_RED` in the enum `Color` is `DarkRed`, as some languages would call it. */
export function bareValueName(enumName: string, value: string): string {
  const prefix = enumName.replaceAll("_", "").toLowerCase();
  const name = value.toLowerCase();
  let at = 0;
  let matched = 0;
  while (at < name.length && (name[at] === "_" || name[at] === prefix[matched])) {
    if (name[at++] !== "_") matched++;
  }
  return jsonName(`_${(matched === prefix.length && name.slice(at)) || name}`);
}

/** The name of the entry message that protoc synthesizes for a map field. */
export function mapEntryName(field: string): string {
  return `${jsonName(`_${field}`)}Entry`;
}

// The reverse of analyze/unions.ts: which messages are a lowered `data`, and with what branches.

import { isGenerated } from "../emit/header.ts";
import type { Enum, EnumValue, Field, Message } from "../model/model.ts";

export interface FoundUnion {
  readonly isOpen: boolean;
  readonly tags: Enum;
  readonly tagField: Field;
  /** The branches, in the source order of their tags. */
  readonly branches: readonly FoundBranch[];
}

export interface FoundBranch {
  readonly name: string;
  readonly tag: EnumValue;
  readonly payload: Field | undefined;
}

/**
 * Undefined unless a `data` would have the message's names, numbers and encoding. With
 * `undoesRenames`, a suffix such as that of `EOF_1` is taken to come from lowering.
 */
export function recognizeUnion(message: Message, undoesRenames: boolean): FoundUnion | undefined {
  const tagField = message.fields.find(({ number }) => number === 1);
  const tags = tagField?.type;
  if (tagField === undefined || tags?.kind !== "enum") return undefined;
  if (tags.parent !== message || !isTagField(tagField) || !isTagEnum(tags)) return undefined;

  const plain = (name: string): string => (undoesRenames ? name.replace(/_[1-9]\d*$/, "") : name);
  const candidates = new Map<string, Field[]>();
  for (const field of message.fields) {
    if (field === tagField || field.oneof || !/^(optional|repeated)$/.test(field.label)) continue;
    const key = lettersOf(plain(field.name));
    candidates.set(key, [...(candidates.get(key) ?? []), field]);
  }
  const branches = tags.values.map((tag): FoundBranch => {
    const tagName = plain(tag.name);
    const fields = candidates.get(lettersOf(tagName)) ?? [];
    for (const payload of fields) {
      const name = branchName(tagName, plain(payload.name));
      if (name === undefined) continue;
      fields.splice(fields.indexOf(payload), 1);
      return { name, tag, payload };
    }
    const name = tagName.replace(/(?<=[A-Z\d])[A-Z]/g, (letter) => letter.toLowerCase());
    return { name, tag, payload: undefined };
  });

  // A branch with a payload gives its options to the payload, and has none for its tag.
  if (branches.some(({ tag, payload }) => payload && tag.options.length > 0)) return undefined;
  // Many plain messages have an optional `type` beside unrelated fields, so an open `data` needs
  // more evidence.
  const isOpen = tagField.label === "optional";
  const isLikely =
    !isOpen ||
    message.fields.length === 1 ||
    branches.some(({ payload }) => payload) ||
    isGenerated(message.schema.source.text);
  return isLikely ? { isOpen, tags, tagField, branches } : undefined;
}

/** A field without presence would leave the tag 0 off the wire, and a `data` always writes its tag. */
function isTagField(field: Field): boolean {
  return (
    field.name === "type" &&
    /^(required|optional)$/.test(field.label) &&
    !field.oneof &&
    !field.jsonName &&
    field.default === undefined &&
    hasOnlyFeatures(field)
  );
}

function isTagEnum(tags: Enum): boolean {
  return (
    tags.name === `${tags.parent?.name}Type` &&
    !tags.isOpen &&
    tags.reservedNames.size === 0 &&
    hasOnlyFeatures(tags) &&
    tags.values.every(({ name }) => name === name.toUpperCase())
  );
}

function hasOnlyFeatures({ options }: Field | Enum): boolean {
  return options.every(({ field }) => field.name === "features" && !field.extension);
}

function lettersOf(name: string): string {
  return name.replaceAll("_", "").toUpperCase();
}

/**
 * The name that lowers to both: `OrderBy`, for `ORDERBY` and `order_by`. An underscore that only the
 * field has marks a capital.
 */
function branchName(tag: string, field: string): string | undefined {
  let name = "";
  let at = 0;
  for (const character of tag) {
    const isMarked = name !== "" && /[A-Z]/.test(character) && field[at] === "_";
    if (isMarked) at++;
    if (field[at++] !== character.toLowerCase()) return undefined;
    name += isMarked || name === "" ? character : character.toLowerCase();
  }
  return at === field.length ? name : undefined;
}

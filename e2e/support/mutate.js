// Damages encoded messages in the ways that matter to a checker, at any depth.

import { fieldsOf } from "./random-schema.js";

export function varint(value) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

/** A record has `bytes`, or if it is a message `children`. */
function parse(bytes, fields) {
  const records = [];
  let at = 0;
  const readVarint = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
  };
  while (at < bytes.length) {
    const tag = readVarint();
    const record = { number: Math.floor(tag / 8), wireType: tag % 8 };
    const length = record.wireType === 2 ? readVarint() : { 1: 8, 5: 4 }[record.wireType];
    const start = at;
    if (length === undefined) readVarint();
    else at += length;
    record.bytes = [...bytes.slice(start, at)];
    const field = fields.find(({ number }) => number === record.number);
    const inner = field?.key
      ? [
          { number: 1, type: field.key },
          { number: 2, type: field.type },
        ]
      : field?.type.members && fieldsOf(field.type);
    if (inner) Object.assign(record, { children: parse(record.bytes, inner), fields: inner });
    records.push(record);
  }
  return records;
}

function serialize(records) {
  return records.flatMap(({ number, wireType, bytes, children }) => {
    const content = children ? serialize(children) : bytes;
    return [
      ...varint(number * 8 + wireType),
      ...(wireType === 2 ? varint(content.length) : []),
      ...content,
    ];
  });
}

function messagesIn(message) {
  return [message, ...message.children.filter(({ children }) => children).flatMap(messagesIn)];
}

/** Each changes one message. `at` is one of its records. */
const MUTATIONS = {
  drop: ({ children }, at) => children.splice(at, 1),
  repeat: ({ children }, at) => children.push(children[at]),
  reverse: ({ children }) => children.reverse(),
  split({ children }, at, random) {
    const record = children[at];
    if (record.children)
      children.push({
        ...record,
        children: record.children.splice(random.int(0, record.children.length)),
      });
  },
  precedeWithEmpty: ({ children }, at) =>
    children.unshift({ number: children[at].number, wireType: 2, bytes: [] }),
  changeNumber({ children }, at, random) {
    if (children[at].wireType === 0) children[at].bytes = varint(random.int(-1, 6));
  },
  changeWireType: ({ children }, at) =>
    children.splice(at, 1, { number: children[at].number, wireType: 5, bytes: [1, 2, 3, 4] }),
  breakText({ children }, at, random) {
    const text = random.pick([
      [0xff],
      [0xc0, 0x80],
      [0xed, 0xa0, 0x80],
      [0xf4, 0x90, 0x80, 0x80],
      [0xe2, 0x82],
      [0xf4, 0x8f, 0xbf, 0xbf],
    ]);
    if (children[at].wireType === 2) children[at].bytes.push(...text);
  },
  // In a data, this is mostly the payload of another branch.
  addField({ children, fields }, _at, random) {
    const number = fields.length > 0 ? random.pick(fields).number : 1;
    const [wireType, bytes] = random.pick([
      [0, [0]],
      [0, [99]],
      [2, []],
      [2, [0]],
      [1, Array(8).fill(0)],
      [5, Array(4).fill(0)],
    ]);
    children.splice(random.int(0, children.length), 0, { number, wireType, bytes });
  },
  truncate({ children }, at) {
    const record = children[at];
    if (record.wireType === 2)
      Object.assign(record, { children: undefined, bytes: record.bytes.slice(0, -1) });
  },
};

export function mutate(random, type, bytes) {
  const fields = fieldsOf(type);
  const root = { children: parse(bytes, fields), fields };
  const message = random.pick(messagesIn(root));
  const kind =
    message.children.length > 0
      ? random.pick([...Object.keys(MUTATIONS), "addField", "drop"])
      : "addField";
  MUTATIONS[kind](message, random.int(0, Math.max(0, message.children.length - 1)), random);
  return Uint8Array.from(serialize(root.children));
}

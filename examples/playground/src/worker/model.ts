// The parts of the compiler's model that its entries reach but do not name.

import type { Message } from "@adtproto/compiler/internal";

export type Field = Message["fields"][number];
export type FieldType = Field["type"];
export type Enum = Extract<FieldType, { kind: "enum" }>;
export type Scalar = Extract<FieldType, { kind: "scalar" }>;

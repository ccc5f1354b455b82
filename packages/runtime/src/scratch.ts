// Eight bytes in the wire's order, through which the interpreter converts floats and bigints.

const buffer = /* @__PURE__ */ new ArrayBuffer(8);

export const scratchBytes: Uint8Array = /* @__PURE__ */ new Uint8Array(buffer);
export const scratch: DataView = /* @__PURE__ */ new DataView(buffer);

import { Shape } from "./shape.adt";

export const circleBytes = (): string =>
  Shape.encode({ type: "Round", value: { radius: 3 } }).join(" ");

// @ts-expect-error A radius is a number.
export const wrong: Shape = { type: "Round", value: { radius: "3" } };

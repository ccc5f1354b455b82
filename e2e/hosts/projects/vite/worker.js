import { Shape } from "./src/shape.adt";

postMessage(Shape.typeName);

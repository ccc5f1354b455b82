import { Shape } from "./drawing.adt";

function toSvg(shape: Shape): string {
  const fill = `fill="${shape.fill}"`;
  switch (shape.type) {
    case "Circle":
      return `<circle cx="${shape.centre.x}" cy="${shape.centre.y}" r="${shape.radius}" ${fill}/>`;
    case "Polygon":
      return `<polygon points="${shape.value.map(({ x, y }) => `${x},${y}`).join(" ")}" ${fill}/>`;
    case "Group":
      return `<g ${fill}>${shape.value.map(toSvg).join("")}</g>`;
  }
}

const sun = Shape.create({ type: "Circle", centre: { x: 70, y: 20 }, radius: 10, fill: "gold" });
const peak = [
  { x: 0, y: 80 },
  { x: 40, y: 10 },
  { x: 80, y: 80 },
];
const saved = Shape.encode(
  Shape.create({ type: "Group", value: [sun, Shape.create({ type: "Polygon", value: peak })] }),
);

const svg = toSvg(Shape.decode(saved));
console.log(`A drawing of ${saved.length} bytes is ${svg.length} characters of SVG.`);

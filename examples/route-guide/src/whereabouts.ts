import type { Whereabouts } from "./route_guide.adt";

export function inWords(whereabouts: Whereabouts): string {
  switch (whereabouts.type) {
    case "At":
      return `at ${whereabouts.name}`;
    case "Near":
      return `${whereabouts.metres} m from ${whereabouts.name}`;
    case "Lost":
      return "out of sight of every landmark";
  }
}

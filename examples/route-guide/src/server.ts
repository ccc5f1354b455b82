import { createServer, type ServiceImplementation } from "nice-grpc";
import { contains, keyOf, metresBetween, type Position, positionOf } from "./geometry";
import { LANDMARKS, type Landmark } from "./island";
import { type Point, RouteGuide, type RouteNote } from "./route_guide.adt";

/** Awaited before each feature of a list. */
export type Pace = () => Promise<void>;

export interface RunningServer {
  readonly address: string;
  stop(): Promise<void>;
}

const SIGHT_IN_METRES = 800;

function landmarkAt(point: Point): Landmark | undefined {
  return LANDMARKS.find(({ location }) => keyOf(location) === keyOf(point));
}

function createGuide(pace: Pace | undefined): ServiceImplementation<RouteGuide> {
  const notesByPlace = new Map<string, readonly RouteNote[]>();
  return {
    async getFeature(point) {
      return landmarkAt(point) ?? { location: point };
    },

    async *listFeatures(rectangle) {
      for (const landmark of LANDMARKS.filter(({ location }) => contains(rectangle, location))) {
        await pace?.();
        yield landmark;
      }
    },

    async recordRoute(points) {
      const started = performance.now();
      let pointCount = 0;
      let featureCount = 0;
      let metres = 0;
      let previous: Position | undefined;
      for await (const point of points) {
        const position = positionOf(point);
        pointCount++;
        if (landmarkAt(point)) featureCount++;
        if (previous) metres += metresBetween(previous, position);
        previous = position;
      }
      const elapsedTime = Math.floor((performance.now() - started) / 1000);
      // A walk can be longer than the field's 32 bits.
      const distance = Math.min(Math.round(metres), 2 ** 31 - 1);
      return { pointCount, featureCount, distance, elapsedTime };
    },

    async *routeChat(notes) {
      for await (const note of notes) {
        const place = keyOf(note.location);
        const earlier = notesByPlace.get(place) ?? [];
        notesByPlace.set(place, [...earlier, note]);
        yield* earlier;
      }
    },

    async locate(point) {
      const [{ name, metres }] = LANDMARKS.map(({ name, location }) => ({
        name,
        metres: Math.round(metresBetween(positionOf(point), location)),
      })).sort((first, second) => first.metres - second.metres);
      if (metres === 0) return { type: "At", name };
      return metres <= SIGHT_IN_METRES ? { type: "Near", name, metres } : { type: "Lost" };
    },
  };
}

export async function startServer(pace?: Pace): Promise<RunningServer> {
  const server = createServer();
  server.add(RouteGuide, createGuide(pace));
  const port = await server.listen("127.0.0.1:0");
  return { address: `127.0.0.1:${port}`, stop: () => server.shutdown() };
}

import type { Point, Rectangle } from "./route_guide.adt";

export interface Position {
  readonly latitude: number;
  readonly longitude: number;
}

const UNITS_PER_DEGREE = 1e7;
const RADIANS_PER_UNIT = Math.PI / 180 / UNITS_PER_DEGREE;
const EARTH_RADIUS_IN_METRES = 6_371_000;

export function degrees(latitude: number, longitude: number): Position {
  return {
    latitude: Math.round(latitude * UNITS_PER_DEGREE),
    longitude: Math.round(longitude * UNITS_PER_DEGREE),
  };
}

/** What a proto3 peer leaves out is zero. */
export function positionOf({ latitude = 0, longitude = 0 }: Point = {}): Position {
  return { latitude, longitude };
}

/** Equal for the same place, however it was written. */
export function keyOf(point: Point | undefined): string {
  const { latitude, longitude } = positionOf(point);
  return `${latitude},${longitude}`;
}

export function contains({ lo, hi }: Rectangle, position: Position): boolean {
  return (["latitude", "longitude"] as const).every((axis) => {
    const ends = [positionOf(lo)[axis], positionOf(hi)[axis]];
    return Math.min(...ends) <= position[axis] && position[axis] <= Math.max(...ends);
  });
}

/** Along a great circle, by the haversine formula. */
export function metresBetween(from: Position, to: Position): number {
  const haversine = (units: number): number => Math.sin((units * RADIANS_PER_UNIT) / 2) ** 2;
  const narrowing =
    Math.cos(from.latitude * RADIANS_PER_UNIT) * Math.cos(to.latitude * RADIANS_PER_UNIT);
  const arc =
    haversine(to.latitude - from.latitude) + narrowing * haversine(to.longitude - from.longitude);
  return 2 * EARTH_RADIUS_IN_METRES * Math.asin(Math.min(1, Math.sqrt(arc)));
}

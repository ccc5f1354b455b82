import { degrees, type Position } from "./geometry";

export interface Landmark {
  readonly name: string;
  readonly location: Position;
}

/** An invented island where the equator meets the prime meridian, so that some fields are zero. */
export const LANDMARKS: readonly Landmark[] = [
  { name: "Ferry Steps", location: degrees(-0.008, -0.03) },
  { name: "Salt Market", location: degrees(0, -0.02) },
  { name: "Gannet Cliff", location: degrees(0.013, -0.023) },
  { name: "Tin Chapel", location: degrees(-0.014, -0.011) },
  { name: "Zero Well", location: degrees(0, 0) },
  { name: "Meridian Beacon", location: degrees(0.016, 0) },
  { name: "Heron Marsh", location: degrees(-0.012, 0.012) },
  { name: "Old Ropewalk", location: degrees(0.008, 0.015) },
  { name: "Last Light", location: degrees(-0.002, 0.031) },
];

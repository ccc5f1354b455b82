import type { Client } from "nice-grpc";
import { degrees } from "./geometry";
import type { RouteGuide } from "./route_guide.adt";
import { inWords } from "./whereabouts";

async function* streamOf<Item>(...items: Item[]): AsyncIterable<Item> {
  yield* items;
}

/** Makes a call of each kind, and prints the replies. */
export async function tour(guide: Client<RouteGuide>): Promise<void> {
  const well = degrees(0, 0);
  const hillside = degrees(0.012, 0);

  const { name } = await guide.getFeature(well);
  console.log(`GetFeature: ${name} is at 0, 0.`);

  for await (const feature of guide.listFeatures({ lo: well, hi: degrees(1, 1) })) {
    console.log(`ListFeatures: ${feature.name} is in the north-east.`);
  }

  const walk = await guide.recordRoute(streamOf(degrees(0, -0.02), well, hillside));
  console.log(`RecordRoute: ${walk.distance} m, past ${walk.featureCount} features.`);

  const notes = streamOf(
    { location: well, message: "Bring a rope." },
    { location: hillside, message: "Steep from here." },
    { location: well, message: "How deep is it?" },
  );
  for await (const { message } of guide.routeChat(notes)) {
    console.log(`RouteChat: at the well, someone wrote: ${message}`);
  }

  for (const point of [well, hillside, degrees(1, 1)]) {
    console.log(`Locate: ${inWords(await guide.locate(point))}.`);
  }
}

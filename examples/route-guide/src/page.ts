import { createChannel, createClient } from "nice-grpc-web";
import { degrees, positionOf } from "./geometry";
import { type Feature, RouteGuide } from "./route_guide.adt";
import { inWords } from "./whereabouts";

/** The map has 0, 0 in its middle. */
const UNITS_PER_PIXEL = 1250;

const guide = createClient(RouteGuide, createChannel(location.origin));
const map = document.querySelector("svg") as SVGSVGElement;

function show(id: string, text: string): void {
  document.getElementById(id)?.replaceChildren(text);
}

function draw({ name = "", location }: Feature): void {
  const { latitude, longitude } = positionOf(location);
  const [marker, dot, label] = ["g", "circle", "text"].map((tag) =>
    document.createElementNS(map.namespaceURI, tag),
  );
  const [x, y] = [longitude / UNITS_PER_PIXEL, -latitude / UNITS_PER_PIXEL];
  marker.setAttribute("transform", `translate(${x} ${y})`);
  dot.setAttribute("r", "5");
  label.setAttribute("y", "-11");
  label.textContent = name;
  marker.append(dot, label);
  map.append(marker);
}

async function drawAll(): Promise<void> {
  let count = 0;
  for await (const feature of guide.listFeatures({ lo: degrees(-1, -1), hi: degrees(1, 1) })) {
    draw(feature);
    show("progress", `${++count} so far`);
  }
  show("progress", `${count} features`);
}

async function locate({ clientX, clientY }: MouseEvent): Promise<void> {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM()?.inverse());
  const whereabouts = await guide.locate({
    latitude: Math.round(-y) * UNITS_PER_PIXEL,
    longitude: Math.round(x) * UNITS_PER_PIXEL,
  });
  show("whereabouts", inWords(whereabouts));
}

map.onclick = (event) => locate(event).catch((error) => show("whereabouts", `${error}`));
drawAll().catch((error) => show("progress", `${error}`));

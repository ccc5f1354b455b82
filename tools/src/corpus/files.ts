import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CORPUS: string = fileURLToPath(
  new URL("../../../node_modules/google-proto-files", import.meta.url),
);

/** Every schema's path within the corpus, in a fixed order. */
export function listCorpus(): string[] {
  return readdirSync(CORPUS, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".proto"))
    .map((file) => file.replaceAll("\\", "/"))
    .sort();
}

/** "proto3" or "2024", say. It is read without our parser, which is what is being judged. */
export function editionOf(path: string): string {
  const statement = /^\s*(?:syntax|edition)\s*=\s*["'](\w+)/m;
  return readFileSync(path, "utf8").match(statement)?.[1] ?? "proto2";
}

/** Files spread evenly over the corpus, and all the few that are not proto3. */
export function sampleCorpus(spread: number): string[] {
  const files = listCorpus();
  const stride = Math.ceil(files.length / spread);
  return files.filter(
    (file, index) => index % stride === 0 || editionOf(join(CORPUS, file)) !== "proto3",
  );
}

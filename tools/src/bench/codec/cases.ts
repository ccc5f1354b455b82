// What the libraries race on: generated workloads, or a corpus of real messages.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Random } from "../random.ts";
import { ADTPROTO, createScratch, node } from "../workspace.ts";
import type { Project } from "./libraries.ts";
import type { Workload } from "./workloads.ts";

export interface Case {
  readonly name: string;
  readonly project: Project;
  /** The full name of a top-level message. */
  readonly type: string;
  readonly messages: Buffer[];
  /** The messages are ProtoJSON, which the libraries take and give as strings. */
  readonly isText?: boolean;
  /** The same values for `JSON.parse`, where that is a reference. */
  readonly json?: Buffer[];
  /** Its `encode` is judged with `pooled`. */
  readonly isSmall?: boolean | undefined;
}

export async function generateCases(workloads: Workload[]): Promise<Case[]> {
  const schemas = [...new Set(workloads.map(({ schema }) => schema))];
  const project = { folder: createScratch(), schemas };
  node(project.folder, ADTPROTO, "build", "--emit", "js,proto", ...schemas);
  const cases: Case[] = [];
  for (const { name, schema, type, poolSize, isSmall, make } of workloads) {
    const codec = (await import(pathToFileURL(join(project.folder, `${schema}.js`)).href))[type];
    const values = Array.from({ length: poolSize }, (_, at) =>
      codec.create(make(new Random(1000 + at * 7919))),
    );
    const messages = values.map((value) => Buffer.from(codec.encode(value)));
    const json = values.map((value) => Buffer.from(JSON.stringify(value, toJsonValue)));
    cases.push({ name, project, type, messages, json, isSmall });
  }
  return cases;
}

function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  return value instanceof Map ? Object.fromEntries(value) : value;
}

/**
 * Each folder of a corpus is an include root with `*.bin` files, and an `about.json` that names the
 * main `proto` and the `type`. `hasUnknownFields` says that the messages hold extensions.
 */
export function readCorpus(corpus: string, isChosen: (name: string) => boolean): Case[] {
  const names = existsSync(corpus) ? readdirSync(corpus).sort() : [];
  const described = names.filter((name) => existsSync(join(corpus, name, "about.json")));
  if (described.length === 0) throw new Error(`no folder in ${corpus} has an about.json`);
  return described.filter(isChosen).map((name) => {
    const source = join(corpus, name);
    const about = JSON.parse(readFileSync(join(source, "about.json"), "utf8"));
    const files = readdirSync(source).filter((file) => file.endsWith(".bin"));
    if (typeof about.proto !== "string" || typeof about.type !== "string" || files.length === 0)
      throw new Error(`${source} needs .bin files, and an about.json with "proto" and "type"`);
    return {
      name,
      project: {
        folder: createScratch(source),
        schemas: [about.proto],
        dropsUnknown: about.hasUnknownFields,
      },
      type: about.type,
      messages: files.sort().map((file) => readFileSync(join(source, file))),
    };
  });
}

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { findRunner, unpackNewerLibraries } from "./conformance-runner.ts";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** Something that tests need and npm cannot install. */
export interface Requirement {
  readonly purpose: string;
  readonly debianPackages: readonly string[];
  isMet(): boolean;
  /** What is left to do once those packages are there. */
  prepare?(): void;
}

/** Passes over npm's own commands: its protoc is newer than the system's libprotobuf. */
export function findCommand(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"));
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function findChromium(): string | undefined {
  return process.env.CHROMIUM ?? findCommand("chromium", "chromium-browser", "google-chrome");
}

/** Debian's packages install for this Python, which need not be the first on the `PATH`. */
export const SYSTEM_PYTHON = "/usr/bin/python3";

/** The commit of format version 1. */
export const FIRST_RELEASE = "4d71781826bf823e2cab5da031735c176d62bdb9";

export const REQUIREMENTS = {
  cpp: {
    purpose: "the C++ tests",
    debianPackages: ["g++", "pkg-config", "protobuf-compiler", "libprotobuf-dev"],
    isMet: () =>
      ["g++", "protoc"].every((name) => findCommand(name)) &&
      spawnSync("pkg-config", ["--exists", "protobuf"]).status === 0,
  },
  browser: {
    purpose: "the browser tests",
    debianPackages: ["chromium"],
    isMet: () => findChromium() !== undefined,
  },
  conformance: {
    purpose: "the conformance tests, whose runner is for macOS, or x64 Linux with glibc 2.38",
    debianPackages: ["debian-archive-keyring"],
    isMet: () => findRunner() !== undefined,
    prepare: unpackNewerLibraries,
  },
  python: {
    purpose: "the tests of gRPC against Python",
    debianPackages: ["python3-grpcio", "python3-protobuf", "protobuf-compiler"],
    isMet: () =>
      findCommand("protoc") !== undefined &&
      spawnSync(SYSTEM_PYTHON, ["-c", "import grpc, google.protobuf"]).status === 0,
  },
  certificates: {
    purpose: "the test of gRPC over TLS",
    debianPackages: ["openssl"],
    isMet: () => findCommand("openssl") !== undefined,
  },
  history: {
    purpose: "the comparison with format version 1, which takes a clone with its history",
    debianPackages: ["git"],
    isMet: () =>
      spawnSync("git", ["cat-file", "-e", FIRST_RELEASE], { cwd: CHECKOUT }).status === 0,
    // A shallow clone lacks the commit.
    prepare() {
      console.log(`About to fetch the commit ${FIRST_RELEASE} from origin`);
      spawnSync("git", ["fetch", "origin", FIRST_RELEASE], { cwd: CHECKOUT });
    },
  },
  git: {
    purpose: "the tests of installing from a git URL",
    debianPackages: ["git"],
    isMet: () => findCommand("git") !== undefined,
  },
} satisfies Record<string, Requirement>;

/** What only `npm run test:hosts` needs. */
export const HOST_REQUIREMENTS = {
  wine: {
    purpose: "the tests of Windows' Node under Wine, which are for x64",
    debianPackages: ["wine", "wine64"],
    isMet: () =>
      process.arch === "x64" && ["wine", "wineserver"].every((name) => findCommand(name)),
  },
} satisfies Record<string, Requirement>;

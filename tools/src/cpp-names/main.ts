// Asks protoc and g++ which names break protoc's C++, and rewrites the compiler's table of them.
// It takes about twenty minutes.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { KEYWORDS, MARK, probeSchema, ROLES, type Role } from "./roles.ts";

const TABLE = new URL("../../../packages/compiler/src/naming/cpp-taken.ts", import.meta.url);
const BATCH = 40;
const folder = mkdtempSync(join(tmpdir(), "adtproto-cpp-names-"));
let nextId = 0;

function run(command: string, ...args: string[]): { ok: boolean; stdout: string; stderr: string } {
  const result = spawnSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.error) throw result.error;
  return { ok: result.status === 0, stdout: result.stdout, stderr: result.stderr };
}

function compile(text: string, ...flags: string[]): ReturnType<typeof run> {
  writeFileSync(join(folder, "unit.cc"), text);
  return run("g++", "-std=gnu++20", "-w", "-fmax-errors=0", "-I.", ...flags, "unit.cc");
}

/** Returns the probe's base name, or undefined if protoc itself refuses the name. */
function generate(role: Role, name: string, isLite = false): string | undefined {
  const id = String(nextId++);
  writeFileSync(join(folder, `zq${id}.proto`), probeSchema(id, role, name, isLite));
  return run("protoc", "--cpp_out=.", `zq${id}.proto`).ok ? `zq${id}` : undefined;
}

/** protoc's sources each define the same few statics, so a batch gives each probe its own. */
function include(base: string): string {
  const statics = ["schemas", "file_default_instances"];
  const defines = statics.map((name) => `#undef ${name}\n#define ${name} ${name}_${base}\n`);
  return `${defines.join("")}#include "${base}.pb.cc"\n`;
}

function identifiers(text: string): Set<string> {
  const code = text.replace(/^#.*$/gm, "").replace(/"(\\.|[^"\\\n])*"/g, "");
  const words = code.match(/\b[A-Za-z_]\w*/g) ?? [];
  // The compiler avoids by rule the names that C++ keeps for the implementation.
  return new Set(words.filter((word) => !MARK.test(word) && !/^_[A-Z_]/.test(word)));
}

function findMacros(unit: string): { plain: Set<string>; called: Set<string> } {
  const macros = { plain: new Set<string>(), called: new Set<string>() };
  const definitions = compile(unit, "-E", "-dD").stdout.matchAll(/^#define (\w+)(\(?)(.*)$/gm);
  for (const [, name = "", parenthesis, body = ""] of definitions) {
    if (identifiers(name).size === 0 || body.trim() === name) continue;
    (parenthesis ? macros.called : macros.plain).add(name);
  }
  return macros;
}

/** An enumerator of the same name as any other global is an error, which names its line. */
function findGlobals(unit: string, macros: Set<string>): string[] {
  const names = [...identifiers(compile(unit, "-E").stdout)].filter(
    (name) => !macros.has(name) && !KEYWORDS.includes(name),
  );
  const clashes = (declare: (name: string) => string): string[] => {
    const text = `${unit}#line 1 "globals"\n${names.map(declare).join("\n")}\n`;
    const errors = compile(text, "-fsyntax-only").stderr.matchAll(/^globals:(\d+):\d+: error/gm);
    return [...errors].flatMap(([, line]) => names[Number(line) - 1] ?? []);
  };
  // An enumerator may hide a struct, and a namespace may not.
  return [...clashes((name) => `enum { ${name} };`), ...clashes((name) => `namespace ${name} {}`)];
}

/** The names in protoc's own output, with its macros expanded. */
function findCandidates(unit: string, macros: Set<string>): string[] {
  const sections = compile(unit, "-E").stdout.split(/^(?=# \d+ ")/m);
  const own = sections.filter((section) => /^# \d+ "(\.\/)?zq/.test(section)).join("");
  // A field `x` is stored in a member `x_`.
  const names = [...identifiers(own)].flatMap((name) => [name, name.replace(/_$/, "")]);
  return [...new Set([...names.filter((name) => !macros.has(name)), ...KEYWORDS])];
}

function findBroken(role: Role, candidates: string[], isLite: boolean): string[] {
  const probes = candidates
    .filter((name) => role !== "field" || name === name.toLowerCase())
    .map((name) => ({ name, base: generate(role, name, isLite) }));
  const broken = probes.filter(({ base }) => base === undefined).map(({ name }) => name);
  const pending = probes.filter(({ base }) => base !== undefined);
  while (pending.length > 0) {
    const batch = pending.splice(0, BATCH);
    const { ok, stderr } = compile(
      batch.map(({ base }) => include(`${base}`)).join(""),
      "-fsyntax-only",
    );
    if (ok) continue;
    // One broken probe can derail the parser for those after it, so each suspect is tried alone.
    const suspects = batch.filter(({ base }) => stderr.includes(`${base}.pb.`));
    for (const { name, base } of suspects) {
      if (!compile(`#include "${base}.pb.cc"\n`, "-fsyntax-only").ok) broken.push(name);
    }
  }
  console.log(`${role}: ${broken.length} of ${probes.length} names break`);
  return broken;
}

/** The keywords after which protoc puts an underscore. */
function findEscaped(): string[] {
  return KEYWORDS.filter((name) => {
    const base = generate("value", name);
    return base && readFileSync(join(folder, `${base}.pb.h`), "utf8").includes(` ${name}_ = 1`);
  });
}

function list(name: string, comment: string, names: Iterable<string>): string {
  const lines = [...new Set(names)]
    .sort()
    .join(" ")
    .replace(/(.{1,100})( |$)/g, "$1\n");
  return `/** ${comment} */\nexport const ${name}: string = \`\n${lines}\`;\n`;
}

const unit = `#include "${generate("message", "ZqMessage")}.pb.cc"\n`;
const macros = findMacros(unit);
const candidates = findCandidates(unit, macros.plain);
// The lite runtime's code is much the same, so only the names that it adds are tried with it.
const liteUnit = `#include "${generate("message", "ZqMessage", true)}.pb.cc"\n`;
const liteCandidates = findCandidates(liteUnit, macros.plain).filter(
  (name) => !candidates.includes(name),
);
const versions = ["protoc", "g++"].map((tool) => run(tool, "--version").stdout.split("\n")[0]);
const table = [
  `// Generated by \`npm run cpp-names\`. A change here renames things in users' .proto files.\n` +
    `// Measured with ${versions.join(" and ")}.\n`,
  list("ESCAPED_KEYWORDS", "protoc appends `_` to these.", findEscaped()),
  ...ROLES.map((role) =>
    list(
      `BAD_${role.replace(/[A-Z]/g, "_$&").toUpperCase()}_NAMES`,
      "With one of these, protoc's output does not compile.",
      [...findBroken(role, candidates, false), ...findBroken(role, liteCandidates, true)],
    ),
  ),
  list(
    "MACROS",
    "Macros without parameters in the headers that protoc's output includes.",
    macros.plain,
  ),
  list("FUNCTION_MACROS", "Those with parameters.", macros.called),
  list(
    "GLOBALS",
    "What those headers declare outside any namespace.",
    findGlobals(unit, macros.plain),
  ),
];
writeFileSync(TABLE, table.join("\n"));
rmSync(folder, { recursive: true });

// The .txt files here record what programs and scripts may rely on.

import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { CHECKOUT } from "#testing/folders.js";
import { CATALOGUE as CONVERT_CODES } from "../../packages/cli/src/convert/typescript/catalogue.ts";
import { CATALOGUE } from "../../packages/compiler/src/diagnostics/catalogue.ts";
import { FINDINGS, WAIVER_FAULTS } from "../../packages/compiler/src/evolution/catalogue.ts";

/** A schema's model is not for programs to look into, and the well-known types are Google's. */
const hasOwnMembers = (symbol) =>
  symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) &&
  !/\/(model|wkt)\//.test(symbol.declarations[0].getSourceFile().fileName);

function isPublic(member) {
  const file = member.valueDeclaration?.getSourceFile().fileName ?? "";
  return (
    !/^(#|__)/.test(member.name) &&
    !file.includes("node_modules") &&
    !member.getJsDocTags().some(({ name }) => name === "internal")
  );
}

function expectRecorded(record, found) {
  const recorded = readFileSync(new URL(record, import.meta.url), "utf8")
    .trim()
    .split("\n");
  const without = (lines, others) => lines.filter((line) => !others.includes(line));
  expect(without(recorded, found), "these are gone, which breaks users").toEqual([]);
  expect(without(found, recorded), `add these to ${record}, if they are to stay`).toEqual([]);
}

function entriesOf(folder) {
  const { name, exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return Object.entries(exports)
    .filter(([path, { types }]) => types && path !== "./internal")
    .map(([path, { types }]) => ({ specifier: name + path.slice(1), file: join(folder, types) }));
}

/** `name`, or for a function `name(2)`, with the number of arguments that a call must have. */
function linesOf(checker, name, symbol) {
  const isValue = symbol.flags & ts.SymbolFlags.Value;
  const [call] = isValue ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
  if (call) return [`${name}(${call.minArgumentCount})`];
  if (!hasOwnMembers(symbol)) return [name];
  const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isPublic);
  return [name, ...members.flatMap((member) => linesOf(checker, `${name}.${member.name}`, member))];
}

test("each package's exports", () => {
  const packages = readdirSync(join(CHECKOUT, "packages"));
  const entries = packages.flatMap((name) => entriesOf(join(CHECKOUT, "packages", name)));
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const lines = entries.flatMap(({ specifier, file }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((symbol) => {
        const isAlias = symbol.flags & ts.SymbolFlags.Alias;
        return linesOf(checker, symbol.name, isAlias ? checker.getAliasedSymbol(symbol) : symbol);
      })
      .map((line) => `${specifier} ${line}`),
  );
  const allInOne = entriesOf(CHECKOUT).flatMap(({ specifier, file }) => {
    // Its dist/ has copies of the packages, and a `*` in an entry stands for a folder.
    const original = file.replace(join(CHECKOUT, "dist"), join(CHECKOUT, "packages"));
    return entries.flatMap((entry) => {
      const folder = basename(dirname(entry.file));
      const isMatch = entry.file === original.replace("*", folder);
      return isMatch ? [`${specifier.replace("*", folder)} = ${entry.specifier}`] : [];
    });
  });
  expectRecorded("exports.txt", [...allInOne, ...lines]);
});

test("the command's flags", async () => {
  const help = async (...args) => (await succeed("node", [CLI, ...args, "--help"])).stdout;
  const flagsIn = (text) =>
    text.match(/(?<=^ {2})-\S+( \S+)*/gm).flatMap((line) => line.split(", "));
  const top = await help();
  const lines = flagsIn(top).map((flag) => `adtproto ${flag}`);
  for (const command of top.split("Commands:")[1].match(/(?<=^ {2})(?!help)\w+/gm)) {
    const text = await help(command);
    lines.push(text.match(/(?<=^Usage: ).*/)[0]);
    lines.push(...flagsIn(text).map((flag) => `adtproto ${command} ${flag}`));
  }
  expectRecorded("flags.txt", lines);
});

test("the programs, and the protoc plugin's parameters", async () => {
  const { bin } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
  const { stdout } = await succeed("node", [join(CHECKOUT, bin["protoc-gen-adtproto"]), "--help"]);
  const parameters = /^Parameters: (.*)\.$/m.exec(stdout)[1].split(", ");
  expectRecorded("programs.txt", [
    ...Object.keys(bin),
    ...parameters.map((name) => `protoc-gen-adtproto ${name}`),
  ]);
});

test("the codes of the compiler, breaking and convert", () => {
  const catalogues = [CATALOGUE, FINDINGS, WAIVER_FAULTS, CONVERT_CODES];
  expectRecorded("codes.txt", [...new Set(catalogues.flatMap(Object.keys))]);
});

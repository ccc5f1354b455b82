import { DecodeError } from "@adtproto/runtime";
import { expect } from "vitest";
import { protoc, succeed } from "#testing/commands.js";
import { findCommand } from "../../tools/dist/system.js";

const stemOf = (name) => name.replace(/\.proto$/, "");

/** Runs the system's protoc, which matches its libprotobuf, and returns g++'s arguments. */
export async function prepare(folder) {
  const cwd = folder.root;
  await protoc(
    ["--cpp_out=.", ...folder.names.map((name) => `${stemOf(name)}.proto`)],
    { cwd },
    findCommand("protoc"),
  );
  const { stdout } = await succeed("pkg-config", ["--cflags", "--libs", "protobuf"]);
  return ["-I.", ...stdout.trim().split(/\s+/)];
}

/**
 * Precompiles the library headers that protoc's files include, which pays from about
 * six source files on. Returns the arguments that use them.
 */
export async function precompile(folder, standard, flags) {
  const includes = folder.names.flatMap((name) =>
    folder.read(`${stemOf(name)}.pb.h`).match(/^#include <[^>.]+(\.h)?>/gm),
  );
  const header = `precompiled-${standard}.h`;
  const language = `-std=${standard}`;
  folder.write({ [header]: [...new Set(includes)].join("\n") });
  await succeed("g++", [language, "-c", header, ...flags], { cwd: folder.root });
  return [language, "-Winvalid-pch", "-include", header];
}

/**
 * Builds a program that judges messages, and returns a function from cases to verdicts. The checkers
 * must compile without a warning.
 */
export async function buildJudge(folder, types) {
  const flags = await prepare(folder);
  folder.write({
    "judge.cc": `
      ${folder.names.map((name) => `#include "${name}.h"`).join("\n")}
      #include <google/protobuf/io/coded_stream.h>
      #include <iostream>

      template <typename Message> bool judge(const std::string& bytes) {
        google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
        input.SetRecursionLimit(2000);
        Message message;
        // Partial, so that required fields are left for the checker to judge.
        return message.ParsePartialFromCodedStream(&input) && input.ConsumedEntireMessage() && well_formed(message);
      }

      int main() {
        google::protobuf::SetLogHandler(nullptr);
        bool (*judges[])(const std::string&) = { ${types.map((type) => `judge<${type}>`).join(", ")} };
        for (size_t type, size; std::cin >> type >> size && std::cin.get();) {
          std::string bytes(size, 0);
          std::cin.read(&bytes[0], size);
          std::cout << judges[type](bytes);
        }
      }`,
  });
  const sources = folder.names.flatMap((name) => [`${name}.cc`, `${stemOf(name)}.pb.cc`]);
  const language = sources.length > 6 ? await precompile(folder, "c++14", flags) : ["-std=c++14"];
  const strict = [...language, "-Wall", "-Wextra", "-Wpedantic"];
  const { stderr } = await succeed(
    "g++",
    [...strict, "-o", "judge", "judge.cc", ...sources, ...flags],
    { cwd: folder.root },
  );
  expect(stderr.match(/^.*\.(adt|proto)(\.cc|\.h)?:\d+:\d+: warning.*/gm)).toBeNull();
  return async (cases) => {
    const input = Buffer.concat(
      cases.flatMap(({ type, bytes }) => [
        Buffer.from(`${types.indexOf(type)} ${bytes.length}\n`),
        bytes,
      ]),
    );
    const { stdout } = await succeed(folder.path("judge"), [], { input });
    return [...stdout].map((digit) => digit === "1");
  };
}

/** JavaScript's verdict. */
export function decodes(codec, bytes) {
  try {
    return codec.decode(bytes) !== undefined;
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}

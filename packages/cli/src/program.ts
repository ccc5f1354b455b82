import { CODE_OPTIONS } from "@adtproto/compiler/internal";
import { ARTIFACT_KINDS, VERSION } from "@adtproto/project/internal";
import { Command, InvalidArgumentError, Option } from "commander";
import {
  buildCommand,
  checkCommand,
  formatCommand,
  lowerCommand,
  pinCommand,
  watchCommand,
} from "./commands.ts";
import type { Flags } from "./flags.ts";

/** The hidden command that `adtproto FILE.adt` runs. */
const LOWER = "lower";

export function createProgram(finish: (status: number) => void): Command {
  const program = new Command("adtproto")
    .description("Protocol Buffers with algebraic data types.")
    .usage(
      "<command> [options]\n       adtproto FILE.adt    writes FILE.adt.proto, .h and .cc beside it",
    )
    .version(VERSION)
    .showHelpAfterError("Run adtproto --help for the usage.")
    .addHelpText("after", "\nExit status: 0 for success, 1 for faults found, 2 for a wrong call.")
    .exitOverride();

  const define = (
    name: string,
    description: string,
    action: (paths: string[], flags: Flags) => number | Promise<number>,
  ): Command =>
    program
      .command(name, { hidden: name === LOWER })
      .description(description)
      .argument(
        "[paths...]",
        "files, folders or globs (default: the schemas option, or every .adt)",
      )
      .addOption(includeOption())
      .action(async (paths, flags) => finish(await action(paths, flags)));

  const defineCodecCommand = (name: "encode" | "decode", description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument("<file>", "an .adt or .proto schema")
      .argument("<type>", "a message or data that it declares or imports")
      .addOption(includeOption())
      .addOption(requiredOption())
      .addOption(
        new Option("--format <format>", "ProtoJSON or protobuf's text format")
          .choices(["json", "text"])
          .default("json"),
      )
      .action(async (file, type, flags) => {
        // Loaded here, so that the other commands start without it.
        const commands = await import("./encode-decode.ts");
        finish(await commands[name](file, type, flags));
      });

  withOutputFlags(
    define("build", "write the artifacts, of imported schemas too", buildCommand),
  ).option("--check", "write nothing, and fail if any artifact is stale");
  define("check", "report faults and write nothing", checkCommand)
    .addOption(reportFormatOption())
    .addOption(requiredOption())
    .addOption(typesOption());
  withOutputFlags(define("watch", "build, and keep the artifacts current", watchCommand))
    .option("--poll", "look for changes at intervals, for a mount that sends no events")
    .option("--poll-interval <ms>", "poll this often (default: 250)", parseInterval);
  defineCodecCommand("encode", "turn JSON or text format on standard input into protobuf");
  defineCodecCommand("decode", "turn protobuf on standard input into JSON or text format");
  program
    .command("convert")
    .description("print an .adt for TypeScript types, or for a .proto")
    .argument("<file>", "a .ts or .proto file")
    .argument("[types...]", "the TypeScript types to convert (default: all that it exports)")
    .addOption(includeOption())
    .option("-o, --output <file>", "write to this new file (default: standard output)")
    .action(async (file, types, flags) => {
      const { convertCommand } = await import("./convert/command.ts");
      finish(await convertCommand(file, types, flags));
    });
  define("pin", "write every implicit number into the source", pinCommand).option(
    "--check",
    "write nothing, and fail if any number is implicit",
  );
  define("fmt", "give each .adt its canonical layout", formatCommand).option(
    "--check",
    "write nothing, and fail if any file would change",
  );
  define("breaking", "fail on changes that break stored data or older peers", async (...call) =>
    (await import("./breaking.ts")).breakingCommand(...call),
  )
    .requiredOption("--against <ref-or-folder>", "the earlier version; may be repeated", append)
    .option("--strict", "fail on warnings too")
    .addOption(reportFormatOption());
  program
    .command("lsp")
    .description("run the language server, on standard input and output")
    .option("--stdio", "accepted, since clients add it")
    .option("--clientProcessId <id>", "exit when that process does")
    .action(async () => {
      const { startServer } = await import("@adtproto/language-server");
      startServer(process.stdin, process.stdout);
    });
  define(LOWER, "write FILE.adt.proto, .h and .cc beside each file", lowerCommand);
  return program;
}

/** Puts the command in front of a call that names only files. */
export function withCommand(args: readonly string[], program: Command): string[] {
  const [first = ""] = args;
  const namesCommand = args.some((arg) =>
    program.commands.some((command) => command.name() === arg),
  );
  const candidates = first.startsWith("-") && !namesCommand ? args : [first];
  return candidates.some((arg) => /\.(adt|proto)$/i.test(arg)) ? [LOWER, ...args] : [...args];
}

function includeOption(): Option {
  const description = "look for imports here too; may be repeated";
  return new Option("-I, --include <folder>", description).argParser(append);
}

function requiredOption(): Option {
  const description = "the full name of a field or oneof that must be present; may be repeated";
  return new Option("--required <name>", description).argParser(append);
}

function typesOption(): Option {
  const description = "a type's converter, as shop.OrderId=./ids.ts#orderId; may be repeated";
  return new Option("--types <name=module#export>", description).argParser(addConverter);
}

function reportFormatOption(): Option {
  const option = new Option("--format <format>", "json is for tools");
  return option.choices(["text", "json"]).default("text");
}

function withOutputFlags(command: Command): Command {
  command
    .option("--emit <kinds>", `some of ${ARTIFACT_KINDS} (default: the first four)`, append)
    .option("-o, --out-dir <folder>", "write here (default: beside each schema)")
    .option("--no-out-dir", "write beside each schema, whatever adtproto.json says")
    .option("--declarations <form>", "true, false or nodenext (default: true)");
  for (const [name, choices] of Object.entries(CODE_OPTIONS)) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const listed = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
    command.option(`--${flag} <form>`, `${listed} (default: ${choices[0]})`);
  }
  return command.addOption(requiredOption()).addOption(typesOption());
}

function parseInterval(value: string): number {
  if (/^[1-9]\d{0,8}$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It takes a whole number of milliseconds, from 1 to 999999999.");
}

function addConverter(value: string, earlier: Flags["types"] = {}): Flags["types"] {
  const [, name, converter = ""] = /^([^=]+)=(.*)$/s.exec(value) ?? [];
  if (name === undefined)
    throw new InvalidArgumentError(
      "Write the type and its converter: shop.OrderId=./ids.ts#orderId",
    );
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return { ...earlier, [name]: converter };
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

import { Command, CommanderError, type Option } from "commander";
import { InputError } from "../core/input-error.js";
import { WIDTH } from "../report/terminal.js";
import { orBundled } from "./options/bundled.js";
import { commandList } from "./command-list.js";
import type { CommandSpec } from "./frame/command.js";
import { solvingFlags } from "./options/flags.js";
import { faultMessage, print, printError, stderr, stdout } from "./terminal/output.js";
import { runSolving } from "./frame/solving.js";
import { version } from "../files/installation.js";
import type { StandardStream } from "./terminal/streams.js";

const EXIT_NO_ANSWER = 1;
const EXIT_BAD_INPUT = 2;

const OVERVIEW_EXAMPLES = ["price cases/scarf.csv --demand 60", "bound cases/mesh30.m", "price --help"];

function examplesHelp(examples: readonly string[]): string {
  const lines = examples.map((example) => `  gridcone ${example}`);
  return [`\nExample${lines.length > 1 ? "s" : ""}:`, ...lines].join("\n");
}

function helpWidth({ terminal }: StandardStream): number {
  return Math.min(WIDTH, terminal?.columns || WIDTH);
}

/** Commander's message, on one line. */
function usageFault(text: string): string {
  return text
    .trim()
    .replace(/^error: |\.$/g, "")
    .replaceAll("\n", " ");
}

/** The library calls an option `rampCost`, where the user has typed `--ramp-cost`. */
function withFlagName(error: unknown, { options }: Command): unknown {
  if (!(error instanceof InputError) || error.file !== undefined) return error;
  const flag = options.find((option) => option.attributeName() === error.field);
  return flag ? new InputError(error.reason, { field: flag.long }) : error;
}

function createProgram(helpCommand: string): Command {
  return new Command("gridcone")
    .description("AC optimal power flow, certified lower bounds and electricity market pricing")
    .option("-V, --version", "print the version")
    .on("option:version", () => {
      print(`${version()}\n`);
      throw new CommanderError(0, "commander.version", "");
    })
    .addHelpText("after", examplesHelp(OVERVIEW_EXAMPLES))
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: (text) => stderr.write(text),
      getOutHelpWidth: () => helpWidth(stdout),
      getErrHelpWidth: () => helpWidth(stderr),
      outputError: (text) => printError(`${usageFault(text)}; see ${helpCommand} --help`),
    });
}

function define(
  command: Command,
  spec: CommandSpec,
  moreFlags: readonly Option[],
  exit: (code: number) => void,
): void {
  for (const [usage, help] of Object.entries(spec.arguments)) command.argument(usage, help);
  for (const flag of [...spec.flags, ...moreFlags]) command.addOption(flag);
  command.addHelpText("after", examplesHelp(spec.examples)).action(async () => {
    // Every command that reads a file takes it first.
    const args = command.args.map((value, index) => (index === 0 ? orBundled(value) : value));
    const flags = command.opts();
    const asked = { name: command.name(), path: args[0], flags };
    try {
      exit(await ("run" in spec ? spec.run(args, flags) : runSolving(spec, asked)));
    } catch (error) {
      throw withFlagName(error, command);
    }
  });
}

async function dispatch(args: readonly string[]): Promise<number> {
  const wanted = args[0] === "help" ? args[1] : args[0];
  const program = createProgram(Object.hasOwn(commandList, wanted) ? `gridcone ${wanted}` : "gridcone");
  let exitCode = 0;
  for (const [name, { summary, load }] of Object.entries(commandList)) {
    const command = program.command(name).description(summary);
    if (name !== wanted) continue;
    const spec = (await load()).command;
    const moreFlags =
      "run" in spec ? await spec.moreFlags?.(args.slice(args.indexOf(name) + 1)) : solvingFlags;
    define(command, spec, moreFlags ?? [], (code) => (exitCode = code));
  }
  await program.parseAsync(args, { from: "user" });
  return exitCode;
}

/** Runs one command line, and resolves to its exit code. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    if (process.env.GRIDCONE_DEBUG) throw error;
    if (error instanceof InputError) {
      printError(error.message);
      return EXIT_BAD_INPUT;
    }
    printError(faultMessage(error));
    return EXIT_NO_ANSWER;
  }
}

/** The program. */
export async function main(): Promise<void> {
  process.exitCode = await runCommandLine(process.argv.slice(2));
}

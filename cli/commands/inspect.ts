import { type Command, Option } from "commander";
import { titleOf } from "../../input/load.js";
import { loadInputs } from "../../input/load-all.js";
import { type Listing, plainNames, type Selection, SORT_ORDERS, select } from "../../layout/selection.js";
import { userError } from "../../support/errors.js";
import { printable } from "../../support/printable.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { wholeNumber } from "../options.js";
import { note, print, printAll, wantsColour, warn } from "../output.js";

interface Options extends Omit<Selection, "types">, InputFlags {
  format: "text" | "json" | "html";
  expand?: boolean;
  cacheLine: number;
}

export function define(command: Command): void {
  defineInputs(command)
    .description("show the layouts of the types in a binary, a C or C++ file, or cly")
    .option("--first", "stop reading at the first definition of each --type")
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json", "html"]).default("text"))
    .addOption(
      new Option("--sort <order>", "size and waste put the largest first").choices(SORT_ORDERS).default("definition"),
    )
    .option("--min-size <bytes>", "only types of at least this size", wholeNumber(0))
    .option("--max-size <bytes>", "only types of at most this size", wholeNumber(0))
    .option("--min-waste <bytes>", "only types with at least this much in holes and padding", wholeNumber(0))
    .option("--expand", "write out the members of nested records")
    .option("--cache-line <bytes>", "the size of a cache line", wholeNumber(1), 64)

    .action(inspect);
}

async function inspect(words: string[], options: Options): Promise<void> {
  const { inputs, options: loading } = readInputArguments(words, options);
  const loaded = await loadInputs(
    inputs,
    {
      ...loading,
      stopAfter: options.first ? plainNames(options.type ?? []) : [],
    },
    warn,
  );
  const sets = loaded.map((each) => {
    // Layouts that we had a compiler make are only as true as that compiler. JSON has a key for it.
    const namesCompiler = options.format !== "json" && (each.kind === "source" || each.kind === "cly");
    return {
      title: namesCompiler ? `${each.name}: ${each.layouts.producer}` : titleOf(each, loaded),
      set: each.layouts,
    };
  });
  if (sets.every(({ set }) => set.types.length + set.typedefs.length === 0)) {
    throw userError("no-types", `there are no types in ${inputs.join(" or ")}.`);
  }
  const listings = select(sets, { ...options, types: options.type });
  if (listings.every(({ types, typedefs }) => types.length + typedefs.length === 0))
    note("No type passes the filters.");
  const [only] = loaded;
  if (options.format === "text" && loaded.length === 1 && only?.target)
    print(`/* ${printable(sets[0]?.title ?? "")} */\n\n`);
  printAll(await render(listings, options));
}

async function render(listings: Listing[], { format, expand = false, cacheLine }: Options): Promise<Iterable<string>> {
  const options = { expand, cacheLineBytes: cacheLine };
  if (format === "json")
    return (await import("../../layout/json/write.js")).layoutJson(listings, expand, "commandLine");
  if (format === "html") return (await import("../../inspect/page.js")).layoutHtml(listings, options);
  return (await import("../../inspect/text.js")).layoutText(listings, { ...options, colour: wantsColour() });
}

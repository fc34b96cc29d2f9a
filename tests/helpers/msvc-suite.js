// Compares clang, as MSVC's stand-in, with the figures that MSVC gave in repr-c's suite.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "../../dist/core/cly/parse.js";
import { PRELUDE } from "../../dist/generator/prelude.js";
import { translate } from "../../dist/generator/translate.js";
import { inspect } from "../../dist/index.js";

/** The generator's C picks its spellings by the compiler. A user of MSVC writes only Microsoft's. */
const AS_FOR_CL = PRELUDE.replace("#if defined(__clang__)\n#define TL_FAMILY 0", "#if 0\n#define TL_FAMILY 0");

/** The size and the named members' offsets of each record in an expected file. */
function recordedFigures(text) {
  const records = text.matchAll(/^(\w+) = \{ size: (\d+),[^}]*\}(?:@\S+ )*(?:struct|union) \{\n(.*?)^\}/gms);
  return [...records].map(([, name, size, body]) => {
    const offsets = [...body.matchAll(/^ {4}\{ offset: (\d+), size: \d+ \}/gm)].map(([, offset]) => offset);
    return { name, figures: [size, ...offsets].join() };
  });
}

export async function againstMsvcSuite(target) {
  const root = join(process.env.TRUELAYOUT_REPR_C_SUITE, "testfiles");
  const result = { right: 0, warned: 0, failures: [] };
  for (const name of readdirSync(root)) {
    const [input, config, expected] = ["input.txt", "config.toml", `output/${target}.expected.txt`].map((file) =>
      existsSync(join(root, name, file)) ? readFileSync(join(root, name, file), "utf8") : "",
    );
    if (expected === "" || /use_clang_for_msvc_targets = true/.test(config)) continue;
    const document = parse({ name, text: input });
    const { code, types: plans } = translate(document, 0);
    for (const prelude of [PRELUDE, AS_FOR_CL]) {
      const found = await inspect({ source: prelude + code }, { target });
      const warned = new Set(found.warnings.flatMap(({ types = [] }) => types));
      for (const record of recordedFigures(expected)) {
        const tag = plans[document.order.find((each) => each.name === record.name).type.id].name.split(" ")[1];
        const { sizeBits, members } = found.types.find((type) => type.name === tag);
        const figures = [sizeBits, ...members.map(({ offsetBits }) => offsetBits)].join();
        if (figures === record.figures) result.right++;
        else if (warned.has(tag)) result.warned++;
        else result.failures.push(`${name} ${record.name}: ${figures}, where MSVC has ${record.figures}`);
      }
    }
  }
  return result;
}

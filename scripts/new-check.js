// Scaffolds a built-in check: its file, its entry in the list, its test inputs and its place in the docs.
// Usage: node scripts/new-check.js NAME "what it finds" [CHECKOUT]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const [name = "", description = "", root = fileURLToPath(new URL("..", import.meta.url))] = process.argv.slice(2);

function stop(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

if (!/^[a-z][a-z0-9]*(-[a-z][a-z0-9]*)+$/.test(name) || !/^[^\r\n]+$/.test(description.trim())) {
  stop('give a name with its group, and one line: node scripts/new-check.js padding-tail "a record ends in padding"');
}

const identifier = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

const added = {
  [`features/lint/checks/${name}.ts`]: `import { defineCheck } from "../api/check.js";
import { bind, eachMember, member, named, record } from "../api/matchers.js";

export const ${identifier} = defineCheck({
  name: "${name}",
  description: ${JSON.stringify(description)},
  matcher: record(eachMember(bind("member", member(named("replace_me"))))),
  run({ name, bound }, { report }) {
    report({ at: bound.member, message: \`'\${name}' has the member '\${bound.member.name}'\` });
  },
});
`,
  [`tests/features/lint/checks/${name}/fires.cly`]: `Example = struct {
    replace_me int, // expect: 'Example' has the member 'replace_me'
}
`,
  [`tests/features/lint/checks/${name}/silent.cly`]: "Example = struct { other int }\n",
};

/** Puts `line` among the lines that match `pattern`, in order. */
function insertLine(text, pattern, line, keyOf = (each) => each) {
  const lines = text.split("\n");
  const peers = [...lines.keys()].filter((index) => pattern.test(lines[index]));
  if (peers.length === 0) stop(`found no line like ${pattern} to add to`);
  const next = peers.find((index) => keyOf(lines[index]) > keyOf(line)) ?? peers.at(-1) + 1;
  return lines.toSpliced(next, 0, line).join("\n");
}

const edits = {
  "features/lint/checks/index.ts": (text) => {
    const importLine = `import { ${identifier} } from "./${name}.js";`;
    const imported = insertLine(text, /^import .* from "\.\/.*";$/, importLine, (line) => line.split('"')[1]);
    return insertLine(imported, /^ {2}\w+,$/, `  ${identifier},`);
  },
  "docs/lint.md": (text) => {
    const row = `| [\`${name}\`](#${name}) | ${description.replaceAll("|", "\\|")} | on |`;
    const section = `### ${name}

Finds where ${description}. Say here why that matters, and when the check stays silent.

\`\`\`cly
${added[`tests/features/lint/checks/${name}/fires.cly`]}\`\`\`

`;
    const listed = insertLine(text, /^\| \[`[\w-]+`\]\(#/, row);
    const afterChecks = listed.indexOf("\n## ", listed.indexOf("\n## Checks\n") + 1) + 1;
    return listed.slice(0, afterChecks) + section + listed.slice(afterChecks);
  },
};

for (const path of Object.keys(added)) if (existsSync(join(root, path))) stop(`${path} exists already`);
const edited = Object.entries(edits).map(([path, edit]) => [path, edit(readFileSync(join(root, path), "utf8"))]);
for (const [path, text] of [...Object.entries(added), ...edited]) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
  console.log(`wrote ${path}`);
}
console.log(`Try it: npm run build && npx ava tests/features/lint/checks.test.js --match '${name}*'`);

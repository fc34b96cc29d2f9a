import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import test from "ava";
import { chromium } from "playwright-core";
import { select } from "../../../dist/core/layout/selection.js";
import { layoutHtml } from "../../../dist/features/inspect/page.js";
import { shortNames } from "../../../dist/features/inspect/short-names.js";
import { build, only, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const CHROMIUM = "/usr/bin/chromium";
const HOSTILE = `</script><img src=x onerror="window.broken=1"><!--'&amp;`;

testWith(ZIG, CHROMIUM)("the page lists, searches and maps 7,000 types, and names stay text", async (t) => {
  const filler = Array.from({ length: 7000 }, (_, n) => `struct filler${n} { int a[${n + 1}]; };`).join("\n");
  const source = `${filler} struct gappy { char a; int b; unsigned c : 4; char huge[1 << 30]; long d; char e; }; struct odd { int x; }; enum colour { RED = 4 };`;
  const built = await build(t, { "a.c": source }, "clang -target x86_64 -g -fno-eliminate-unused-debug-types -c a.c");
  const set = await built.read("a.o");
  const odd = only(set, "odd");
  odd.name = odd.members[0].name = odd.location.file = HOSTILE;
  set.warnings.push({ code: "test", text: HOSTILE });
  writeFileSync(
    built.path("a.html"),
    [...layoutHtml(select([{ title: HOSTILE, set }], {}), { expand: false, cacheLineBytes: 64 })].join(""),
  );

  const browser = await chromium.launch({ executablePath: CHROMIUM });
  t.teardown(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1300, height: 700 } });
  const [errors, requests] = [[], []];
  page.on("pageerror", (error) => errors.push(error)).on("request", (request) => requests.push(request.url()));
  const url = pathToFileURL(built.path("a.html")).href;
  await page.goto(url);
  const open = async (query) => {
    await page.fill("#search", query);
    await page.press("#search", "Enter");
    return page.textContent("h2");
  };

  t.is(await page.textContent("#count"), "7003 types");
  t.true((await page.locator("#rows a").count()) < 100);
  await page.selectOption("#sort", "size");
  t.deepEqual((await page.locator("#rows .name").allTextContents()).slice(0, 2), ["gappy", "filler6999"]);
  await page.locator("#list").evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await page.getByRole("option", { name: /^filler1\b/ }).click();
  await page.getByRole("heading", { name: "struct filler1", exact: true }).waitFor();

  await page.fill("#search", "fill*699");
  t.is(await page.textContent("#count"), "17 of 7003 types");
  t.is(await open("colour"), "enum colour");
  t.deepEqual(await page.locator("td").allTextContents(), ["4", "RED"]);

  t.is(await open("gappy"), "struct gappy");
  const [a, hole, b] = await Promise.all([0, 1, 2].map((index) => page.locator(".part").nth(index).boundingBox()));
  t.deepEqual(
    [hole.width, b.width].map((width) => Math.round(width / a.width)),
    [3, 4],
  );
  t.is(await page.locator(".part.hole").first().getAttribute("title"), "hole\n3 bytes at 1");
  t.regex(await page.locator(".part.tail").getAttribute("title"), /^padding\n7 bytes/);
  t.true((await page.locator(".map-row").count()) < 12);

  t.is(await open("onerror"), `struct ${HOSTILE}`);
  t.deepEqual(
    [await page.textContent(".part"), await page.textContent("h1"), await page.textContent("li")],
    [HOSTILE, HOSTILE, HOSTILE],
  );
  t.is(await page.locator("img").count(), 0);
  await page.reload();
  t.is(await page.textContent("h2"), `struct ${HOSTILE}`);
  t.deepEqual(errors, []);
  t.deepEqual(
    requests.filter((each) => !each.startsWith(url)),
    [],
  );
});

testWith("g++", CHROMIUM)(
  "the page shows better orders, sets alignment apart, and tells templates apart",
  async (t) => {
    const long = "a_namespace_with_a_long_name::AnArgumentWithALongName";
    const cwd = scratch(t, {
      "a.cpp": `struct Loose { char a; double b; char c; };
struct Counters { long reads; alignas(64) long writes; };
struct alignas(4096) Page { int first; };
namespace a_namespace_with_a_long_name { struct AnArgumentWithALongName; }
template <class A, class B, class C> struct Triple { B b; };
Triple<${long}, int, ${long}> ints; Triple<${long}, char, ${long}> chars;`,
    });
    const { stdout } = await truelayout(["inspect", "a.cpp", "--format=html", "--target=x86_64-linux-gnu"], { cwd });
    const browser = await chromium.launch({ executablePath: CHROMIUM });
    t.teardown(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1300, height: 700 } });
    await page.setContent(stdout);

    await page.selectOption("#sort", "waste");
    t.deepEqual(await page.locator("#rows .name").allTextContents(), [
      "Loose",
      "Counters",
      "Page",
      "Triple<…int…>",
      "Triple<…char…>",
    ]);
    t.deepEqual(await page.locator("#rows .waste").allTextContents(), ["14 wasted", "", "", "", ""]);
    t.is(await page.textContent(".better summary"), "Another order saves 8 bytes (24 to 16)");
    t.is(await page.textContent(".better pre"), "double b;\nchar a;\nchar c;");

    // The other order of Counters would undo its alignment, so it does not rank.
    await page.selectOption("#sort", "saving");
    t.deepEqual(await page.locator("#rows .saving").allTextContents(), ["saves 8 of"]);
    await page.evaluate(() => Object.assign(location, { hash: "Counters" }));
    await page.getByText("size: 128, align: 64, deliberate padding: 112 bytes").waitFor();
    t.is(await page.locator(".hole, .tail").count(), 0);
  },
);

test("no two long names get the same label", (t) => {
  const names = ["x", "y"].flatMap((a) =>
    ["x", "y"].map((b) => `n::Box<${"Long".repeat(20)}${a}${"Tail".repeat(20)}, ${b}>`),
  );
  const labels = [...shortNames(names).values()];
  t.is(new Set(labels).size, 4);
  t.true(labels.every(({ length }) => length <= 64));
});

testWith(ZIG, CHROMIUM)("for several targets, a type is listed once, with its layouts side by side", async (t) => {
  const name = `${"a-header-with-a-long-name-".repeat(6)}.h`;
  const cwd = scratch(t, {
    [name]: `enum mode { OFF }; struct varies { char a; long b; }; struct fixed { char c; };
#ifdef _WIN32
struct only_windows { int w; };
#endif`,
  });
  const targets = ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu", "x86_64-pc-windows-gnu"];
  const flags = targets.map((target) => `--target=${target}`);
  const { stdout } = await truelayout(["inspect", name, "--format=html", "--compiler=clang", ...flags], { cwd });
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  t.teardown(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1300, height: 700 } });
  await page.setContent(stdout);

  t.deepEqual(await page.locator("#rows .name").allTextContents(), ["mode", "varies", "fixed", "only_windows"]);
  t.is(await page.textContent("h1"), name);
  t.true(await page.locator("h1").evaluate((title) => title.scrollHeight <= title.clientHeight));
  t.is(await page.textContent("h2"), "struct varies");
  t.is(await page.textContent("[aria-selected=true] .soft"), "8\u201316 B");
  t.deepEqual(await page.locator("h3").allTextContents(), [targets.slice(0, 2).join(",\n"), targets[2]]);
  const [left, right] = await Promise.all([0, 1].map((index) => page.locator(".map").nth(index).boundingBox()));
  t.true(left.y === right.y && left.x + left.width <= right.x);
  t.deepEqual(await page.locator(".part.marked").allTextContents(), ["b", "b"]);

  await page.evaluate(() => Object.assign(location, { hash: "only_windows" }));
  await page.getByText(`Not listed for ${targets[0]}, ${targets[1]}`).waitFor();
  t.is(await page.locator(".map").count(), 1);
});

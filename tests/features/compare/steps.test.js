import test from "ava";
import { placeThrough } from "../../../dist/features/compare/diff/paths.js";
import { describePath, joinPaths, printPath } from "../../../dist/features/compare/diff/steps.js";

const member = (name) => ({ kind: "member", name });

test("a path is printed as C would write it", (t) => {
  t.is(printPath([member("limits"), { kind: "element" }, member("max")]), ".limits[].max");
  t.is(printPath([{ kind: "base", name: "Shape" }, member("id")]), ".(base Shape).id");
  t.is(printPath([{ kind: "parameter", index: 1 }]), "(parameter 2)");
  t.is(describePath([{ kind: "parameter", index: 1, name: "all" }, { kind: "element" }]), "parameter all[]");
});

test("a path that goes on behind a pointer gets an arrow", (t) => {
  const outer = { path: [{ kind: "parameter", index: 0, name: "config" }], behindPointer: true };
  t.is(printPath(placeThrough(outer, { path: [member("next")], behindPointer: false }).path), "(config)->next");
  t.deepEqual(placeThrough(outer, { path: [], behindPointer: false }), outer);
});

test("a very long path keeps its two ends", (t) => {
  const path = joinPaths([member("first")], Array(5000).fill(member("next")), [member("last")]);
  t.true(path.length < 300);
  t.regex(printPath(path), /^\.first\.next.{1,100}….{1,100}\.last$/);
});

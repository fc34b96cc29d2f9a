import test from "ava";
import fc from "fast-check";
import { format } from "../../../dist/core/cly/format.js";
import { parse } from "../../../dist/core/cly/parse.js";
import { reorderFields } from "../../../dist/core/cly/reorder-fields.js";

function reordered(text, order) {
  const document = parse({ name: "a.cly", text });
  return reorderFields(document, [{ node: document.declarations[0].type, order }]);
}

test("with no comments, only the fields change places", (t) => {
  t.is(
    reordered("A = struct {a char ,\n\n  b int,c   [2]short }", [2, 0, 1]),
    "A = struct {c   [2]short ,\n\n  a char,b int }",
  );
});

test("comments above, beside and within a field move with it", (t) => {
  const before = `A = @align(sizeof(struct { x int })) struct // not this {
{ // of the record
    // above a
    // and more
    a char,   // beside a
              // carried on

    // above b
    @align(8) // within b
    b double,
    c char    // beside c, with a comma
    // at the end
} // after`;
  const after = `A = @align(sizeof(struct { x int })) struct // not this {
{ // of the record
    c char,   // beside c, with a comma

    // above b
    @align(8) // within b
    b double,
    // above a
    // and more
    a char    // beside a
              // carried on
    // at the end
} // after`;
  t.is(reordered(before, [2, 1, 0]), after);
});

test("a comment never swallows a field or the closing brace", (t) => {
  t.is(
    reordered("A = struct { a char, b int, // of b\n  c char }", [0, 2, 1]),
    "A = struct {\n  a char,\n  c char,\n  b int  // of b\n}",
  );
});

test("in any spacing, the result has the fields in order and every comment beside its field", (t) => {
  const blank = fc.constantFrom("", " ", "\n", "\n\n  ", "\r\n\t");
  const field = fc.record({
    before: blank,
    above: fc.boolean(),
    beside: fc.boolean(),
    commaFirst: fc.boolean(),
    space: blank,
  });
  const shuffled = fc
    .array(field, { minLength: 2, maxLength: 5 })
    .chain((fields) =>
      fc.tuple(
        fc.constant(fields),
        fc.shuffledSubarray([...fields.keys()], { minLength: fields.length }),
        fc.boolean(),
      ),
    );
  const property = fc.property(shuffled, ([fields, order, endsWithComma]) => {
    const written = fields.map(({ before, above, beside, commaFirst, space }, index) => {
      const comma = index < fields.length - 1 || endsWithComma ? "," : "";
      const comment = beside ? ` // beside f${index}, {\n` : "";
      const tail = commaFirst ? comma + comment : comment + space + comma;
      return `${above ? `\n// above f${index}, }\n` : ""}${before}f${index} int${tail}`;
    });
    const result = reordered(`A = struct {${written.join("")}}`, order);
    const { declarations } = parse({ name: "a.cly", text: result });
    t.is(format(declarations), `A = struct { ${order.map((index) => `f${index} int`).join(", ")} }\n`);
    for (const [index, { above, beside }] of fields.entries()) {
      if (above) t.regex(result, new RegExp(`// above f${index}, }\\s+f${index} int`));
      if (beside) t.regex(result, new RegExp(`f${index} int,? +// beside f${index}, {`));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

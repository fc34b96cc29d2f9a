// truelayout lint --load no-pointers.mjs protocol.h
import { defineCheck, matchers } from "truelayout";

const { anyOf, bind, eachMember, hasElement, hasType, kind, member, record } = matchers;
const pointer = kind("pointer");

export default defineCheck({
  name: "wire-no-pointers",
  description: "a record that is sent to another process holds a pointer",
  options: { prefix: "Wire" },
  matcher: record(eachMember(bind("field", member(hasType(anyOf(pointer, hasElement(pointer))))))),
  run({ name, bound: { field } }, { options, report }) {
    if (!name.startsWith(options.prefix)) return;
    report({ at: field, message: `'${name}.${field.name}' holds a pointer, which means nothing to the receiver` });
  },
});

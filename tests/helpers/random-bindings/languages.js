// Writes a random binding in each language, and has that language's own runtime or compiler measure it. A measurement
// is a line for each record: its name, its size, and the offset of each member, all in bits.
import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { writeFiles } from "../cli.js";

export const JNA = "/usr/share/java/jna.jar";

const run = ([program, ...args], cwd, env) =>
  execFileSync(program, args, { cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 2 ** 28 });
const fixedWidth = (scalar) => /^(u?)int(\d+)_t$/.exec(scalar)?.slice(1);
const lines = (items, write) => items.map(write).join("\n");

const ctypes = {
  hasUnions: true,
  hasBitFields: true,
  hasEmptyArrays: true,
  hasRestype: true,
  canPack: true,
  paddingName: (index) => `_pad${index}`,
  write(folder, { records, functions, constants }) {
    const scalars = { "unsigned long": "c_ulong", "void *": "c_void_p", size_t: "c_size_t", void: "None" };
    const spell = ({ scalar, record, pointerTo, lengths = [] }) => {
      const base = pointerTo
        ? `POINTER(${pointerTo.name})`
        : (record?.name ?? scalars[scalar] ?? `c_${scalar.replace("_t", "")}`);
      return lengths.reduceRight((text, length) => `${text} * ${length}`, base);
    };
    const field = (member) => `("${member.name}", ${spell(member)}${member.bits ? `, ${member.bits}` : ""})`;
    const record = ({ name, kind, members, isPacked }) =>
      `class ${name}(${kind === "union" ? "Union" : "Structure"}):\n${isPacked ? '    _pack_ = 1\n    _layout_ = "ms"\n' : ""}    _fields_ = [${members.map(field).join(", ")}]`;
    const declare = ({ name, returns, parameters }) =>
      `lib.${name}.argtypes = [${parameters.map(spell).join(", ")}]${returns ? `\nlib.${name}.restype = ${spell(returns)}` : ""}`;
    const types = `from ctypes import *\n${lines(records, record)}\n`;
    writeFiles(folder, {
      "api.py": `${types}lib = CDLL("absent")\n${lines(functions, declare)}\n${lines(constants, ({ name, value }) => `${name} = ${value}`)}\n`,
      // A bit-field is where a value that is stored in it lands. One that does not land whole is at -1.
      "measure.py": `${types}
def offset(record, name, ctype, bits=None):
    if bits is None:
        return getattr(record, name).offset * 8
    value = record()
    setattr(value, name, 2 ** bits - 1)
    stored = int.from_bytes(bytes(value), "little")
    first = (stored & -stored).bit_length() - 1
    return first if stored and stored >> first == 2 ** bits - 1 else -1
for record in [${records.map(({ name }) => name)}]:
    print(record.__name__, sizeof(record) * 8, *(offset(record, *field) for field in record._fields_))
`,
    });
    return "api.py";
  },
  measure: (folder, { runner = ["python3"] }) => run([...runner, "measure.py"], folder),
};

const jna = {
  hasUnions: true,
  canPack: true,
  paddingName: (index) => `reserved${index}`,
  write(folder, { records, functions, constants }, { bitsOf }) {
    const integer = (bits) => ({ 8: "byte", 16: "short", 32: "int", 64: "long" })[bits];
    const scalars = {
      long: "NativeLong",
      "unsigned long": "NativeLong",
      size_t: integer(bitsOf("size_t")),
      "void *": "Pointer",
    };
    const spell = ({ scalar, record, pointerTo }) =>
      (pointerTo ?? record)?.name ?? scalars[scalar] ?? integer(fixedWidth(scalar)?.[1]) ?? scalar;
    const field = (member) => {
      const [type, count] = [spell(member), member.lengths.reduce((a, b) => a * b, 1)];
      return member.lengths.length > 0
        ? `public ${type}[] ${member.name} = new ${type}[${count}];`
        : `public ${type} ${member.name};`;
    };
    const byValue = new Set(
      functions.flatMap(({ returns, parameters }) => [returns, ...parameters].map(({ record }) => record)),
    );
    const record = (each) => {
      const { name, kind, members, isPacked } = each;
      return `@Structure.FieldOrder({${members.map((member) => `"${member.name}"`)}})
class ${name} extends ${kind === "union" ? "Union" : "Structure"} { ${members.map(field).join(" ")}
  ${isPacked ? `public ${name}() { super(ALIGN_NONE); }` : ""}
  ${byValue.has(each) ? `public static class ByValue extends ${name} implements Structure.ByValue {}` : ""} }`;
    };
    const passed = (value) => spell(value) + (value.record ? ".ByValue" : "");
    const declare = ({ name, returns, parameters }) =>
      `${passed(returns)} ${name}(${parameters.map((each, index) => `${passed(each)} p${index}`).join(", ")});`;
    writeFiles(folder, {
      "Api.java": `import com.sun.jna.*;
public interface Api extends Library {
Api INSTANCE = Native.load("c", Api.class);
${lines(records, record)}\n${lines(functions, declare)}\n${lines(constants, ({ name, value }) => `int ${name} = ${value};`)}
}`,
      "Measure.java": `import com.sun.jna.Structure;
public class Measure {
  public static void main(String[] args) throws Exception {
    var offset = Structure.class.getDeclaredMethod("fieldOffset", String.class);
    offset.setAccessible(true);
    for (Class<?> type : Api.class.getClasses()) {
      Structure value = (Structure) type.getConstructor().newInstance();
      String line = type.getSimpleName() + " " + value.size() * 8;
      for (String name : type.getAnnotation(Structure.FieldOrder.class).value()) line += " " + (Integer) offset.invoke(value, name) * 8;
      System.out.println(line);
    }
  }
}`,
    });
    run(["javac", "-J-XX:TieredStopAtLevel=1", "-cp", JNA, "-d", "classes", "Api.java", "Measure.java"], folder);
    return "classes";
  },
  measure: (folder, { runner = ["java"] }) => run([...runner, "-cp", `${JNA}${delimiter}classes`, "Measure"], folder),
};

const GO_ARCHITECTURES = { x86_64: "amd64", x86: "386", arm: "arm", aarch64: "arm64" };

const go = {
  hasEmptyArrays: true,
  paddingName: (index) => `Pad_cgo_${index}`,
  write(folder, { records, functions, constants }, { bitsOf }) {
    const long = `int${bitsOf("long")}`;
    const scalars = {
      int: "int32",
      long,
      "unsigned long": `u${long}`,
      size_t: "uintptr",
      float: "float32",
      double: "float64",
    };
    const spell = ({ scalar, record, pointerTo, lengths = [] }) =>
      lengths.map((length) => `[${length}]`).join("") +
      (pointerTo
        ? `*${pointerTo.name}`
        : (record?.name ?? { ...scalars, "void *": "unsafe.Pointer", void: "" }[scalar] ?? scalar.slice(0, -2)));
    const figures = ({ name, members }) =>
      [`unsafe.Sizeof(${name}{})`, ...members.map((member) => `unsafe.Offsetof(${name}{}.${member.name})`)].map(
        (each) => `${each} * 8`,
      );
    writeFiles(folder, {
      "api/api.go": `package main\nimport ("fmt"; "unsafe")
${lines(records, ({ name, members }) => `type ${name} struct { ${members.map((each) => `${each.name} ${spell(each)}`).join("; ")} }`)}
${lines(functions, ({ name, returns, parameters }) => `var ${name} func(${parameters.map(spell).join(", ")}) ${spell(returns)}`)}
${lines(constants, ({ name, value }) => `const ${name} = ${value}`)}
var figures = []struct { name string; all []uintptr }{
${lines(records, (record) => `{"${record.name}", []uintptr{${figures(record).join(", ")}}},`)}
}
func main() { for _, each := range figures { fmt.Println(each.name, each.all) } }
`,
    });
    return "api";
  },
  measure(folder, { target, runner = [] }) {
    const env = { GOARCH: GO_ARCHITECTURES[target.architecture], CGO_ENABLED: "0" };
    run(["go", "build", "-o", "measure", "api/api.go"], folder, env);
    return run([...runner, join(folder, "measure")], folder).replace(/[[\]]/g, "");
  },
};

const rust = {
  hasUnions: true,
  hasEmptyArrays: true,
  canPack: true,
  paddingName: (index) => `__pad${index}`,
  write(folder, { records, functions, constants }) {
    const scalars = { "unsigned long": "c_ulong", size_t: "usize", "void *": "*mut c_void", void: "()" };
    const spell = ({ scalar, record, pointerTo, lengths = [] }) => {
      const [unsigned, bits] = fixedWidth(scalar) ?? [];
      const base = pointerTo
        ? `*mut ${pointerTo.name}`
        : bits
          ? `${unsigned || "i"}${bits}`
          : (record?.name ?? scalars[scalar] ?? `c_${scalar}`);
      return lengths.reduceRight((text, length) => `[${text}; ${length}]`, base);
    };
    const record = ({ name, kind, members, isPacked }) => {
      const field = (each) =>
        `pub ${each.name}: ${kind === "union" ? `core::mem::ManuallyDrop<${spell(each)}>` : spell(each)}`;
      return `#[repr(C${isPacked ? ", packed" : ""})] pub ${kind} ${name} { ${members.map(field).join(", ")} }`;
    };
    const declare = ({ name, returns, parameters }) =>
      `pub fn ${name}(${parameters.map((each) => `_: ${spell(each)}`).join(", ")}) -> ${spell(returns)};`;
    const figures = ({ name, members }) =>
      [`size_of::<${name}>()`, ...members.map((member) => `core::mem::offset_of!(${name}, ${member.name})`)].map(
        (each) => `(${each} * 8) as u32`,
      );
    const types = `#![no_std]\n#![allow(warnings)]\nuse core::ffi::*;\n${lines(records, record)}\n`;
    writeFiles(folder, {
      "lib.rs": `${types}extern "C" {\n${lines(functions, declare)}\n}\n${lines(constants, ({ name, value }) => `pub const ${name}: i32 = ${value};`)}\n`,
      "measure.rs": `${types}${lines(records, (each) => `#[no_mangle] pub static of_${each.name}: [u32; ${each.members.length + 1}] = [${figures(each).join(", ")}];`)}\n`,
    });
    return "lib.rs";
  },
  /** The figures are read from the compiler's IR, so nothing has to run on the target. */
  measure(folder, { target, runner: [triple] = [target.name] }) {
    const ir = run(
      ["rustc", "--edition=2021", "--crate-type=lib", "--emit=llvm-ir=-", "--target", triple, "measure.rs"],
      folder,
    );
    return lines([...ir.matchAll(/^@of_(\w+) = .*? c"([^"]*)"/gm)], ([, name, text]) => {
      const data = Buffer.from(
        text.replace(/\\(\\|..)/g, (_, code) =>
          code === "\\" ? code : String.fromCharCode(Number.parseInt(code, 16)),
        ),
        "latin1",
      );
      return [name, ...Array.from({ length: data.length / 4 }, (_, index) => data.readUInt32LE(index * 4))].join(" ");
    });
  },
};

export const LANGUAGES = { ctypes, jna, go, rust };

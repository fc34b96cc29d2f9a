// The entry points of the bundle that bin/ starts. Each loads its code only when it is called.

export async function main(): Promise<void> {
  if (process.argv[2] === "compiler-script") (await import("./compiler-script.js")).serveCompilerScript();
  else if (process.argv[2] === "completion-server") await (await import("./completion/server.js")).serveCompletion();
  else await (await import("./run.js")).run();
}

export async function readDwarfShare(): Promise<void> {
  await import("../core/debuginfo/dwarf/worker.js");
}

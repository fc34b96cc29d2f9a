// Reads a wasm module's structs from its memory. `truelayout repack` writes layout.mts.
import { readFileSync } from "node:fs";
import { particle, world } from "./layout.mjs";

const { instance } = await WebAssembly.instantiate(new Uint8Array(readFileSync("world.wasm")));
const { memory, get_world } = instance.exports as { memory: WebAssembly.Memory; get_world(): number };

const bytes = new Uint8Array(memory.buffer);
const { count, particles } = world.decode(bytes, get_world());
for (let index = 0; index < count; index++) {
  const { id, position, alive } = particle.decode(bytes, particles + index * particle.size);
  console.log(`particle ${id} is at ${position.join(", ")}, and is ${alive ? "alive" : "dead"}`);
}

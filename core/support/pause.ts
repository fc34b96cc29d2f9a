/** Blocks the thread, for synchronous I/O on a pipe that another process made non-blocking. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

import { Region } from "../bytes/region.js";

const SUPERBLOCK_SIZE = 52;
const ABSENT = 0xffffffff;

/** The container of a PDB: numbered streams, each scattered over fixed-size blocks. */
export class MultiStreamFile {
  private readonly blockSize: number;
  private readonly streams: { size: number; blocks: Buffer }[] = [];

  constructor(private readonly file: Region) {
    const header = file.slice("the MSF superblock", 0, SUPERBLOCK_SIZE).cursor(true).seek(32);
    const [blockSize, , blockCount, directorySize] = [header.u32(), header.u32(), header.u32(), header.u32()];
    if (blockSize < 512 || blockSize > 65536 || (blockSize & (blockSize - 1)) !== 0) {
      throw header.damaged(`a block has ${blockSize} bytes`, 32);
    }
    if (blockCount * blockSize > file.size) {
      throw header.damaged(`${blockCount} blocks of ${blockSize} bytes do not fit in the file`, 40);
    }
    this.blockSize = blockSize;
    const mapSize = this.listSize(directorySize);
    const mapBlocks = file.slice("the MSF superblock", SUPERBLOCK_SIZE, this.listSize(mapSize)).read();
    const map = this.gather("the MSF block map", mapSize, mapBlocks).read();
    const directory = this.gather("the stream directory", directorySize, map).cursor(true);
    const sizes = directory.split(directory.u32() * 4);
    while (sizes.remaining > 0) {
      const stated = sizes.u32();
      const size = stated === ABSENT ? 0 : stated;
      this.streams.push({ size, blocks: directory.take(this.listSize(size)) });
    }
  }

  /** Returns null for a stream that is absent or empty. `most` limits how much of it is read. */
  stream(index: number, label: string, most = Number.POSITIVE_INFINITY): Region | null {
    const stream = this.streams[index];
    return stream && stream.size > 0 ? this.gather(label, Math.min(stream.size, most), stream.blocks) : null;
  }

  /** The size of the list of block numbers for `size` bytes. */
  private listSize(size: number): number {
    return Math.ceil(size / this.blockSize) * 4;
  }

  private gather(label: string, size: number, blocks: Buffer): Region {
    const { file, blockSize } = this;
    if (size > file.size) throw file.damaged(0, `${label} (${size} bytes) is larger than the file`);
    const bytes = file.allocate(size);
    for (let done = 0, at = 0; done < size; ) {
      const first = blocks.readUInt32LE(at);
      let count = 1;
      for (at += 4; done + count * blockSize < size && blocks.readUInt32LE(at) === first + count; at += 4) count++;
      const target = bytes.subarray(done, Math.min(size, done + count * blockSize));
      const read = file.slice(label, first * blockSize, target.length).read(0, target.length, target);
      if (!file.onDisk) target.set(read);
      done += target.length;
    }
    return Region.of(bytes, file.file, label);
  }
}

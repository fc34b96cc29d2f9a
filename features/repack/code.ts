// What the printers share: the helpers that a file needs, offsets as text, and indentation.

import type { Doubts } from "../../core/render/doubts.js";

/** A type that gets no code. */
export interface SkippedType {
  name: string;
  reason: string;
}

/**
 * New files have format 2. A stored file of format 1 stays valid while its code is right, so `--check` can still write
 * that format to compare with. It lacks typedef names, constants, and the flexible arrays of nested structs.
 */
export type FileFormat = 1 | 2;

/** What the banner comment of a generated file says about it. */
export interface FileInfo {
  format: FileFormat;
  origin: string;
  /** The target whose layouts the bytes have, or for a binary, a description of its machine. */
  machine: string;
  doubts: Doubts;
}

/** Collects the helper functions that generated code calls, so that a file holds no others. */
export class Helpers {
  private readonly texts = new Map<string, string>();

  /** `define` gives a helper's text. It calls `use` for the helpers that the text calls in turn. */
  constructor(private readonly define: (name: string, use: (name: string) => string) => string) {}

  /** Returns the name, for use in a call. */
  readonly use = (name: string): string => {
    if (!this.texts.has(name)) this.texts.set(name, this.define(name, this.use));
    return name;
  };

  /** Each helper comes after those that it calls. */
  all(): [name: string, text: string][] {
    return [...this.texts];
  }
}

/** An address in generated code: a base pointer, a constant offset in bits, and an index term for each enclosing array. */
export interface BufferPosition {
  base: string;
  offsetBits: number;
  terms: readonly string[];
}

export function startOf(base: string): BufferPosition {
  return { base, offsetBits: 0, terms: [] };
}

export function plusBits(position: BufferPosition, bits: number): BufferPosition {
  return { ...position, offsetBits: position.offsetBits + bits };
}

export function plusIndex(position: BufferPosition, index: string, stride: number): BufferPosition {
  return { ...position, terms: [...position.terms, stride === 1 ? index : `${index} * ${stride}`] };
}

/** The byte that a position is in, as in `at + 4 + i * 2`. */
export function byteAt({ base, offsetBits, terms }: BufferPosition): string {
  const offset = Math.floor(offsetBits / 8);
  return [base, ...(offset === 0 ? [] : [offset]), ...terms].join(" + ");
}

/** The index of a loop that has `depth` loops around it. */
export function indexName(depth: number): string {
  return "ijk"[depth] ?? `i${depth}`;
}

export function indented(lines: readonly string[], indent: string): string[] {
  return lines.map((line) => line && indent + line);
}

export function hex(byte: number): string {
  return `0x${byte.toString(16).padStart(2, "0")}`;
}

// Judges a calculator's answers about where the values of a question's functions go.

import type { Difference } from "../../core/cly/differences.js";
import { type Piece, type Placement, placeName } from "../../core/layout/placement.js";
import type { FunctionAnswer, LayoutAnswer } from "../../core/question/question.js";
import type { TypeVerdict } from "./judgement.js";

/** A verdict for each function that `expected` has. Its name ends in `()`, since a type may have the same one. */
export function judgeFunctions(expected: LayoutAnswer, answer: LayoutAnswer | null): TypeVerdict[] {
  const answers = new Map(answer?.functions?.map((each) => [each.name, each]));
  return (expected.functions ?? []).map((right) => {
    const verdict = { name: `${right.name}()`, declaration: `${right.name}()`, differences: [] };
    if (answer === null) return { ...verdict, status: "unanswered" };
    const given = answers.get(right.name);
    const compared = given === undefined ? [] : valuesToCompare(right, given);
    if (compared.length === 0) {
      const reason = given === undefined ? "left out of the answer" : (given.unsupported ?? "no place was given");
      return { ...verdict, status: "unsupported", reason };
    }
    const differences = compared.flatMap(({ figure, wanted, actual }): Difference[] =>
      agrees(wanted, actual)
        ? []
        : [{ path: verdict.name, figure, expected: describe(wanted), actual: describe(actual), line: 1 }],
    );
    return { ...verdict, status: differences.length === 0 ? "agreed" : "disagreed", differences };
  });
}

function valuesToCompare(right: FunctionAnswer, given: FunctionAnswer) {
  const parameters = (right.parameters ?? []).map((wanted, at) => ({
    figure: `parameter ${at + 1}`,
    wanted,
    actual: given.parameters?.[at],
  }));
  const all = [...parameters, { figure: "result", wanted: right.result, actual: given.result }];
  return all.flatMap(({ figure, wanted, actual }) => (wanted && actual?.pieces ? [{ figure, wanted, actual }] : []));
}

/** A calculator may cut a value into other pieces, and count its padding or not, as long as all the data has its place. */
function agrees(wanted: Placement, actual: Placement): boolean {
  const [right, given] = [wanted.pieces ?? [], actual.pieces ?? []];
  if (wanted.byReference !== actual.byReference) return false;
  if (wanted.byReference || right.length === 0) return right.map(placeName).join() === given.map(placeName).join();
  const touches = ({ offsetBits, sizeBits }: Piece, start: number, end: number): boolean =>
    offsetBits < end && offsetBits + sizeBits > start;
  return right.every((piece) => {
    const [start, end] = [piece.offsetBits, piece.offsetBits + piece.sizeBits];
    const overlapping = given.filter((each) => touches(each, start, end));
    // The compiler's piece starts with data. It also ends with data, unless it is on the stack.
    const dataBytes = piece.stackOffset === undefined ? [start, end - 8] : [start];
    return (
      dataBytes.every((at) => overlapping.some((each) => touches(each, at, at + 8))) &&
      overlapping.every((each) => baseOf(each) === baseOf(piece))
    );
  });
}

/** The piece's register, or the stack offset at which the whole value would start. */
function baseOf(piece: Piece): string | number {
  return piece.stackOffset === undefined ? placeName(piece) : piece.stackOffset - Math.floor(piece.offsetBits / 8);
}

function describe({ byReference, pieces }: Placement): string {
  if (!pieces?.length) return "nowhere";
  if (byReference) return `by reference in ${pieces.map(placeName)}`;
  return pieces
    .map((each) => `${placeName(each)} (bits ${each.offsetBits}-${each.offsetBits + each.sizeBits - 1})`)
    .join(" and ");
}

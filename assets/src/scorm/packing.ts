// The student's work as the one short text that a platform keeps. `docs/saved-work.md` has its form.

import { fromBase64, gunzip, gzip, toBase64 } from "../browser/bytes.ts";
import { BadWork, LARGEST_WORK, NO_WORK, readWork, type Work, writeWork } from "../work/format.ts";

const VERSION = 1;
const FORM = /^castex(\d+)([zp]):([01]*):(.*)$/;

export interface Progress {
  work: Work;
  /** A digit for each page: 1 if it has been opened. */
  seen: string;
}

export interface Packed {
  text: string;
  /** What the platform has no room for. */
  lost: "nothing" | "cells" | "answers";
}

export async function unpack(text: string): Promise<Progress> {
  if (text === "") return { work: NO_WORK, seen: "" };
  const [, version, packing, seen = "", data = ""] = FORM.exec(text) ?? [];
  if (Number(version) !== VERSION)
    throw new BadWork(Number(version) > VERSION ? "newer" : "damaged");
  const bytes = packing === "z" ? await gunzip(fromBase64(data), LARGEST_WORK) : fromBase64(data);
  return { work: readWork(new TextDecoder().decode(bytes)), seen };
}

async function encode(work: Work, seen: string): Promise<string> {
  const bytes = new TextEncoder().encode(writeWork(work));
  const canZip = "CompressionStream" in globalThis;
  return `castex${VERSION}${canZip ? "z" : "p"}:${seen}:${toBase64(canZip ? await gzip(bytes) : bytes)}`;
}

/** As much of the work as fits into `room` characters. Answers come first, and the right ones before the others. */
export async function pack({ work, seen }: Progress, room: number): Promise<Packed> {
  const whole = await encode(work, seen);
  if (whole.length <= room) return { text: whole, lost: "nothing" };

  // The prose before a cell only helps to find it again after the author has changed the page.
  const bare = <T>(entry: T): T => ({ ...entry, context: "" });
  const answers = work.answers.map(bare);
  answers.sort(
    (a, b) => Number(b.correct ?? 0) - Number(a.correct ?? 0) || a.answer.length - b.answer.length,
  );
  const cells = work.cells.map(bare).sort((a, b) => (a.code?.length ?? 0) - (b.code?.length ?? 0));
  const first = (count: number): Promise<string> => {
    const rest = Math.max(0, count - answers.length);
    return encode(
      { answers: answers.slice(0, count), cells: cells.slice(0, rest), history: [] },
      seen,
    );
  };
  const all = answers.length + cells.length;
  let [fits, fails] = [0, all + 1];
  while (fails - fits > 1) {
    const middle = Math.floor((fits + fails) / 2);
    if ((await first(middle)).length <= room) fits = middle;
    else fails = middle;
  }
  const lost = fits === all ? "nothing" : fits < answers.length ? "answers" : "cells";
  return { text: await first(fits), lost };
}

// Reads the engine's MathML without a DOM: its symbols, and where a line may break.

/** The formula's symbols in order. Undefined if it has a root, whose extent they would not show. */
export function symbolsOf(mathml: string): string | undefined {
  return /<m(sqrt|root)/.test(mathml) ? undefined : mathml.replace(/<[^>]*>/g, "");
}

/** A `<math>` element for each of the pieces between which a line may break. */
export function piecesOf(mathml: string): string[] {
  const pieces: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: tag, 1: closing, index } of mathml.matchAll(/<(\/?)mrow\b[^>/]*>/g)) {
    if (!closing && depth++ === 0) start = index;
    if (closing && --depth === 0)
      pieces.push(`<math>${mathml.slice(start, index + tag.length)}</math>`);
  }
  return pieces;
}

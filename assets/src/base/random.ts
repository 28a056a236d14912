// Random numbers that are the same on every machine. Saved variants and the digests in saved work
// are made from them, so they must never change.

/** Numbers from 0 to 1 that depend only on the text. */
export function randomStream(seed: string): () => number {
  let state = 0;
  const step = (input: number): number => {
    state = (state + input + 0x9e3779b9) | 0;
    state = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    state = Math.imul(state ^ (state >>> 15), 0x735a2d97);
    state ^= state >>> 15;
    return (state >>> 0) / 2 ** 32;
  };
  for (const character of seed) step(character.charCodeAt(0));
  return () => step(1);
}

// Finds words in text, whatever their case and accents.

/** From a place in a text up to another. */
export type Span = [start: number, end: number];

const SPELT_OUT: Record<string, string> = {
  ß: "ss",
  œ: "oe",
  æ: "ae",
  ø: "o",
  ł: "l",
  ı: "i",
  ς: "σ",
  "’": "'",
  "−": "-",
  "–": "-",
};
const HAS_SPELLING = new RegExp(`[${Object.keys(SPELT_OUT).join("")}]`, "g");

export function fold(text: string): string {
  const bare = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return bare.replace(HAS_SPELLING, (letter) => SPELT_OUT[letter] ?? letter);
}

/** The folded words of a query. Quotes around it are no part of them. */
export function wordsOf(query: string): string[] {
  const words = fold(query).split(/[\s"“”«»]+/);
  return [...new Set(words.filter(Boolean))];
}

/** Where the folded `words` stand in `text`, in order and without overlap. */
export function spansOf(text: string, words: string[]): Span[] {
  // For each place in the folded text, the character that it came from.
  const origins: Span[] = [];
  let [folded, place] = ["", 0];
  for (const character of text) {
    const part = fold(character);
    const last = origins[origins.length - 1];
    if (part === "" && last) last[1] += character.length;
    for (let unit = 0; unit < part.length; unit++) origins.push([place, place + character.length]);
    folded += part;
    place += character.length;
  }
  const spans: Span[] = [];
  for (const word of words) {
    for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + word.length))
      spans.push([origins[at]?.[0] ?? 0, origins[at + word.length - 1]?.[1] ?? 0]);
  }
  const merged: Span[] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged[merged.length - 1];
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else merged.push(span);
  }
  return merged;
}

/** The text as pieces, of which every second one matches. */
export function piecesOf(text: string, words: string[]): string[] {
  const cuts = [0, ...spansOf(text, words).flat(), text.length];
  return cuts.slice(1).map((end, index) => text.slice(cuts[index], end));
}

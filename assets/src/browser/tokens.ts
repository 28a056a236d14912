// Giac source as tokens: enough for colours, brackets and the word at the caret.

export type TokenKind =
  "comment" | "string" | "number" | "keyword" | "call" | "name" | "bracket" | "plain";

export interface Token {
  kind: TokenKind;
  text: string;
  start: number;
}

const KEYWORDS = new Set(
  `if then else elif fi end end_if for from to by step in do od end_for while end_while repeat until
  break continue return local global function ffunction proc begin switch case default try catch
  and or not xor mod div union intersect minus true false def lambda import pass True False
  si alors sinon fsi pour de jusque pas faire fpour tantque ftantque repeter jusqua fonction
  ffonction retourne et ou non vrai faux`.split(/\s+/),
);

const COMMENTS = {
  giac: /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/,
  // In Python syntax `//` divides.
  python: /#.*/,
};
const STRING = /"(?:[^"\\]|\\[\s\S])*"?/;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?/;
const WORD = /[\p{L}_][\p{L}\d_]*/u;

function pattern(comment: RegExp): RegExp {
  const groups = [comment, STRING, NUMBER, WORD, /[()[\]{}]/].map(({ source }) => `(${source})`);
  return new RegExp(`${groups.join("|")}|\\.\\.|[\\s\\S]`, "gu");
}

const PATTERNS = { giac: pattern(COMMENTS.giac), python: pattern(COMMENTS.python) };
const KINDS: TokenKind[] = ["comment", "string", "number", "name", "bracket"];

/** The tokens cover the code without a gap. */
export function tokenize(code: string, python: boolean): Token[] {
  // Giac recognises Python by itself, also in a cell that does not ask for it.
  const syntax = python || /^\s*(def\s.*:|#)/m.test(code) ? "python" : "giac";
  return Array.from(code.matchAll(PATTERNS[syntax]), (match) => {
    const { 0: text, index: start } = match;
    let kind = KINDS[match.slice(1).indexOf(text)] ?? "plain";
    if (kind === "name" && KEYWORDS.has(text)) kind = "keyword";
    else if (kind === "name" && code[start + text.length] === "(") kind = "call";
    return { kind, text, start };
  });
}

const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

/** Each bracket with its partner. A bracket that has none is absent. */
export function pairBrackets(tokens: Token[]): Map<Token, Token> {
  const pairs = new Map<Token, Token>();
  const open: Token[] = [];
  for (const token of tokens.filter(({ kind }) => kind === "bracket")) {
    const last = open[open.length - 1];
    if (!OPENERS[token.text]) {
      open.push(token);
    } else if (last && last.text === OPENERS[token.text]) {
      open.pop();
      pairs.set(last, token).set(token, last);
    }
  }
  return pairs;
}

/** The token of one of these kinds that touches the caret. The one before it comes first. */
export function tokenAt(tokens: Token[], caret: number, kinds: TokenKind[]): Token | undefined {
  return tokens.find(
    ({ kind, start, text }) =>
      kinds.includes(kind) && start <= caret && caret <= start + text.length,
  );
}

/** The names that help could be about: at the caret, then the calls around it, then the others. */
export function topicsAt(tokens: Token[], caret: number): string[] {
  const pairs = pairBrackets(tokens);
  const calls = tokens.filter(({ kind }) => kind === "call");
  const around = calls.filter((call) => {
    const opener = tokens[tokens.indexOf(call) + 1];
    return call.start < caret && caret <= ((opener && pairs.get(opener))?.start ?? caret);
  });
  const word = tokenAt(tokens, caret, ["call", "name", "keyword"]);
  return [...(word ? [word] : []), ...around.reverse(), ...calls].map(({ text }) => text);
}

/** The offset of a place that the engine gives as line and column, both from 1. */
export function offsetOf(code: string, line: number, column: number): number {
  const lines = code.split("\n").slice(0, line);
  const last = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  const offset = [...lines, last].join("\n").length;
  return Math.max(0, Math.min(offset, code.trimEnd().length - 1));
}

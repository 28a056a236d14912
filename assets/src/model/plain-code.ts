// Which of a site generator's HTML is Giac code. `castex zola render` and the browser both go by this.

const LANGUAGES = ["giac", "xcas"];

const onOrInBlock = (mark: string): string[] => [`pre${mark}`, `pre ${mark}`];

/** The marks of Markdown's own fences. */
export const FENCED_BLOCKS = LANGUAGES.flatMap((name) =>
  [`[class~=language-${name} i]`, `[data-lang=${name} i]`].flatMap(onOrInBlock),
);

/**
 * Those, and the marks of Pandoc, Jekyll, Sphinx and highlighters. A `<pre>` is a cell if it or an
 * element in it matches one. The build's HTML parser knows no `:is`, `:has` or `:last-child`.
 */
export const PLAIN_BLOCKS = [
  ...FENCED_BLOCKS,
  ...LANGUAGES.flatMap((name) => [
    ...onOrInBlock(`[class~=${name} i]`),
    `pre[data-language=${name} i]`,
    `[class~=language-${name} i] pre`,
    `[class~=highlight-${name} i] pre`,
  ]),
];

/** Line numbers in a block, as Zola's two highlighters, Chroma and Pygments write them. */
export const LINE_NUMBERS = [
  ".giallo-ln",
  ".ln",
  ".lnt",
  ".lineno",
  ".linenos",
  "tr > td:first-child",
];

/** A result in prose, as its author wrote it. `Draft::from_code_span` is the same rule in Rust. */
export const PLAIN_VALUE = /^\{(?:giac|xcas)\}\s*(\S[\s\S]*?)\s*$/i;

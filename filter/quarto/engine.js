// A Quarto engine that runs nothing. It claims `{giac}` cells, for which Quarto would start Jupyter, and
// leaves them to castex.lua.

let quarto;

const LANGUAGES = ["giac", "xcas"];
/** Quarto runs these by itself, under any engine. */
const BUILT_IN = ["ojs", "mermaid", "dot"];

const FENCE = /^([\t >]*(?:(?:[-+*]|\d+[.)])[\t ]+)?)(`{3,}|~{3,})[\t ]*([^`\r\n]*?)([\t ]*\r?)$/;
const CELL = new RegExp(`^\\{(?:${LANGUAGES.join("|")})(?:[\\s,](.*))?\\}$`, "i");
const OPTION = /[\w.-]+=(?:"[^"]*"|'[^']*'|[^\s,]*)|#[^\s,]+/g;

/** Makes `{giac echo=false}`, which Pandoc cannot read, into `{.giac echo=false}`. */
function withPlainFences(markdown) {
  let open = "";
  const plain = (line) => {
    const [, margin, mark, info, end] = FENCE.exec(line) ?? [];
    if (!mark) return line;
    if (open) {
      if (mark.startsWith(open) && info === "") open = "";
      return line;
    }
    open = mark;
    const cell = CELL.exec(info);
    if (!cell) return line;
    return `${margin}${mark}{${[".giac", ...(cell[1]?.match(OPTION) ?? [])].join(" ")}}${end}`;
  };
  return markdown.split("\n").map(plain).join("\n");
}

function execute({ target }) {
  const markdown = target.markdown.value;
  const others = [...quarto.markdownRegex.getLanguages(markdown)].filter(
    (language) => ![...LANGUAGES, ...BUILT_IN].includes(language),
  );
  if (others.length > 0) {
    throw new Error(
      `${target.source} has both {giac} and {${others[0]}} cells, and Quarto runs one engine for a page.\n` +
        "help: write ```giac, without braces, for the Giac cells of this page",
    );
  }
  return { engine: "giac", markdown, supporting: [], filters: [] };
}

export default {
  // Not "castex": Quarto gives a page to the engine whose name is a key of its metadata.
  name: "giac",
  init(api) {
    quarto = api;
  },
  defaultExt: ".qmd",
  defaultYaml: () => [],
  defaultContent: () => [],
  validExtensions: () => [],
  claimsFile: () => false,
  claimsLanguage: (language) => LANGUAGES.includes(language),
  canFreeze: false,
  generatesFigures: false,
  launch: () => ({
    name: "giac",
    canFreeze: false,
    markdownForFile: async (file) => quarto.mappedString.fromFile(file),
    async target(file, _quiet, markdown = quarto.mappedString.fromFile(file)) {
      const metadata = quarto.markdownRegex.extractYaml(markdown.value);
      const plain = quarto.mappedString.fromString(withPlainFences(markdown.value), file);
      return { source: file, input: file, markdown: plain, metadata };
    },
    partitionedMarkdown: async (file) =>
      quarto.markdownRegex.partition(quarto.mappedString.fromFile(file).value),
    execute: async (options) => execute(options),
    dependencies: async () => ({ includes: {} }),
    postprocess: async () => {},
  }),
};

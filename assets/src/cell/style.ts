// The `style="…"` of the LaTeX commands. Documents wrote it for a bare textarea on a wide screen,
// so only what cannot clip text or widen the page is kept.

const LENGTH = /^\d+(\.\d+)?(px|pt|em|ex|ch|cm|mm|in|%)$/;
/** Words, numbers and colours. Nothing that loads a file or leaves the declaration. */
const PLAIN_VALUE = /^([\w\s#%.,-]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/;
const KEPT = [
  "font-size",
  "font-weight",
  "font-style",
  "color",
  "background",
  "background-color",
  "border-color",
];

function declarations(style: string): [property: string, value: string][] {
  return style.split(";").map((declaration) => {
    const [property = "", ...value] = declaration.toLowerCase().split(":");
    return [property.trim(), value.join(":").trim()];
  });
}

export function hidesEditor(style: string): boolean {
  return declarations(style).some(([property, value]) =>
    ["display:none", "visibility:hidden"].includes(`${property}:${value}`),
  );
}

/** The declarations for the editor's box. */
export function editorStyle(style: string): string {
  const kept = declarations(style).flatMap(([property, value]) => {
    if (property === "width" && LENGTH.test(value)) return [`width:${value}`, "flex-grow:0"];
    if (property === "height" && LENGTH.test(value)) return [`min-height:min(${value},60vh)`];
    return KEPT.includes(property) && PLAIN_VALUE.test(value) ? [`${property}:${value}`] : [];
  });
  return kept.join(";");
}

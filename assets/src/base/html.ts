// HTML as strings, for code that also runs where there is no DOM.

/** `true` gives a bare attribute. `false`, null and undefined leave it out. */
export type Attributes = Record<string, string | number | boolean | null | undefined>;

/** Keeps phones from capitalising, correcting and curling what is typed. */
export const VERBATIM: Attributes = {
  spellcheck: "false",
  autocapitalize: "off",
  autocorrect: "off",
  autocomplete: "off",
  translate: "no",
  dir: "ltr",
};

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  // A line break would end an HTML block in the Markdown that some hosts read afterwards.
  "\n": "&#10;",
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"\n]/g, (character) => ENTITIES[character] ?? character);
}

export function voidTag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== false && value !== null && value !== undefined)
    .map(([key, value]) => ` ${key}="${value === true ? "" : escapeHtml(String(value))}"`);
  return `<${name}${written.join("")}>`;
}

/** The content is HTML already. */
export function tag(name: string, attributes: Attributes, ...content: string[]): string {
  return `${voidTag(name, attributes)}${content.join("")}</${name}>`;
}

export function span(className: string, ...content: string[]): string {
  return tag("span", { class: className }, ...content);
}

// The interface's words. Each language is one file in `assets/locales/`.

import de from "../../locales/de.json";
import en from "../../locales/en.json";
import es from "../../locales/es.json";
import fr from "../../locales/fr.json";

export type Key = keyof typeof en;
export type Arguments = Record<string, string | number>;

/** A table that lacks one of the English keys does not type-check. */
const TABLES = { en, fr, de, es } satisfies Record<string, Record<Key, string>>;

export type Language = keyof typeof TABLES;

/** The language for a tag such as `fr-CA`. English stands in for those without a table. */
export function languageOf(tag: string): Language {
  const primary = tag.toLowerCase().split(/[-_]/)[0];
  return (Object.keys(TABLES) as Language[]).find((known) => known === primary) ?? "en";
}

/** The text for `key`, with each `{name}` in it replaced by its argument. */
export function translate(lang: string, key: Key, args: Arguments = {}): string {
  const text = TABLES[languageOf(lang)][key];
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => String(args[name] ?? whole));
}

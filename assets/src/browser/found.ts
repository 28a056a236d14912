// How cells are recognised on a page: those that castex built, and code that is still plain.

import type { Stamp } from "../model/model.ts";

/** A cell's element, with the data that the build wrote on it. */
export interface Found {
  root: HTMLElement;
  stamp: Stamp;
}

/** Code as a site generator marks it, and a result in prose as its author wrote it. */
export const PLAIN_BLOCK =
  "[class~=language-giac i], [class~=language-xcas i], [data-lang=giac i], [data-lang=xcas i]";
export const PLAIN_VALUE = /^\{(?:giac|xcas)\}\s+(\S[\s\S]*)$/i;

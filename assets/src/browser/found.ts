// A cell that castex built, as it is found on a page.

import type { Stamp } from "../model/model.ts";

/** A cell's element, with the data that the build wrote on it. */
export interface Found {
  root: HTMLElement;
  stamp: Stamp;
  /** In a site, the other page that shows it. Here it is unseen. */
  elsewhere?: { file: string; isLater: boolean };
}

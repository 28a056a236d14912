// Saved work in the browser's `localStorage`, with one record for each page or chapter.

import { NO_WORK, readWork, storedForm, VERSION, type Work } from "../work/format.ts";
import { platform } from "./platform.ts";
import { courseTag } from "./site-data.ts";

/** One name for `a/`, `a/index.html` and `a/README.md`, and for hosts that drop `.html`. */
function tidy(path: string): string {
  return path.replace(/\.(html?|md)$/, "").replace(/(^|\/)(index|README)$/i, "$1");
}

/** The path that this page's work is kept under. All pages of a site have that of its folder. */
export function workPath(): string {
  return courseTag() ? location.pathname.replace(/[^/]*$/, "") : location.pathname;
}

/** The path of a chapter's own page. A book also shows chapters in `print.html` and `index.html`. */
export function owningPath(pathname: string, scope: string): string {
  const page = tidy(pathname);
  const chapter = tidy(encodeURI(scope));
  if (scope === "" || (chapter !== "" && page.endsWith(`/${chapter}`))) return page;
  return page.slice(0, page.lastIndexOf("/") + 1) + chapter;
}

/**
 * Safari, and so every browser on an iPhone, erases a site's storage after a week without a visit.
 * The reader is told once. The mark of that goes when the work goes.
 */
function isFirstWarningOfLoss(): boolean {
  const key = "castex-warned-of-loss";
  if (!navigator.vendor?.startsWith("Apple") || localStorage.getItem(key)) return false;
  localStorage.setItem(key, "1");
  return true;
}

export class Store {
  /** The records that the browser refused, so that this visit still works. */
  private readonly unsaved = new Map<string, Work>();
  /** A site that swaps pages changes the address while this page is still there. */
  private readonly pathname = workPath();
  /** With one, nothing stays in the browser: the next student may use the same computer. */
  private readonly platform = platform();

  constructor(private readonly onTrouble: (reason: "denied" | "full" | "fleeting") => void) {}

  keyOf(scope: string): string {
    return `castex-work:${VERSION}:${owningPath(this.pathname, scope)}`;
  }

  read(scope: string): Work {
    const key = this.keyOf(scope);
    try {
      const text = this.platform ? this.platform.work : localStorage.getItem(key);
      if (text !== null && !this.unsaved.has(key)) return this.inScope(readWork(text), scope);
    } catch {
      // A record that is damaged or forbidden counts as none. Saving is what tells the reader.
    }
    return this.unsaved.get(key) ?? NO_WORK;
  }

  /** Reads the record anew before it changes it, so that what another tab wrote stays. */
  change(scope: string, change: (work: Work) => Work): void {
    const key = this.keyOf(scope);
    const work = change(this.read(scope));
    try {
      const text = storedForm(work);
      if (this.platform) this.platform.save(text);
      else if (text === null) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
      this.unsaved.delete(key);
      if (text !== null && !this.platform && isFirstWarningOfLoss()) this.onTrouble("fleeting");
    } catch (error) {
      this.unsaved.set(key, work);
      this.onTrouble(/quota/i.test((error as Error).name) ? "full" : "denied");
    }
  }

  private inScope(work: Work, scope: string): Work {
    const moved = <T>(entries: T[]): T[] => entries.map((entry) => ({ ...entry, scope }));
    return { ...work, cells: moved(work.cells), answers: moved(work.answers) };
  }
}

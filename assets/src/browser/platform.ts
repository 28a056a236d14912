// In a SCORM package, the launcher around the page keeps the work in place of the browser. `scorm/` has it.

export interface Platform {
  /** The work's JSON, if there is any. */
  work: string | null;
  save(work: string | null): void;
}

export interface LauncherWindow {
  castexPlatform?: Platform;
}

export function platform(): Platform | undefined {
  try {
    return (parent as LauncherWindow).castexPlatform;
  } catch {
    // The frame around this page is another site's.
    return undefined;
  }
}

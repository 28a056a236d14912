// The platform's own interface, in either edition of SCORM. Every value that passes is a string.

export type Edition = "1.2" | "2004";

type Api = Record<string, ((...args: string[]) => unknown) | undefined>;

const EDITIONS = {
  "1.2": {
    global: "API",
    call: {
      start: "LMSInitialize",
      get: "LMSGetValue",
      set: "LMSSetValue",
      commit: "LMSCommit",
      finish: "LMSFinish",
    },
    field: {
      data: "cmi.suspend_data",
      page: "cmi.core.lesson_location",
      status: "cmi.core.lesson_status",
      score: "cmi.core.score",
      time: "cmi.core.session_time",
      exit: "cmi.core.exit",
    },
    room: 4096,
  },
  "2004": {
    global: "API_1484_11",
    call: {
      start: "Initialize",
      get: "GetValue",
      set: "SetValue",
      commit: "Commit",
      finish: "Terminate",
    },
    field: {
      data: "cmi.suspend_data",
      page: "cmi.location",
      status: "cmi.completion_status",
      score: "cmi.score",
      time: "cmi.session_time",
      exit: "cmi.exit",
    },
    room: 64_000,
  },
};
type Names = (typeof EDITIONS)[Edition];

export class Connection {
  /** How many characters of work the platform must keep. */
  readonly room: number;
  private readonly names: Names;
  private readonly start = Date.now();
  private isFinished = false;

  private constructor(
    private readonly edition: Edition,
    private readonly api: Api,
  ) {
    this.names = EDITIONS[edition];
    this.room = this.names.room;
  }

  /** Undefined if no platform is around this window, or if it refuses. */
  static open(edition: Edition): Connection | undefined {
    const api = apiAbove(window, EDITIONS[edition].global) ?? apiOfOpener(EDITIONS[edition].global);
    const connection = api && new Connection(edition, api);
    if (!connection?.succeeds("start", "")) return undefined;
    // Otherwise the next visit would be a new attempt, with no work.
    connection.set("exit", "suspend");
    return connection;
  }

  get(field: keyof Names["field"]): string {
    return String(this.api[this.names.call.get]?.(this.names.field[field]) ?? "");
  }

  set(field: keyof Names["field"], value: string, part = ""): boolean {
    return this.succeeds("set", this.names.field[field] + part, value);
  }

  /** `share` is from 0 to 1. */
  setScore(share: number): void {
    this.set("score", "0", ".min");
    this.set("score", "100", ".max");
    this.set("score", String(Math.round(share * 10_000) / 100), ".raw");
    if (this.edition === "2004") this.set("score", share.toFixed(4), ".scaled");
  }

  /** Has the platform send what was set to its server. */
  commit(): boolean {
    const seconds = Math.round((Date.now() - this.start) / 1000);
    const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
    const clock = parts.map((part) => String(part).padStart(2, "0")).join(":");
    this.set("time", this.edition === "2004" ? `PT${seconds}S` : clock);
    return this.succeeds("commit", "");
  }

  finish(): void {
    this.commit();
    this.succeeds("finish", "");
    this.isFinished = true;
  }

  private succeeds(call: keyof Names["call"], ...args: string[]): boolean {
    if (this.isFinished) return false;
    try {
      return String(this.api[this.names.call[call]]?.(...args)) === "true";
    } catch {
      return false;
    }
  }
}

function apiAbove(start: Window, name: string): Api | undefined {
  for (let frame = start; ; frame = frame.parent) {
    try {
      const api = Reflect.get(frame, name);
      if (api) return api;
    } catch {
      // This frame is another site's, but one further out may be ours.
    }
    if (frame === frame.parent) return undefined;
  }
}

/** A platform may open its lessons in a window of their own. */
function apiOfOpener(name: string): Api | undefined {
  const opener: Window | null | undefined = top?.opener;
  return opener ? apiAbove(opener, name) : undefined;
}

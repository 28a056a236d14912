// The entry of castex-scorm.js, in the launcher of a SCORM package. It shows the course in a frame,
// keeps the student's work in the platform, and reports the score and whether the course is complete.

import { type Key, translate } from "../base/messages.ts";
import { setShown, setText } from "../browser/dom.ts";
import type { LauncherWindow, Platform } from "../browser/platform.ts";
import type { Cell } from "../model/model.ts";
import { NO_WORK, readWork, storedForm, type Work } from "../work/format.ts";
import { anchorsOf, matchAnswers } from "../work/match.ts";
import { Connection, type Edition } from "./connection.ts";
import { pack, unpack } from "./packing.ts";

/** What `filter/src/scorm/` writes into the launcher. */
interface Course {
  edition: Edition;
  /** The front page is first. */
  pages: string[];
  exercises: Pick<Cell, "label" | "code">[];
}

/** In milliseconds. Each commit is a request to the school's server, so typing must not make one for every key. */
const COMMIT_AFTER = 1500;

const course: Course = JSON.parse(document.getElementById("castex-course")?.textContent ?? "");
const frame = document.querySelector("iframe") as HTMLIFrameElement;
const anchors = anchorsOf(course.exercises.map((cell) => [cell, ""]));

function tell(key: Key | undefined): void {
  const alert = document.querySelector("[role=alert]") as HTMLElement;
  setText(alert, key ? translate(document.documentElement.lang, key) : "");
  setShown(alert, key !== undefined);
}

/** A verdict from an imported file has no `against` until the page has reached it anew. */
function rightAnswers({ answers }: Work): number {
  const placed = [...matchAnswers(answers, anchors).values()];
  return placed.filter(({ correct, against }) => correct && against !== undefined).length;
}

class Lesson implements Platform {
  private readonly seen: boolean[];
  private writing = Promise.resolve();
  private isWaiting = false;
  private timer?: number;

  constructor(
    private readonly connection: Connection,
    public work: string | null,
    seen: string,
  ) {
    this.seen = course.pages.map((_, page) => seen[page] === "1");
  }

  save(work: string | null): void {
    this.work = work;
    this.report();
  }

  opened(page: string): void {
    const number = course.pages.indexOf(page);
    if (number < 0) return;
    this.seen[number] = true;
    this.connection.set("page", page);
    this.report();
  }

  /** Packing takes a moment, so changes that come meanwhile are written together after it. */
  private report(): void {
    if (this.isWaiting) return;
    this.isWaiting = true;
    this.writing = this.writing.then(() => this.write()).catch(() => tell("scorm.refused"));
  }

  private async write(): Promise<void> {
    const { connection } = this;
    this.isWaiting = false;
    const work = this.work ? readWork(this.work) : NO_WORK;
    const seen = anchors.length > 0 ? "" : this.seen.map(Number).join("");
    const { text, lost } = await pack({ work, seen }, connection.room);
    const right = rightAnswers(work);
    if (anchors.length > 0) connection.setScore(right / anchors.length);
    const isComplete = anchors.length > 0 ? right === anchors.length : !seen.includes("0");
    connection.set("status", isComplete ? "completed" : "incomplete");
    if (!connection.set("data", text)) return tell("scorm.refused");
    tell(lost === "nothing" ? undefined : `scorm.${lost}`);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => connection.commit() || tell("scorm.refused"), COMMIT_AFTER);
  }
}

async function launch(): Promise<void> {
  const connection = Connection.open(course.edition);
  const last = connection?.get("page") ?? "";
  const show = (): void => {
    frame.src = encodeURIComponent(course.pages.includes(last) ? last : (course.pages[0] ?? ""));
  };
  if (!connection) {
    tell("scorm.absent");
    return show();
  }
  addEventListener("pagehide", () => connection.finish(), { once: true });
  // A phone may end a hidden tab with no further word.
  document.addEventListener("visibilitychange", () => document.hidden && connection.commit());

  const progress = await unpack(connection.get("data")).catch(() => undefined);
  if (progress) {
    const { work, seen } = progress;
    const lesson = new Lesson(connection, storedForm(work), seen);
    (window as LauncherWindow).castexPlatform = lesson;
    frame.addEventListener("load", () => lesson.opened(shownPage()));
  } else {
    // What the platform has is left as it is, with its score.
    tell("scorm.unreadable");
  }
  show();
}

function shownPage(): string {
  try {
    return decodeURIComponent(frame.contentWindow?.location.pathname.split("/").pop() ?? "");
  } catch {
    // The reader has followed a link to another site.
    return "";
  }
}

void launch();

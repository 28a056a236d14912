// Work that leaves the browser or comes into it: as a file, or in a link's fragment.

import type { Key } from "../../base/messages.ts";
import { decodeText, fromBase64, gunzip, gzip, toBase64 } from "../../browser/bytes.ts";
import { button, copyText, download } from "../../browser/dom.ts";
import { workPath } from "../../browser/store.ts";
import {
  BadWork,
  LARGEST_WORK,
  readWork,
  VERSION,
  type Work,
  writeWork,
} from "../../work/format.ts";
import type { Reader } from "../reader.ts";
import type { Keeper } from "./keeper.ts";

const FRAGMENT = /^#castex=(\d+)\.(.*)$/;

export function exportWork(keeper: Keeper, { dock, say }: Reader): void {
  const file = new Blob([writeWork(keeper.work(), 2)], { type: "application/json" });
  const page = /([^/]+?)(?:\/|\/index\.html|\.html)?$/.exec(workPath())?.[1] ?? "page";
  const name = `${page.replace(/%[\dA-F]{2}/gi, "_")}.castex.json`;
  download(file, name);
  // A frame may forbid downloads, and gives no sign of that.
  if (window === top) return;
  const field = writeWork(keeper.work());
  const copy = button(say("work.copy"), async () => {
    if (await copyText(field)) copy.textContent = say("cell.copied");
  });
  dock.notify("work", { text: say("work.noDownload", { name }), field, content: copy });
}

export async function importWork(file: File, keeper: Keeper, reader: Reader): Promise<void> {
  try {
    if (file.size > LARGEST_WORK) throw new BadWork("damaged");
    const work = readWork(decodeText(new Uint8Array(await file.arrayBuffer())));
    if (keeper.conflicts(work) > 0) offer("work.askFile", work, keeper, reader);
    else accept(work, keeper, reader);
  } catch (error) {
    refuse(error, "work.badFile", reader);
  }
}

export async function shareWork(keeper: Keeper, { dock, say }: Reader): Promise<void> {
  if (!("CompressionStream" in globalThis)) {
    dock.notify("work", { text: say("work.noLinks"), urgent: true });
    return;
  }
  const json = writeWork({ ...keeper.work(), history: [] });
  const packed = toBase64(await gzip(new TextEncoder().encode(json)));
  const safe = packed.replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "");
  const link = `${location.href.split("#")[0]}#castex=${VERSION}.${safe}`;
  const copied = await copyText(link);
  dock.notify("work", { text: say(copied ? "work.linkCopied" : "work.link"), field: link });
}

/** Offers the work in the page's address, now and whenever the address changes. */
export function watchLinks(keeper: Keeper, reader: Reader, signal: AbortSignal): void {
  const forget = (): void => history.replaceState(history.state, "", location.href.split("#")[0]);
  const look = async (): Promise<void> => {
    const [, version, safe = ""] = FRAGMENT.exec(location.hash) ?? [];
    if (version === undefined) return;
    try {
      if (Number(version) > VERSION) throw new BadWork("newer");
      const bytes = await gunzip(
        fromBase64(safe.replace(/-/g, "+").replace(/_/g, "/")),
        LARGEST_WORK,
      );
      offer("work.askLink", readWork(new TextDecoder().decode(bytes)), keeper, reader, forget);
    } catch (error) {
      refuse(error, "DecompressionStream" in globalThis ? "work.badLink" : "work.noLinks", reader);
    }
  };
  addEventListener("hashchange", look, { signal });
  void look();
}

export function startOver(keeper: Keeper, { dock, say }: Reader): void {
  const erase = (): void => {
    keeper.clear();
    dock.announce(say("work.cleared"));
  };
  dock.notify("work", {
    text: say("work.askClear"),
    question: true,
    actions: [
      [say("work.clear"), erase],
      [say("notice.cancel"), () => undefined],
    ],
  });
}

function offer(
  question: Key,
  work: Work,
  keeper: Keeper,
  reader: Reader,
  onAnswer = (): void => undefined,
): void {
  const { dock, say } = reader;
  const count = keeper.conflicts(work);
  const warning =
    count === 0 ? "" : say(count === 1 ? "work.replacesOne" : "work.replacesMany", { count });
  const load = (): void => {
    onAnswer();
    accept(work, keeper, reader);
  };
  dock.notify("work", {
    text: `${say(question)} ${warning}`.trim(),
    question: true,
    actions: [
      [say(count === 0 ? "work.load" : "work.replace"), load],
      [say("notice.cancel"), onAnswer],
    ],
  });
}

function accept(work: Work, keeper: Keeper, { dock, say }: Reader): void {
  keeper.merge(work);
  dock.notify("work", {
    text: say("work.loaded", { count: work.cells.length + work.answers.length }),
  });
}

function refuse(error: unknown, damaged: Key, { dock, say }: Reader): void {
  const newer = error instanceof BadWork && error.reason === "newer";
  dock.notify("work", { text: say(newer ? "work.newer" : damaged), urgent: true });
}

// The Worker's program. It holds an instance of Giac for each session, and answers in order.

import type { Job, Outcome } from "../../model/model.ts";
import type { Variable } from "../../session/instance.ts";
import { type Giac, startGiac } from "./giac.ts";
import { rehearse } from "./rehearsal.ts";

export type Request =
  | { kind: "open"; id: number; module: WebAssembly.Module }
  | { kind: "run"; id: number; job: Job }
  | { kind: "variables"; id: number }
  | { kind: "close"; id: number };

/** It gets no reply. */
export type Hint = { kind: "rehearse"; module: WebAssembly.Module };

export type Reply = { answer: Outcome | Variable[] | null } | { fault: "crash" | "memory" };

/** A trap does not say why it happened. With this many bytes in use, it is for want of more. */
const MUCH_MEMORY = 2 ** 28;

const instances = new Map<number, Giac>();

async function answer(request: Request): Promise<Reply> {
  const giac = instances.get(request.id);
  try {
    if (request.kind === "open") instances.set(request.id, await startGiac(request.module));
    else if (request.kind === "close") instances.delete(request.id);
    else if (!giac) return { fault: "crash" };
    else return { answer: request.kind === "run" ? giac.run(request.job) : giac.variables() };
    return { answer: null };
  } catch (error) {
    const full = (giac?.size() ?? 0) > MUCH_MEMORY || /out of memory/i.test(String(error));
    return { fault: full ? "memory" : "crash" };
  }
}

let turn = Promise.resolve();
let isWanted = false;
self.onmessage = ({ data }: MessageEvent<Request | Hint>) => {
  if (data.kind === "rehearse") {
    rehearse(data.module, () => isWanted).catch(() => undefined);
    return;
  }
  isWanted = true;
  turn = turn.then(async () => self.postMessage(await answer(data)));
};
self.onmessageerror = () => self.postMessage({ fault: "crash" } satisfies Reply);

// The entry of castex-page.js, which makes a page's cells live. `start/` fetches it.

import { translate } from "../base/messages.ts";
import type { Say } from "../browser/dom.ts";
import type { Open, Opening } from "../browser/opening.ts";
import { attachViewers } from "../viewer/index.ts";
import { inCourse } from "./course.ts";
import { Toolbar } from "./dock/toolbar.ts";
import { Manual } from "./editor/help.ts";
import { Worksheet } from "./exercise/worksheet.ts";
import { findCells } from "./find.ts";
import { Notebook } from "./notebook.ts";
import type { Reader } from "./reader.ts";
import { Keeper } from "./work/keeper.ts";
import { watchLinks } from "./work/transfer.ts";

declare const self: { castexData?: { page?: Open } };

function open(opening: Opening): void {
  const { files, settings, lang, dock, scrollers, typesetter, course, signal } = opening;
  const say: Say = (key, args) => translate(lang, key, args);
  const own = findCells(settings.defaults, lang);
  if (own.length === 0) return;
  const found = course ? inCourse(own, course) : own;
  const manual = new Manual(files, lang);
  const locale = settings.lang || document.documentElement.lang || lang;
  const reader: Reader = { lang, locale, say, dock, manual, typesetter, scrollers };
  const notebook = new Notebook(found, files, reader);
  const keeper = new Keeper(notebook, new Worksheet(found, notebook, reader), reader, signal);
  if (settings.toolbar) new Toolbar(notebook, keeper, reader);
  watchLinks(keeper, reader, signal);
  attachViewers(document, signal);
  signal.addEventListener("abort", () => notebook.close());
}

self.castexData = { ...self.castexData, page: open };

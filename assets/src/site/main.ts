// The entry of castex-site.js, which each page of a site loads. Without it the site can still be read.

import { translate } from "../base/messages.ts";
import type { Say } from "../browser/dom.ts";
import { showArrival } from "./arrival.ts";
import { attachDrawer } from "./drawer.ts";
import { attachExcerpts } from "./excerpts.ts";
import { layOutGradually } from "./laying-out.ts";
import { SearchBox } from "./search-box.ts";

const script = document.currentScript as HTMLScriptElement;
const say: Say = (key, args) => translate(document.documentElement.lang, key, args);
const dataAddress = (name: string): string => new URL(`${name}.js`, script.src).href;
const main = document.getElementById("castex-text");
const form = document.querySelector<HTMLFormElement>(".site-search");

attachDrawer();
if (form) new SearchBox(form, dataAddress("search"), say);
if (main) {
  layOutGradually(main);
  attachExcerpts(main, script.dataset.page ?? "", dataAddress, say);
  showArrival(main);
}

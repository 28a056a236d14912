// The foot of the window: notices, the count of stale results, and the toolbar if there is one.

import { button, iconButton, keepKeys, make, type Say, setShown, setText } from "./dom.ts";

export interface Notice {
  text: string;
  /** Text for the reader to copy. */
  field?: string;
  content?: Node;
  /** Choosing one also dismisses the notice. */
  actions?: [label: string, action: () => void][];
  /** Interrupts a screen reader. */
  urgent?: boolean;
  /** Takes the focus, because it needs an answer. Escape chooses the last action. */
  question?: boolean;
  /** The reader cannot dismiss it. */
  fixed?: boolean;
}

/** A screen reader would take minutes over a long result. */
const LONGEST_ANNOUNCEMENT = 400;

export class Dock {
  readonly element: HTMLElement;
  /** The row of small things that float over the page. */
  readonly corner = make("div", { class: "castex-corner" });
  private readonly list = make("div", { class: "castex-notices" });
  private readonly voice = make("div", {
    class: "castex-unseen",
    role: "status",
    "aria-live": "polite",
  });
  private readonly stale = button("", () => this.update?.(), "castex-stale-count");
  private readonly notices = new Map<string, { element: HTMLElement; opener: Element | null }>();
  private update?: () => void;

  constructor(private readonly say: Say) {
    this.stale.hidden = true;
    this.corner.append(this.stale);
    const attributes = { class: "castex-dock", "aria-label": say("toolbar.region") };
    this.element = make("aside", attributes, this.voice, this.list, this.corner);
    keepKeys(this.element);

    // The page gets room for the dock, so that its end and a focused control are never covered.
    const spacer = make("div", { class: "castex-spacer" });
    document.body.append(spacer, this.element);
    new ResizeObserver(() => {
      const height = `${this.element.offsetHeight}px`;
      document.documentElement.style.setProperty("--castex-dock-height", height);
    }).observe(this.element);
  }

  announce(text: string): void {
    // A new node is read out even if it has the same words as the last.
    this.voice.replaceChildren(make("span", {}, text.trim().slice(0, LONGEST_ANNOUNCEMENT)));
  }

  showStale(count: number, update: () => void): void {
    const text = this.say(count === 1 ? "run.staleOne" : "run.staleMany", { count });
    if (count > 0 && this.stale.hidden) this.voice.append(make("span", {}, ` ${text}`));
    this.update = update;
    setText(this.stale, text);
    setShown(this.stale, count > 0, this.element.querySelector<HTMLElement>(".castex-toggle"));
  }

  /** Shows a notice, in place of the one with the same name. */
  notify(name: string, notice: Notice): void {
    this.dismiss(name);
    const { text, field, content, actions = [], urgent, question, fixed } = notice;
    const buttons = actions.map(([label, action]) =>
      button(label, () => {
        this.dismiss(name);
        action();
      }),
    );
    const close = iconButton("close", this.say("notice.dismiss"), () => this.dismiss(name));
    const input =
      field === undefined
        ? undefined
        : make("input", { readonly: true, value: field, "aria-label": text });
    input?.addEventListener("focus", () => input.select());
    const role = question ? "alertdialog" : urgent ? "alert" : "status";
    const element = make(
      "div",
      { class: `castex-notice castex-notice-${name}`, role, "aria-label": question && text },
      make(
        "div",
        { class: "castex-notice-body" },
        make("span", {}, text),
        content ?? "",
        input ?? "",
        make("div", { class: "castex-row" }, ...buttons),
      ),
      question || fixed ? "" : close,
    );
    const cancel = question ? buttons[buttons.length - 1] : close;
    element.addEventListener("keydown", ({ key }) => key === "Escape" && cancel?.click());
    this.notices.set(name, { element, opener: document.activeElement });
    this.list.append(element);
    if (question) cancel?.focus();
    else if (input) input.focus();
    else if (!urgent) this.announce(text);
  }

  dismiss(name: string): void {
    const notice = this.notices.get(name);
    if (!notice) return;
    this.notices.delete(name);
    setShown(notice.element, false, notice.opener as HTMLElement | null);
    notice.element.remove();
  }
}

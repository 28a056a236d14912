// Keeps what was typed before castex-page.js could save it, so that it survives a reload.

export type Field = HTMLInputElement | HTMLTextAreaElement;

/** The field's number on the page, the author's value, and the reader's. */
type Typed = [index: number, original: string, value: string];

const key = (): string => `castex-typed:1:${location.pathname}`;

function fields(): Field[] {
  return [...document.querySelectorAll<Field>(".castex-input, .castex-range, .castex-number")];
}

/** With no fields, forgets what was kept. */
export function keepTyped(changed: Set<Element>): void {
  const typed = fields().flatMap((field, index): Typed[] =>
    changed.has(field) ? [[index, field.defaultValue, field.value]] : [],
  );
  try {
    if (typed.length > 0) localStorage.setItem(key(), JSON.stringify(typed));
    else localStorage.removeItem(key());
  } catch {
    // The rest of the runtime tells the reader that nothing can be saved.
  }
}

/** Types it again, where the page still has the same field. */
export function retype(): void {
  try {
    const typed: Typed[] = JSON.parse(localStorage.getItem(key()) ?? "[]");
    const all = fields();
    for (const [index, original, value] of typed) {
      const field = all[index];
      if (field?.defaultValue !== original || field.readOnly || field.disabled) continue;
      field.value = value;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  } catch {
    // A record that is damaged or forbidden counts as none.
  }
}

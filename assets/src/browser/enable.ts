// Enables a cell's controls, which the build writes disabled.

/** Takes a cell out of the form that it has for readers without scripts. */
export function enableControls(root: Element, sliders = true): void {
  root.querySelector(".castex-peek")?.remove();
  for (const control of root.querySelectorAll(".castex-controls [disabled]")) {
    if (sliders || !control.closest(".castex-slider")) control.removeAttribute("disabled");
  }
  root.classList.add("castex-live");
}

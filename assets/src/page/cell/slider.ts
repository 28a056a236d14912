// One slider's controls: the range, the number, the step, minus, plus and play.

import { prefersLessMotion, type Say, setLabel } from "../../browser/dom.ts";
import { withinRange, writeNumber } from "../../cell/number.ts";
import type { Slider } from "../../model/model.ts";

/** In milliseconds: how long playing through the range takes, and the bounds on one frame. */
const SWEEP = 8000;
const FRAME = { shortest: 40, longest: 600 };

/** As a share of a step: how far rounding may have moved a value. */
const ROUNDING = 1e-9;

export class SliderControls {
  value: number;
  private step: number;
  private timer?: number;
  private readonly range: HTMLInputElement;
  private readonly number: HTMLInputElement;
  private readonly stepField: HTMLInputElement;
  private readonly playButton: HTMLButtonElement;

  constructor(
    root: Element,
    readonly slider: Slider,
    private readonly say: Say,
    private readonly listener: { onMove(): void; isBusy(): boolean },
  ) {
    const part = <Part extends Element>(name: string): Part =>
      root.querySelector(`.castex-${name}`) as Part;
    this.range = part("range");
    this.number = part("number");
    this.stepField = part("step");
    this.playButton = part("play");
    this.value = slider.value;
    this.step = slider.step;
    this.reset();
    this.pause();

    for (const type of ["input", "change"]) {
      this.range.addEventListener(type, () => this.moveByHand(this.range.valueAsNumber));
    }
    this.number.addEventListener("input", () => this.typed());
    this.number.addEventListener("change", () => this.moveByHand(this.number.valueAsNumber));
    this.number.addEventListener("focus", () => this.pause());
    this.number.addEventListener("keydown", (event) => {
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      this.nudge(direction);
    });
    this.stepField.addEventListener("change", () => this.setStep(this.stepField.valueAsNumber));
    part("less").addEventListener("click", () => this.nudge(-1));
    part("more").addEventListener("click", () => this.nudge(1));
    this.playButton.addEventListener("click", () =>
      this.isPlaying() ? this.pause() : this.play(),
    );
  }

  reset(): void {
    this.setStep(this.slider.step);
    this.set(this.slider.value);
  }

  /** Shows a value without running the cell. */
  set(value: number): void {
    const { min } = this.slider;
    // The range's own decimals would turn three thirds into 0.99999999999999.
    const steps = Math.round((value - min) / this.step);
    const onGrid = Math.abs(min + steps * this.step - value) < this.step * ROUNDING;
    const settled = withinRange(this.slider, onGrid ? min + steps * this.step : value);
    this.value =
      writeNumber(value) === writeNumber(this.slider.value) ? this.slider.value : settled;
    this.number.value = writeNumber(this.value);
    this.showOnRange();
  }

  isPlaying(): boolean {
    return this.timer !== undefined;
  }

  pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.labelPlayButton();
  }

  private setStep(step: number): void {
    if (step > 0) this.step = step;
    this.stepField.value = this.range.step = writeNumber(this.step);
    this.showOnRange();
  }

  /** Follows a number as it is typed, and leaves the field alone until it is complete. */
  private typed(): void {
    const value = this.number.valueAsNumber;
    if (!(value >= this.slider.min && value <= this.slider.max) || value === this.value) return;
    this.value = value;
    this.showOnRange();
    this.listener.onMove();
  }

  private showOnRange(): void {
    this.range.value = writeNumber(this.value);
    this.range.setAttribute("aria-valuetext", writeNumber(this.value));
  }

  private nudge(direction: number): void {
    this.moveByHand(this.value + direction * this.step);
  }

  private moveByHand(value: number): void {
    this.pause();
    this.move(Number.isFinite(value) ? value : this.value);
  }

  private move(value: number): void {
    const old = this.value;
    this.set(value);
    if (this.value !== old) this.listener.onMove();
  }

  /** Goes to the end of the range, one step a frame, never ahead of the engine. */
  private play(): void {
    const { min, max } = this.slider;
    const even = Math.max(FRAME.shortest, (SWEEP * this.step) / (max - min));
    const atEnd = (): boolean => this.value + this.step * 0.999 > max;
    const advance = (): void => {
      if (this.listener.isBusy()) return;
      if (atEnd()) this.pause();
      else this.move(this.value + this.step);
    };
    this.timer = setInterval(
      advance,
      prefersLessMotion() ? FRAME.longest : Math.min(FRAME.longest, even),
    );
    this.labelPlayButton();
    this.move(atEnd() ? min : this.value + this.step);
  }

  private labelPlayButton(): void {
    const key = this.isPlaying() ? "slider.pause" : "slider.play";
    setLabel(this.playButton, this.say(key, { name: this.slider.name }));
    this.playButton.classList.toggle("castex-playing", this.isPlaying());
  }
}

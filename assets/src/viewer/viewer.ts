// One picture on the page: what it shows, and what the reader has done to its view.

import { translate } from "../base/messages.ts";
import { download } from "../browser/dom.ts";
import { frameCount, shapesAt } from "../model/scene.ts";
import { middle, type Point } from "../picture/geometry.ts";
import { fileSvg, isBlank, notesHtml } from "../picture/index.ts";
import type { Picture } from "../picture/picture.ts";
import { type Frame, frameOf, withRoomForText } from "../picture/plane/frame.ts";
import type { Size } from "../picture/svg.ts";
import { steadyView, type View } from "../picture/view.ts";
import { Display } from "./display.ts";
import { type Moves, watchGestures, ZOOM_STEP } from "./gestures.ts";
import { dragged, sees, zoomed } from "./navigation.ts";
import { Readout, readingAt } from "./readout.ts";
import { type Actions, Tools } from "./tools.ts";

/** In seconds. */
const FRAME_TIME = 0.12;
const SHORTEST_FRAME_TIME = 0.03;
/** The pixels of dragging that a button's turn stands for. */
const TURN_STEP = 40;

export class Viewer implements Moves, Actions {
  private readonly stage: HTMLElement;
  private readonly display: Display;
  private readonly readout: Readout;
  private readonly tools: Tools;
  private picture: Picture;
  private view: View;
  /** The reader has moved the view. */
  private moved = false;
  /** The reader has touched the picture, so WebGL draws it if it is in space. */
  private live = false;
  /** The place that the reader last pointed at on purpose, around which the buttons zoom. */
  private pin?: Point;
  /** The picture is on the screen, or soon may be. */
  private near = false;
  private frame = 0;
  private player?: number;
  private request = 0;

  constructor(private readonly element: HTMLElement) {
    this.picture = JSON.parse(element.dataset.picture ?? "");
    this.view = this.picture.view;
    this.stage = element.querySelector(".castex-stage") as HTMLElement;
    this.display = new Display(this.stage);
    this.readout = new Readout(element);
    this.tools = new Tools(this);
    this.stage.after(this.tools.element);
    this.describe();
    watchGestures(this.stage, this);
    this.followWidth();
  }

  show(next: Picture, keepView: boolean): void {
    const { picture, view } = this;
    const same = keepView && (isBlank(next) || !view.camera === !next.view.camera);
    // To measure the stage again would lay the page out at each step of a slider.
    const size = same && this.near ? this.size(this.display.width) : undefined;
    if (!same) {
      // New code gets a new view, but from the side that the reader chose.
      this.moved &&= !!view.camera && !!next.view.camera;
      this.view = this.moved ? { ...next.view, camera: view.camera } : next.view;
    } else if (!isBlank(next) && (view.camera || !this.moved || !sees(view, next.view.content))) {
      this.view = steadyView(
        view,
        view.camera ? view.box : this.plane(size).box,
        next.view,
        next.scene,
      );
    }
    this.picture = same ? { ...next, size: picture.size } : next;
    this.element.dataset.picture = JSON.stringify(this.picture);
    this.element.style.setProperty("--castex-width", `${this.picture.size.width}px`);
    if (!same) this.view = this.roomy(this.view);
    for (const note of this.element.querySelectorAll(".castex-picture-note")) note.remove();
    this.element.insertAdjacentHTML("beforeend", notesHtml(next));
    if (frameCount(next.scene) === 1) this.pause();
    this.describe();
    this.read(undefined, false);
    this.draw(size);
  }

  /** Draws again if the room has changed, so that text keeps its size on a narrow screen. */
  fit(): void {
    if (Math.abs(this.size().width - this.display.width) <= 1) return;
    if (!this.moved) this.view = this.roomy(this.view);
    this.draw();
  }

  drawForPaper(): void {
    const { picture, view, frame } = this;
    if (this.live || this.display.width !== picture.size.width) {
      this.display.draw({ picture, view, frame, size: picture.size, live: false });
    }
  }

  touch(): void {
    if (!this.live && this.view.camera) this.drawSoon();
    this.live = true;
  }

  drag(dx: number, dy: number): void {
    this.pin = undefined;
    this.change(dragged(this.view, this.plane(), dx, dy));
  }

  zoom(factor: number, at?: Point): void {
    this.change(
      zoomed(this.view, this.picture.view, this.plane(), factor, at ?? this.pin ?? this.centre()),
    );
  }

  zoomStep(direction: number): void {
    this.zoom(ZOOM_STEP ** direction);
  }

  turn(direction: number): void {
    this.drag(direction * TURN_STEP, 0);
  }

  reset(): void {
    this.change(this.roomy(this.picture.view));
    this.moved = false;
    this.pin = undefined;
  }

  read(at: Point | "centre" | undefined, pinned: boolean): void {
    const { picture, view, frame } = this;
    const place = at === "centre" ? this.centre() : at;
    if (pinned) this.pin = place;
    const shapes = shapesAt(picture.scene.shapes, frame);
    const reading =
      place && !view.camera && readingAt(place, shapes, picture.scene.settings, this.plane());
    this.readout.show(reading || undefined);
  }

  hint(): void {
    this.readout.say(translate(this.picture.lang, "picture.wheel"));
  }

  save(): void {
    const svg = fileSvg({ ...this.picture, view: this.view }, false, this.frame);
    download(new Blob([svg], { type: "image/svg+xml" }), "picture.svg");
  }

  togglePlay(): void {
    if (this.player === undefined) {
      const seconds = Math.max(
        SHORTEST_FRAME_TIME,
        this.picture.scene.settings.frameTime || FRAME_TIME,
      );
      this.touch();
      this.player = setInterval(() => this.advance(), 1000 * seconds);
    } else this.pause();
    this.describe();
  }

  private advance(): void {
    if (!this.element.isConnected) this.pause();
    if (!this.near) return;
    this.frame++;
    this.drawSoon();
  }

  private pause(): void {
    clearInterval(this.player);
    this.player = undefined;
  }

  private describe(): void {
    const { lang, scene } = this.picture;
    const space = !!this.view.camera;
    this.stage.tabIndex = 0;
    this.stage.setAttribute("role", "application");
    this.stage.setAttribute(
      "aria-label",
      translate(lang, space ? "picture.keys3d" : "picture.keys"),
    );
    const playing = this.player !== undefined;
    this.tools.update({ lang, space, animated: frameCount(scene) > 1, playing });
  }

  private followWidth(): void {
    const refit = () => this.near && this.fit();
    // Drawing inside the observer's call would resize what it observes.
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.stage);
    const approach = new IntersectionObserver(
      (entries) => {
        this.near = entries.some((entry) => entry.isIntersecting);
        refit();
      },
      { rootMargin: "50%" },
    );
    approach.observe(this.stage);
  }

  private size(measured = this.stage.clientWidth): Size {
    const { width, height } = this.picture.size;
    const room = measured || width;
    return { width: room, height: Math.round((height * room) / width) };
  }

  /** Text takes a larger share of a narrow picture. */
  private roomy(view: View): View {
    const size = this.size();
    const narrow = size.width < this.picture.size.width && !view.camera;
    return narrow ? withRoomForText(this.picture.scene, view, size) : view;
  }

  private plane(size = this.size()): Frame {
    return frameOf(this.picture.scene, this.view, size);
  }

  private centre(): Point {
    const { area } = this.plane();
    return [middle(area[0]), middle(area[1]), 0];
  }

  private change(view: View): void {
    this.view = view;
    this.moved = true;
    this.live = true;
    this.readout.show(undefined);
    this.drawSoon();
  }

  private drawSoon(): void {
    this.request ||= requestAnimationFrame(() => this.draw());
  }

  private draw(size = this.size()): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
    const { picture, view, frame, live } = this;
    this.display.draw({ picture, view, frame, live, size });
  }
}

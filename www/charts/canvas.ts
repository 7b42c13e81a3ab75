// Gives plotters a canvas, in the page's colours and at the screen's density.

import init, { draw } from "../generated/charts.js";
import wasm from "../generated/charts_bg.wasm?url";
import type { Drawn, Theme } from "../generated/types.js";
import type { Plot } from "./plots.ts";

export const TONES = ["accent", "ink", "muted", "alert", "wash"] as const;
const MARKS = {
  line: "━",
  dashes: "┅",
  dot: "●",
  ring: "○",
  diamond: "◇",
  cross: "✕",
  whisker: "━",
  bar: "■",
  tile: "■",
};

let loading: Promise<unknown> | undefined;

export function loadCharts(): Promise<unknown> {
  loading ??= init({ module_or_path: wasm });
  return loading;
}

export const keyMark = (form: keyof typeof MARKS) => MARKS[form];

export function themeOf(element: Element, ratio: number): Theme {
  const style = getComputedStyle(element);
  const colour = (name: string): [number, number, number] => {
    const hex = style.getPropertyValue(`--${name}`).trim().slice(1);
    const value = Number.parseInt(hex.length === 3 ? hex.replace(/./g, "$&$&") : hex, 16);
    return [value >> 16, (value >> 8) & 255, value & 255];
  };
  return {
    ratio,
    font: "sans-serif",
    font_size: Number.parseFloat(style.fontSize),
    paper: colour("paper"),
    rule: colour("rule"),
    tones: TONES.map(colour) as Theme["tones"],
  };
}

/** Paper is finer than a plain screen. Not every browser tells of printing in both ways. */
const printed = matchMedia("print");
let isPrinting = false;
const density = () => Math.max(devicePixelRatio, isPrinting || printed.matches ? 2 : 1);
for (const type of ["beforeprint", "afterprint"])
  addEventListener(type, () => {
    isPrinting = type === "beforeprint";
  });

/** Calls `redraw` when the colours or the density change, until the signal says to stop. */
export function onNewMedium(redraw: () => void, signal: AbortSignal): void {
  for (const query of [printed, matchMedia("(prefers-color-scheme: dark)")])
    query.addEventListener("change", redraw, { signal });
  for (const type of ["beforeprint", "afterprint"]) addEventListener(type, redraw, { signal });
  const watchDensity = () =>
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      "change",
      () => {
        redraw();
        watchDensity();
      },
      { signal, once: true },
    );
  watchDensity();
}

export interface Surface {
  width: number;
  theme: Theme;
}

export function surfaceOf(canvas: HTMLCanvasElement): Surface {
  return { width: canvas.clientWidth, theme: themeOf(canvas, density()) };
}

export function paint(canvas: HTMLCanvasElement, plot: Plot, { width, theme }: Surface): Drawn {
  const size = { width: Math.round(width * theme.ratio), height: Math.round(plot.height * theme.ratio) };
  if (size.width !== canvas.width || size.height !== canvas.height) Object.assign(canvas, size);
  return draw(canvas, plot.chart, theme);
}

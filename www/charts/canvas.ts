// Gives plotters a canvas, in the page's colours and at the screen's density.

import init, { draw } from "../generated/charts.js";
import wasm from "../generated/charts_bg.wasm?url";
import type { Drawn, Theme } from "../generated/types.js";
import type { Plot } from "./plots.ts";

const TONES = ["accent", "ink", "muted", "alert", "wash"] as const;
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

function themeOf(element: Element, ratio: number): Theme {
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

/** The chart with its title, key and notes, so that no label is lost when it leaves the page. */
export function picture(shown: HTMLCanvasElement, plot: Plot): Promise<Blob | null> {
  const [theme, width, line, margin] = [themeOf(shown, 2), 900, 20, 16];
  const chart = document.createElement("canvas");
  paint(chart, plot, { width, theme });
  const notes = plot.exhibit.notes.flatMap((note) => note.match(/\S.{0,130}(?=\s|$)/g) ?? []);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: (width + 2 * margin) * 2,
    height: (plot.height + (notes.length + 4) * line) * 2,
  });
  const context = canvas.getContext("2d");
  if (!context) return Promise.resolve(null);
  const write = (text: string, x: number, y: number, tone: (typeof TONES)[number], font = "13px sans-serif") => {
    Object.assign(context, { font, fillStyle: `rgb(${theme.tones[TONES.indexOf(tone)]})` });
    context.fillText(text, x, y);
    return x + context.measureText(text).width + margin;
  };
  context.fillStyle = `rgb(${theme.paper})`;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(2, 2);
  write(plot.exhibit.title, margin, 1.3 * line, "ink", "bold 16px sans-serif");
  plot.key.reduce((x, { name, form, tone }) => write(`${MARKS[form]} ${name}`, x, 2.4 * line, tone), margin);
  context.drawImage(chart, margin, 3 * line, width, plot.height);
  for (const [i, note] of notes.entries()) write(note, margin, plot.height + (4 + i) * line, "muted");
  return new Promise((resolve) => canvas.toBlob(resolve));
}

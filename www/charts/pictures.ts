// A chart as a file, with its title, key and notes, so that no label is lost when it leaves the page.

import { draw_svg } from "../generated/charts.js";
import type { Theme, Tone } from "../generated/types.js";
import { keyMark, paint, TONES, themeOf } from "./canvas.ts";
import type { Plot } from "./plots.ts";

const [WIDTH, LINE, MARGIN] = [900, 20, 16];
const CHART_TOP = 3 * LINE;
/** The mean width of a letter in the key, in pixels. */
const LETTER = 7;

interface Words {
  text: string;
  x: number;
  y: number;
  colour: string;
  font: string;
}

function surroundings(plot: Plot, theme: Theme): { words: Words[]; width: number; height: number } {
  const notes = plot.exhibit.notes.flatMap((note) => note.match(/\S.{0,130}(?=\s|$)/g) ?? []);
  const write = (text: string, x: number, y: number, tone: Tone, font = "13px sans-serif"): Words => ({
    text,
    x,
    y,
    font,
    colour: `rgb(${theme.tones[TONES.indexOf(tone)]})`,
  });
  const keys = plot.key.map(({ name, form }) => `${keyMark(form)} ${name}`);
  const left = (index: number) => MARGIN * (index + 1) + LETTER * keys.slice(0, index).join("").length;
  return {
    words: [
      write(plot.exhibit.title, MARGIN, 1.3 * LINE, "ink", "bold 16px sans-serif"),
      ...plot.key.map(({ tone }, i) => write(keys[i] ?? "", left(i), 2.4 * LINE, tone)),
      ...notes.map((note, i) => write(note, MARGIN, plot.height + (4 + i) * LINE, "muted")),
    ],
    width: WIDTH + 2 * MARGIN,
    height: plot.height + (notes.length + 4) * LINE,
  };
}

/** `shown` gives it the page's colours. */
export function png(shown: Element, plot: Plot): Promise<Blob | null> {
  const theme = themeOf(shown, 2);
  const { words, width, height } = surroundings(plot, theme);
  const chart = document.createElement("canvas");
  paint(chart, plot, { width: WIDTH, theme });
  const canvas = Object.assign(document.createElement("canvas"), { width: width * 2, height: height * 2 });
  const context = canvas.getContext("2d");
  if (!context) return Promise.resolve(null);
  context.scale(2, 2);
  context.fillStyle = `rgb(${theme.paper})`;
  context.fillRect(0, 0, width, height);
  context.drawImage(chart, MARGIN, CHART_TOP, WIDTH, plot.height);
  for (const { text, x, y, colour, font } of words)
    Object.assign(context, { font, fillStyle: colour }).fillText(text, x, y);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

export function svg(shown: Element, plot: Plot): Blob {
  // plotters places everything on whole units, so it is given four to the pixel.
  const theme = themeOf(shown, 4);
  const { words, width, height } = surroundings(plot, theme);
  const escaped = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const chart = draw_svg(WIDTH * theme.ratio, plot.height * theme.ratio, plot.chart, theme);
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${escaped(plot.exhibit.title)}</title><rect width="100%" height="100%" fill="rgb(${theme.paper})"/>`,
    `<g transform="translate(${MARGIN} ${CHART_TOP}) scale(${1 / theme.ratio})">${chart}</g>`,
    ...words.map(
      ({ text, x, y, colour, font }) =>
        `<text x="${x}" y="${y}" fill="${colour}" style="font: ${font}">${escaped(text)}</text>`,
    ),
    "</svg>",
  ];
  // XML cannot hold the control characters that a pasted label might.
  return new Blob([parts.join("\n").replace(/[^\P{Cc}\n]/gu, " ")], { type: "image/svg+xml" });
}

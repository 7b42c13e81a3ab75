//! Draws a chart with plotters, on a canvas or as SVG. It measures text through the DOM, so it runs on the main thread.

mod axis;
mod chart;
mod marks;
mod surface;

pub use chart::{Chart, Drawn, Theme};

use axis::Scale;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use plotters_svg::SVGBackend;
use serde::Serialize;
use surface::Surface;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "./types.js";"#;

type Area<'a> = DrawingArea<Surface<'a>, plotters::coord::Shift>;
type Plot<'a> = DrawingArea<Surface<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawing<T = ()> = Result<T, DrawingAreaErrorKind<std::fmt::Error>>;

/// A letter's mean width, as a share of the font's size.
const LETTER: f64 = 0.54;

fn undrawn<E>(_: E) -> JsError {
    JsError::new("The chart could not be drawn.")
}

/// Draws in the canvas's own pixels. `theme.ratio` of them make one CSS pixel, which keeps a dense screen sharp.
#[wasm_bindgen(unchecked_return_type = "T.Drawn")]
pub fn draw(
    canvas: HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "T.Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Theme")] theme: JsValue,
) -> Result<JsValue, JsError> {
    let area =
        Surface::Canvas(CanvasBackend::with_canvas_object(canvas).ok_or_else(|| undrawn(()))?).into_drawing_area();
    let (chart, theme) = (serde_wasm_bindgen::from_value(chart)?, serde_wasm_bindgen::from_value(theme)?);
    let drawn = paint(&area, &chart, &theme, 1.0).map_err(undrawn)?;
    Ok(drawn.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// The same chart as an SVG document of this size, in the units that `theme.ratio` gives.
#[wasm_bindgen]
pub fn draw_svg(
    width: u32,
    height: u32,
    #[wasm_bindgen(unchecked_param_type = "T.Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Theme")] theme: JsValue,
) -> Result<String, JsError> {
    // plotters-svg divides every font's size by this.
    const SHRINKING: f64 = 1.24;
    let (chart, theme) = (serde_wasm_bindgen::from_value(chart)?, serde_wasm_bindgen::from_value(theme)?);
    let mut svg = String::new();
    let area = Surface::Svg(SVGBackend::with_string(&mut svg, (width, height))).into_drawing_area();
    paint(&area, &chart, &theme, SHRINKING).map_err(undrawn)?;
    drop(area);
    Ok(svg)
}

impl Theme {
    fn pixels(&self, css: f64) -> i32 {
        (css * self.ratio).round() as i32
    }
}

fn paint(area: &Area, chart: &Chart, theme: &Theme, text_scale: f64) -> Drawing<Drawn> {
    let font = (FontFamily::Name(&theme.font), theme.font_size * theme.ratio * text_scale).into_font();
    let text = |colour: RGBColor, across: HPos| font.color(&colour).pos(Pos::new(across, VPos::Center));
    let (width, height) = (area.dim_in_pixel().0 as i32, area.dim_in_pixel().1 as i32);
    let (muted, line, gap) = (theme.colour(chart::Tone::Muted), theme.pixels(theme.font_size + 6.0), theme.pixels(6.0));
    // plotters would measure each label by adding it to the page, which forces a layout every time.
    let text_width = |label: &str| theme.pixels(label.chars().count() as f64 * theme.font_size * LETTER);
    let x = Scale::new(
        &chart.x,
        chart.marks.iter().flat_map(|mark| mark.points.iter().flat_map(|point| [point.x, point.x2.unwrap_or(point.x)])),
        f64::from(width) / theme.ratio / 90.0,
    );
    let y = Scale::new(
        &chart.y,
        chart.marks.iter().flat_map(|mark| mark.points.iter().flat_map(|point| [point.y, point.y2.unwrap_or(point.y)])),
        f64::from(height) / theme.ratio / 55.0,
    );
    let longest = ((f64::from(width) * 0.48 / theme.ratio / theme.font_size / LETTER) as usize).max(4);
    let shortened = |label: &str| {
        if label.chars().count() > longest {
            label.chars().take(longest - 1).chain(['…']).collect()
        } else {
            label.to_owned()
        }
    };
    let left = y.ticks.iter().map(|(_, label)| text_width(&shortened(label))).max().unwrap_or(0) + 2 * gap;
    let (top, bottom) = (
        if chart.y.title.is_empty() { gap } else { line + gap },
        line + gap + if chart.x.title.is_empty() { 0 } else { line },
    );

    area.fill(&RGBColor(theme.paper[0], theme.paper[1], theme.paper[2]))?;
    // Categories read downwards, like the rows of their table.
    let down = if chart.y.categories.is_empty() { y.range.clone() } else { y.range.end..y.range.start };
    let context = ChartBuilder::on(area)
        .margin_left(left)
        .margin_right(3 * gap)
        .margin_top(top)
        .margin_bottom(bottom)
        .build_cartesian_2d(x.range.clone(), down)?;
    let plot = context.plotting_area();
    let rule = RGBColor(theme.rule[0], theme.rule[1], theme.rule[2]).stroke_width(theme.pixels(1.0) as u32);
    if let Some(marked) = chart.y.marked {
        let [top, bottom] = [-0.5, 0.5].map(|edge| plot.map_coordinate(&(x.range.start, marked + edge)).1);
        area.draw(&Polygon::new(
            [(0, top), (width, top), (width, bottom), (0, bottom)],
            theme.colour(chart::Tone::Wash).mix(0.35),
        ))?;
    }
    let mut edge = i32::MIN;
    for (at, label) in &x.ticks {
        let (centre, half) = (plot.map_coordinate(&(*at, y.range.start)).0, text_width(label) / 2);
        if chart.x.categories.is_empty() {
            plot.draw(&PathElement::new([(*at, y.range.start), (*at, y.range.end)], rule))?;
        }
        if centre - half > edge && centre + half <= width {
            area.draw_text(label, &text(muted, HPos::Center), (centre, height - bottom + gap + line / 2))?;
            edge = centre + half + gap;
        }
    }
    let mut last: Option<i32> = None;
    for (at, label) in &y.ticks {
        let middle = plot.map_coordinate(&(x.range.start, *at)).1;
        plot.draw(&PathElement::new([(x.range.start, *at), (x.range.end, *at)], rule))?;
        if last.is_none_or(|last| (middle - last).abs() >= theme.pixels(theme.font_size)) {
            let colour = if chart.y.marked == Some(*at) { theme.colour(chart::Tone::Ink) } else { muted };
            area.draw_text(&shortened(label), &text(colour, HPos::Right), (left - gap, middle))?;
            last = Some(middle);
        }
    }
    area.draw_text(&chart.y.title, &text(muted, HPos::Left), (gap, line / 2))?;
    area.draw_text(&chart.x.title, &text(muted, HPos::Center), ((left + width) / 2, height - line / 2))?;
    for mark in &chart.marks {
        marks::draw(plot, mark, &x, &y, theme)?;
    }
    area.present()?;

    let place = |point: &chart::Point| {
        let (across, down) = plot.map_coordinate(&(x.at(point.x), y.at(point.y)));
        [f64::from(across) / theme.ratio, f64::from(down) / theme.ratio]
    };
    Ok(Drawn {
        margins: [left, 3 * gap].map(|margin| f64::from(margin) / theme.ratio),
        places: chart.marks.iter().map(|mark| mark.points.iter().map(place).collect()).collect(),
    })
}

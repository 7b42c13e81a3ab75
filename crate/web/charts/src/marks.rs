//! Draws one series.

use crate::axis::Scale;
use crate::chart::{Form, Point, Series, Theme, Tone};
use crate::{Drawing, Plot};
use plotters::element::DashedPathElement;
use plotters::prelude::*;

pub fn draw(plot: &Plot, series: &Series, x: &Scale, y: &Scale, theme: &Theme) -> Drawing {
    let colour = theme.colour(series.tone);
    let stroke = colour.stroke_width(theme.pixels(2.0) as u32);
    let start = |point: &Point| (x.at(point.x), y.at(point.y));
    let crowded = series.points.len() > 150;
    let size = theme.pixels(if crowded { 2.0 } else { 4.0 });
    let path = || series.points.iter().map(start).collect::<Vec<_>>();
    match series.form {
        Form::Line => return plot.draw(&PathElement::new(path(), stroke)),
        Form::Dashes => {
            return plot.draw(&DashedPathElement::new(
                path(),
                theme.pixels(5.0),
                theme.pixels(4.0),
                colour.stroke_width(theme.pixels(1.5) as u32),
            ));
        }
        _ => {}
    }
    for point in &series.points {
        let (from, to) = (start(point), (x.at(point.x2.unwrap_or(point.x)), y.at(point.y2.unwrap_or(point.y))));
        let at = || EmptyElement::at(from);
        match series.form {
            Form::Ring => plot.draw(&Circle::new(from, size, stroke)),
            Form::Diamond => plot.draw(
                &(at()
                    + PathElement::new(
                        [(0, -1), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)]
                            .map(|(a, b)| (a * size * 3 / 2, b * size * 3 / 2)),
                        colour.stroke_width(theme.pixels(1.5) as u32),
                    )),
            ),
            Form::Cross => plot.draw(&Cross::new(from, size + theme.pixels(1.0), stroke)),
            Form::Whisker => plot.draw(&PathElement::new([from, to], stroke)),
            Form::Bar => {
                let (across, down) = if point.x2.is_some() { (0.0, 0.36) } else { (0.36, 0.0) };
                plot.draw(&Polygon::new(
                    [
                        (from.0 - across, from.1 - down),
                        (from.0 + across, from.1 + down),
                        (to.0 + across, to.1 + down),
                        (to.0 - across, to.1 - down),
                    ],
                    colour,
                ))
            }
            Form::Tile => tile(plot, from, point.heat.unwrap_or(0.0), theme),
            _ => plot.draw(&Circle::new(from, size, colour.mix(if crowded { 0.55 } else { 1.0 }).filled())),
        }?;
    }
    Ok(())
}

/// A strong tile also carries a plus or a minus, so that colour is not the only sign.
fn tile(plot: &Plot, (x, y): (f64, f64), heat: f64, theme: &Theme) -> Drawing {
    let (tone, share) = (theme.colour(if heat > 0.0 { Tone::Alert } else { Tone::Accent }), heat.abs().min(1.0) * 0.7);
    let blend = |paper: u8, full: u8| (f64::from(paper) * (1.0 - share) + f64::from(full) * share) as u8;
    let shade = RGBColor(blend(theme.paper[0], tone.0), blend(theme.paper[1], tone.1), blend(theme.paper[2], tone.2));
    plot.draw(&Polygon::new([(x - 0.5, y - 0.5), (x + 0.5, y - 0.5), (x + 0.5, y + 0.5), (x - 0.5, y + 0.5)], shade))?;
    let (arm, ink) = (theme.pixels(3.0), theme.colour(Tone::Ink).stroke_width(theme.pixels(1.0) as u32));
    for (stroke, shown) in [([(-arm, 0), (arm, 0)], heat.abs() > 0.3), ([(0, -arm), (0, arm)], heat > 0.3)] {
        if shown {
            plot.draw(&(EmptyElement::at((x, y)) + PathElement::new(stroke, ink)))?;
        }
    }
    Ok(())
}

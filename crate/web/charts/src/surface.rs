//! Where a chart is drawn. One type stands for both of plotters' backends, so that the drawing code is compiled once.

use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind};
use plotters_canvas::CanvasBackend;
use plotters_svg::SVGBackend;
use std::fmt::Error;

pub enum Surface<'a> {
    Canvas(CanvasBackend),
    Svg(SVGBackend<'a>),
}

type Outcome = Result<(), DrawingErrorKind<Error>>;

macro_rules! on_either {
    ($surface:ident.$($call:tt)*) => {
        match $surface {
            Surface::Canvas(canvas) => canvas.$($call)*.map_err(|_| DrawingErrorKind::DrawingError(Error)),
            Surface::Svg(svg) => svg.$($call)*.map_err(|_| DrawingErrorKind::DrawingError(Error)),
        }
    };
}

impl DrawingBackend for Surface<'_> {
    type ErrorType = Error;

    fn get_size(&self) -> (u32, u32) {
        match self {
            Self::Canvas(canvas) => canvas.get_size(),
            Self::Svg(svg) => svg.get_size(),
        }
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Outcome {
        on_either!(self.draw_pixel(point, colour))
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Outcome {
        on_either!(self.draw_line(from, to, style))
    }

    fn draw_rect<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S, fill: bool) -> Outcome {
        on_either!(self.draw_rect(from, to, style, fill))
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Outcome {
        on_either!(self.draw_path(path, style))
    }

    fn draw_circle<S: BackendStyle>(&mut self, centre: BackendCoord, radius: u32, style: &S, fill: bool) -> Outcome {
        on_either!(self.draw_circle(centre, radius, style, fill))
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Outcome {
        on_either!(self.fill_polygon(corners, style))
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Outcome {
        on_either!(self.draw_text(text, style, at))
    }

    fn ensure_prepared(&mut self) -> Outcome {
        on_either!(self.ensure_prepared())
    }

    fn present(&mut self) -> Outcome {
        on_either!(self.present())
    }
}

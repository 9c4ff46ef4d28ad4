//! The public items of `ladderlift-figures` 0.1.0.

use std::fmt::{Debug, Display};
use std::panic::UnwindSafe;

use ladderlift_figures::{
    AnyPanel, Axis, BallAndStick, Colour, Dash, Error, Figure, HeatMap, Marker, Page, Panel,
    Phrase, Series, Style, Tone,
};

use crate::has;

fn any_panel_type() {
    implements!(AnyPanel: Clone, Debug, From<BallAndStick>, From<HeatMap>, From<Panel>, Send, Sync);
    implements!(AnyPanel: UnwindSafe);
    fn variants(this: AnyPanel) {
        match this {
            AnyPanel::Plot(inner) => has::<Panel>(inner),
            AnyPanel::HeatMap(inner) => has::<HeatMap>(inner),
            AnyPanel::BallAndStick(inner) => has::<BallAndStick>(inner),
            _ => {}
        }
    }
}

fn axis_type() {
    implements!(Axis: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(Axis) -> Axis = Axis::log;
    let _: fn(Axis, f64, f64) -> Axis = Axis::range;
    let _: fn(Axis, f64) -> Axis = Axis::from;
    let _: fn(Axis, f64) -> Axis = Axis::to;
    fn new(label: impl Into<String>) -> Axis {
        Axis::new(label)
    }
    fn categories(names: impl IntoIterator<Item: Into<String>>) -> Axis {
        Axis::categories(names)
    }
}

fn ball_and_stick_type() {
    implements!(AnyPanel: From<BallAndStick>);
    implements!(BallAndStick: Clone, Debug, Default, Send, Sync, UnwindSafe);
    let _: fn() -> BallAndStick = BallAndStick::new;
    let _: fn(BallAndStick, &str, [f64; 3]) -> BallAndStick = BallAndStick::atom;
    let _: fn(BallAndStick, usize, usize) -> BallAndStick = BallAndStick::bond;
    fn title(this: BallAndStick, text: impl Into<String>) -> BallAndStick {
        BallAndStick::title(this, text)
    }
    fn mark(
        this: BallAndStick,
        first: usize,
        second: usize,
        label: impl Into<String>,
    ) -> BallAndStick {
        BallAndStick::mark(this, first, second, label)
    }
}

fn colour_type() {
    implements!(Colour: Clone, Copy, Debug, Eq, PartialEq, Send, Sync, UnwindSafe);
    let _: Colour = Colour::BLACK;
    let _: Colour = Colour::GREY;
    let _: Colour = Colour::ORANGE;
    let _: Colour = Colour::SKY;
    let _: Colour = Colour::GREEN;
    let _: Colour = Colour::YELLOW;
    let _: Colour = Colour::BLUE;
    let _: Colour = Colour::VERMILION;
    let _: Colour = Colour::PURPLE;
    let _: fn(usize) -> Colour = Colour::category;
    let _: fn(f64) -> Colour = Colour::ramp;
}

fn dash_type() {
    implements!(Dash: Clone, Copy, Debug, Eq, PartialEq, Send, Sync, UnwindSafe);
    let _ = [Dash::Solid, Dash::Dashed, Dash::Dotted, Dash::DashDot];
}

fn error_type() {
    implements!(Error: Debug, Display, Send, Sync, UnwindSafe, std::error::Error);
    fn variants(this: Error) {
        match this {
            Error::TooLarge { width, height } => has::<(u32, u32)>((width, height)),
            Error::Encoding(inner) => has::<String>(inner),
            _ => {}
        }
    }
}

fn figure_type() {
    implements!(Figure: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(Figure, usize) -> Figure = Figure::columns;
    let _: fn(&Figure) -> String = Figure::svg;
    let _: fn(&Figure) -> Vec<[f64; 4]> = Figure::panel_areas;
    let _: fn(&Figure) -> Result<Vec<u8>, Error> = Figure::png;
    fn new(title: impl Into<String>) -> Figure {
        Figure::new(title)
    }
    fn note(this: Figure, text: impl Into<String>) -> Figure {
        Figure::note(this, text)
    }
    fn panel(this: Figure, panel: impl Into<AnyPanel>) -> Figure {
        Figure::panel(this, panel)
    }
}

fn heat_map_type() {
    implements!(AnyPanel: From<HeatMap>);
    implements!(HeatMap: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(Axis, Axis, Axis) -> HeatMap = HeatMap::new;
    let _: fn(HeatMap, (f64, f64), (f64, f64), Vec<Vec<f64>>) -> HeatMap = HeatMap::cells;
    fn title(this: HeatMap, text: impl Into<String>) -> HeatMap {
        HeatMap::title(this, text)
    }
}

fn marker_type() {
    implements!(Marker: Clone, Copy, Debug, Eq, PartialEq, Send, Sync, UnwindSafe);
    let _ = [
        Marker::Circle,
        Marker::Square,
        Marker::TriangleUp,
        Marker::TriangleDown,
        Marker::Diamond,
        Marker::Star,
        Marker::Cross,
    ];
}

fn page_type() {
    implements!(Page: Clone, Debug, Default, Send, Sync, UnwindSafe);
    let _: fn(Page, Phrase) -> Page = Page::text;
    let _: fn(Page, &str) -> Page = Page::anchor;
    let _: fn(Page, &str) -> Page = Page::command;
    let _: fn(Page, &[&str], Vec<Vec<String>>) -> Page = Page::table;
    let _: fn(Page, &[&str], Vec<Vec<Phrase>>) -> Page = Page::phrases;
    let _: fn(Page, &[&str], Vec<Vec<Phrase>>) -> Page = Page::cards;
    let _: fn(Page, Page) -> Page = Page::append;
    let _: fn(&Page) -> bool = Page::is_empty;
    let _: fn(Page, &str, &str, &[(String, [f64; 4])]) -> Page = Page::figure;
    let _: fn(&Page) -> String = Page::html;
    fn new(title: impl Into<String>) -> Page {
        Page::new(title)
    }
    fn paragraph(this: Page, text: impl Into<String>) -> Page {
        Page::paragraph(this, text)
    }
    fn heading(this: Page, text: impl Into<String>) -> Page {
        Page::heading(this, text)
    }
    fn section(this: Page, id: &str, title: impl Into<String>) -> Page {
        Page::section(this, id, title)
    }
    fn subsection(this: Page, id: &str, title: impl Into<String>) -> Page {
        Page::subsection(this, id, title)
    }
    fn fold(this: Page, summary: impl Into<Phrase>, content: Page) -> Page {
        Page::fold(this, summary, content)
    }
    fn image(this: Page, relative_path: impl Into<String>, alt: impl Into<String>) -> Page {
        Page::image(this, relative_path, alt)
    }
}

fn panel_type() {
    implements!(AnyPanel: From<Panel>);
    implements!(Panel: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(Axis, Axis) -> Panel = Panel::new;
    let _: fn(Panel, Series) -> Panel = Panel::series;
    let _: fn(Panel, Axis, Vec<Series>) -> Panel = Panel::below;
    let _: fn(Panel, Axis, Axis) -> Panel = Panel::inset;
    fn title(this: Panel, text: impl Into<String>) -> Panel {
        Panel::title(this, text)
    }
    fn key(this: Panel, label: impl Into<String>, style: Style) -> Panel {
        Panel::key(this, label, style)
    }
}

fn phrase_type() {
    implements!(Phrase: Clone, Debug, Default, Send, Sync, UnwindSafe);
    let _: fn(&str) -> Phrase = Phrase::code;
    let _: fn(&str) -> Phrase = Phrase::figure;
    let _: fn(&str, Tone) -> Phrase = Phrase::badge;
    let _: fn(Phrase, &str) -> Phrase = Phrase::to_file;
    let _: fn(Phrase, &str) -> Phrase = Phrase::to_id;
    let _: fn(Phrase, &str) -> Phrase = Phrase::remark;
    fn list(phrases: impl IntoIterator<Item = Phrase>, separator: &str) -> Phrase {
        Phrase::list(phrases, separator)
    }
    fn then(this: Phrase, more: impl Into<Phrase>) -> Phrase {
        Phrase::then(this, more)
    }
    fn is_from<T: AsRef<str>>(this: Phrase) -> impl From<T> {
        this
    }
}

fn series_type() {
    implements!(Series: Clone, Debug, Send, Sync, UnwindSafe);
    fn new(points: impl IntoIterator<Item = (f64, f64)>, style: Style) -> Series {
        Series::new(points, style)
    }
    fn label(this: Series, text: impl Into<String>) -> Series {
        Series::label(this, text)
    }
    fn bars(this: Series, errors: impl IntoIterator<Item = f64>) -> Series {
        Series::bars(this, errors)
    }
    fn band(this: Series, errors: impl IntoIterator<Item = f64>) -> Series {
        Series::band(this, errors)
    }
}

fn style_type() {
    implements!(Style: Clone, Copy, Debug, Eq, PartialEq, Send, Sync, UnwindSafe);
    let _: fn(Colour) -> Style = Style::line;
    let _: fn(Colour, Marker) -> Style = Style::points;
    let _: fn(Style, Dash) -> Style = Style::dash;
    let _: fn(Style, Marker) -> Style = Style::marker;
    let _: fn(Style) -> Style = Style::thin;
    let _: fn(Style) -> Style = Style::hollow;
}

fn tone_type() {
    implements!(Tone: Clone, Copy, Debug, Eq, PartialEq, Send, Sync, UnwindSafe);
    let _ = [Tone::Good, Tone::Bad, Tone::Doubtful, Tone::Neutral];
}

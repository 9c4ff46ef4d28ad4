//! Has plotters' mesh draw the ticks and labels of a frame.
//!
//! A mesh has ticks of one length, on the same side as their labels. So major ticks, minor ticks
//! and labels each get a mesh of their own.

use super::frame::Frame;
use super::ruler::{Marks, Ruler, chart};
use crate::canvas::{Area, Drawn, Label, Text, fine, stroke};
use crate::description::Colour;
use plotters::chart::LabelAreaPosition::{self, Bottom, Left, Right, Top};
use plotters::element::Rectangle;
use plotters::style::TRANSPARENT;

const LABEL_GAP: f64 = 4.0;
const TICK: f64 = 4.0;
/// Outward ticks are shorter, to stay clear of their labels.
const OUTWARD_TICK: f64 = 3.0;

/// The border, with ticks that point inward from all four sides.
pub(super) fn inward_ticks(area: &Area, frame: &Frame, x: &Ruler, y: &Ruler) -> Drawn {
    ticks(area, frame, [x, y], &[Top, Bottom, Left, Right], -TICK * frame.zoom)?;
    border(area, frame)
}

/// Ticks outside the frame, where dark contents cannot hide them.
pub(super) fn outward_ticks(
    area: &Area,
    frame: &Frame,
    rulers: [&Ruler; 2],
    sides: &[LabelAreaPosition],
) -> Drawn {
    ticks(area, frame, rulers, sides, OUTWARD_TICK)
}

pub(super) fn border(area: &Area, frame: &Frame) -> Drawn {
    area.draw(&Rectangle::new(frame.rect.fine(), stroke(Colour::INK, 0.9 * frame.zoom)))
}

pub(super) fn bottom_labels(area: &Area, frame: &Frame, x: &Ruler) -> Drawn {
    // The last label moves inward if it would reach into the next cell.
    let place = |at: f64, label: &Label| {
        at.min(1.0 + (15.0 * frame.zoom - label.width() / 2.0) / frame.rect.width())
    };
    labels(area, frame, x, Bottom, [6.5, 26.0].map(|gap| gap * frame.zoom), &place)
}

/// The ticks' labels get `width`, so that the titles of stacked strips line up.
pub(super) fn left_labels(area: &Area, frame: &Frame, y: &Ruler, width: f64) -> Drawn {
    // A label at an end moves inward, clear of the next strip's and the x axis's.
    let end = 1.5 / frame.rect.height();
    let gaps = [LABEL_GAP * frame.zoom, width + (LABEL_GAP + 11.0) * frame.zoom];
    labels(area, frame, y, Left, gaps, &|at, _| at.clamp(end, 1.0 - end))
}

pub(super) fn right_labels(area: &Area, frame: &Frame, y: &Ruler) -> Drawn {
    let gap = LABEL_GAP + 1.0;
    labels(area, frame, y, Right, [gap, gap + y.label_width() + 10.0], &|at, _| at)
}

/// How far the labels reach to the left of a frame and under it.
pub(super) fn margins(frame: &Frame, x: &Ruler, y: &Ruler) -> (f64, f64) {
    let title = |ruler: &Ruler| if ruler.title.markup.is_empty() { 0.0 } else { 17.0 };
    (y.label_width() + (LABEL_GAP + title(y)) * frame.zoom, (16.0 + title(x)) * frame.zoom)
}

/// Ticks of negative length point inward.
fn ticks(
    area: &Area,
    frame: &Frame,
    [x, y]: [&Ruler; 2],
    sides: &[LabelAreaPosition],
    length: f64,
) -> Drawn {
    let label_areas = Vec::from_iter(sides.iter().map(|&side| (side, length)));
    for (places, length) in [([&x.major, &y.major], length), ([&x.minor, &y.minor], length / 2.0)] {
        chart(area, frame.rect, &label_areas, places.map(|places| Marks(places.clone())))?
            .configure_mesh()
            .disable_mesh()
            .axis_style(stroke(Colour::INK, 0.6 * frame.zoom))
            .set_all_tick_mark_size(fine(length))
            .x_label_formatter(&|_| String::new())
            .y_label_formatter(&|_| String::new())
            .draw()?;
    }
    Ok(())
}

/// The gaps reach from the frame to the labels' near edge, and to the middle of the title.
fn labels(
    area: &Area,
    frame: &Frame,
    Ruler { labels, title, .. }: &Ruler,
    side: LabelAreaPosition,
    [label_gap, title_gap]: [f64; 2],
    place: &dyn Fn(f64, &Label) -> f64,
) -> Drawn {
    let shown = Vec::from_iter(labels.iter().filter(|(at, _)| (-0.01..1.01).contains(at)));
    let marks = Marks(shown.iter().map(|(at, label)| place(*at, label)).collect());
    let text = |at: &f64| {
        let index = marks.0.iter().position(|mark| mark == at);
        index.map_or_else(String::new, |index| shown[index].1.markup.clone())
    };
    let size = shown.iter().map(|(_, label)| label.size).fold(10.0, f64::min);
    let depth = title_gap + Text::HALF_HEIGHT * title.size;
    chart(area, frame.rect, &[(side, depth)], [marks.clone(), marks.clone()])?
        .configure_mesh()
        .disable_mesh()
        .axis_style(TRANSPARENT)
        // Plotters sets labels two ticks away from the frame.
        .set_all_tick_mark_size(fine(label_gap / 2.0))
        .label_style(Label::font(size, Colour::INK))
        .x_label_formatter(&text)
        .y_label_formatter(&text)
        .axis_desc_style(Label::font(title.size, Colour::INK))
        .x_desc(&title.markup)
        .y_desc(&title.markup)
        .draw()
}

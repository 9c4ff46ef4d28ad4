//! The plot of the paper's numbers against ours.

use ladderlift_figures::{Axis, Colour, Dash, Figure, Marker, Panel, Series, Style};

use crate::page::systems::by_system;
use crate::page::wording::counted;
use crate::{ClaimRow, Evidence, RELATIVE_TOLERANCE};

pub(crate) const TITLE: &str = "The paper's numbers against ours";
/// The cross is kept for models.
const MARKERS: [Marker; 5] =
    [Marker::Circle, Marker::Square, Marker::TriangleUp, Marker::Diamond, Marker::TriangleDown];

/// There is no figure if no claim has a reliable number that a logarithmic axis can show.
pub(crate) fn figure(claims: &[ClaimRow]) -> Option<Figure> {
    let numbers =
        claims.iter().filter(|own| own.test != "greater" && !own.rests_on(Evidence::None));
    let positive = |number: f64| number > 0.0 && number.is_finite();
    let (shown, hidden): (Vec<&ClaimRow>, Vec<&ClaimRow>) =
        numbers.partition(|own| own.reliable && positive(own.paper_value) && positive(own.value));
    let stated = || shown.iter().map(|own| own.paper_value);
    let ends = [stated().reduce(f64::min)? / 2.0, stated().reduce(f64::max)? * 2.0];

    let panel = |y: &str, unit: fn(f64) -> f64, legend: bool| {
        let x = Axis::new("the paper's number").log().range(ends[0], ends[1]);
        let guide = |factor: f64, dash| {
            let style = Style::line(Colour::GREY).dash(dash).thin();
            Series::new(ends.map(|x| (x, factor * x / unit(x))), style)
        };
        let mut panel = Panel::new(x, Axis::new(y).log())
            .series(guide(1.0, Dash::Solid))
            .series(guide(1.0 - RELATIVE_TOLERANCE, Dash::Dashed))
            .series(guide(1.0 + RELATIVE_TOLERANCE, Dash::Dashed));
        for (index, (system, own)) in by_system(shown.iter().copied()).into_iter().enumerate() {
            for (evidence, marker) in
                [(Evidence::Run, MARKERS[index % MARKERS.len()]), (Evidence::Model, Marker::Cross)]
            {
                let own = Vec::from_iter(own.iter().filter(|claim| claim.rests_on(evidence)));
                let points =
                    own.iter().map(|own| (own.paper_value, own.value / unit(own.paper_value)));
                let series = Series::new(points, Style::points(Colour::category(index), marker))
                    .bars(own.iter().map(|own| own.error / unit(own.paper_value)));
                if !own.is_empty() {
                    let label = format!("{}: {system}", evidence.name());
                    panel = panel.series(if legend { series.label(label) } else { series });
                }
            }
        }
        panel
    };

    let mut note = format!(
        "Bars are one standard error, and dashes lie {:.0}% from equality.",
        100.0 * RELATIVE_TOLERANCE
    );
    if shown.iter().any(|own| own.rests_on(Evidence::Model)) {
        note += " Crosses are predicted by a calibrated model, not measured.";
    }
    note += " Rankings and untested claims have no point.";
    if !hidden.is_empty() {
        note += &format!(
            " Left out: {}, unreliable or not above zero.",
            counted(hidden.len(), "number")
        );
    }
    let panels =
        [panel("ours", |_| 1.0, true), panel("ours over the paper's", |paper| paper, false)];
    Some(panels.into_iter().fold(Figure::new(TITLE).columns(2).note(note), Figure::panel))
}

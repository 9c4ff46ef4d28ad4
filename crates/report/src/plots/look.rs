//! Colours, dashes and markers. A kernel has one colour and one marker in every figure.

use std::collections::{HashMap, HashSet};

use ladderlift_figures::{Colour, Dash, Marker, Style};
use ladderlift_stages::stage::symbol;
use ladderlift_tables::records::{CaseId, RUNGS};

use crate::plots::layer::Layer;
use crate::plots::settings::PlotKind;

const COLOURS: [Colour; 8] = [
    Colour::BLACK,
    Colour::GREY,
    Colour::ORANGE,
    Colour::SKY,
    Colour::GREEN,
    Colour::BLUE,
    Colour::VERMILION,
    Colour::PURPLE,
];
const DASHES: [Dash; 4] = [Dash::Solid, Dash::Dashed, Dash::Dotted, Dash::DashDot];

/// The colour and the marker that a kernel has in every figure.
pub(crate) fn kernel_look(kernel: &str) -> (Colour, Marker) {
    match kernel {
        "mh" => (Colour::ORANGE, Marker::Diamond),
        "imh" => (Colour::BLUE, Marker::TriangleUp),
        "gs" => (Colour::SKY, Marker::Cross),
        "igs" => (Colour::VERMILION, Marker::TriangleDown),
        "mgs" => (Colour::PURPLE, Marker::Star),
        "imgs" => (Colour::GREEN, Marker::Square),
        "mirror" => (Colour::ramp(0.25), Marker::Circle),
        "suwa-todo" => (Colour::ramp(0.0), Marker::Star),
        "deo" => (Colour::VERMILION, Marker::Circle),
        "seo" => (Colour::BLACK, Marker::Cross),
        "barker" => (Colour::GREY, Marker::Diamond),
        _ => (Colour::BLACK, Marker::Circle),
    }
}

/// How one curve is drawn.
pub(crate) struct CurveStyle {
    pub(crate) colour: Colour,
    pub(crate) marker: Marker,
    dash: Dash,
    pub(crate) label: String,
}

impl CurveStyle {
    pub(crate) fn line(&self) -> Style {
        Style::line(self.colour).dash(self.dash)
    }

    pub(crate) fn points(&self) -> Style {
        Style::points(self.colour, self.marker)
    }
}

/// Whether some kernel has more than one δ.
pub(crate) fn lifts_differ(cases: &[CaseId]) -> bool {
    let mut first = HashMap::new();
    cases.iter().any(|case| *first.entry(case.kernel).or_insert(case.delta) != case.delta)
}

/// What tells a layer's curves apart.
#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Kernel,
    Delta,
    Rungs,
    /// The swept key at this place.
    Swept(usize),
    Observable,
}

impl Aspect {
    fn of(self, case: &CaseId, observable: &str) -> String {
        match self {
            Self::Kernel => case.kernel.to_uppercase(),
            Self::Delta => format!("δ = {}", case.delta),
            Self::Rungs => format!("K = {}", case.rungs),
            Self::Swept(place) => case.swept.0[place].to_string(),
            Self::Observable => symbol(observable),
        }
    }
}

fn label(aspects: &[Aspect], case: &CaseId, observable: &str) -> String {
    Vec::from_iter(aspects.iter().map(|aspect| aspect.of(case, observable))).join(", ")
}

/// Gives the colour to one aspect and the dash to the others that vary, or else, where dashes would
/// not tell them apart, to all of them.
pub(crate) struct Palette<'a> {
    layer: &'a Layer,
    coloured: Vec<Aspect>,
    dashed: Vec<Aspect>,
    /// The place of each label among those of the coloured aspects.
    colours: HashMap<String, usize>,
    /// The place of each label among those of the dashed aspects.
    dashes: HashMap<String, usize>,
    /// Each case's value, rising, if one swept key alone has the colour.
    values: Vec<f64>,
}

/// Each label that these `aspects` give in a `layer`, with the first case that has it.
fn labelled<'a>(layer: &'a Layer, aspects: &[Aspect]) -> Vec<(String, &'a CaseId)> {
    let mut seen = HashSet::new();
    let all = layer.curves().map(|(case, observable)| (label(aspects, case, observable), case));
    all.filter(|(label, _)| seen.insert(label.clone())).collect()
}

impl<'a> Palette<'a> {
    fn of(layer: &'a Layer, coloured: Vec<Aspect>, dashed: Vec<Aspect>) -> Self {
        let [colours, dashes] = [&coloured, &dashed].map(|aspects| {
            labelled(layer, aspects).into_iter().map(|(label, _)| label).zip(0..).collect()
        });
        let mut values = match coloured[..] {
            [Aspect::Swept(key)] => {
                layer.cases().iter().map(|own| own.swept.0[key].value).collect()
            }
            _ => Vec::new(),
        };
        values.sort_by(f64::total_cmp);
        Self { layer, coloured, dashed, colours, dashes, values }
    }

    pub(crate) fn new(layer: &'a Layer) -> Self {
        Self::along(layer, "")
    }

    /// The palette of a plot with `key` on its axis, where that key does not tell curves apart.
    pub(crate) fn along(layer: &'a Layer, key: &str) -> Self {
        let (cases, plot) = (layer.cases(), layer.settings.plot);
        let differ = |test: fn(&CaseId, &CaseId) -> bool| {
            cases.windows(2).any(|pair| test(&pair[0], &pair[1]))
        };
        let varying = [
            (Aspect::Delta, lifts_differ(cases)),
            (Aspect::Kernel, differ(|a, b| a.kernel != b.kernel)),
            // A history gives each observable axes of its own.
            (Aspect::Observable, plot != PlotKind::History && layer.lineage.observables.len() > 1),
            (Aspect::Rungs, key != RUNGS && differ(|a, b| a.rungs != b.rungs)),
        ];
        let swept = cases[0].swept.keys().enumerate().map(|(place, own)| {
            (
                Aspect::Swept(place),
                own != key && cases.iter().any(|case| case.number(own) != cases[0].number(own)),
            )
        });
        let varying = varying.into_iter().chain(swept).filter(|(_, varies)| *varies);
        let varying = Vec::from_iter(varying.map(|(aspect, _)| aspect));
        let (coloured, dashed) = match &varying[..] {
            [] | [Aspect::Rungs, ..] => (Aspect::Kernel, &varying[..]),
            [first, others @ ..] => (*first, others),
        };
        let usual = Self::of(layer, vec![coloured], dashed.into());
        let swept = dashed.iter().any(|aspect| matches!(aspect, Aspect::Rungs | Aspect::Swept(_)));
        let too_many = usual.dashes.len() > DASHES.len();
        match plot {
            // A dash is lost in a jagged line.
            PlotKind::History if !dashed.is_empty() => Self::of(layer, varying, vec![]),
            PlotKind::Visits if swept => Self::of(layer, varying, vec![]),
            // The kernel still has its marker, or its dash.
            _ if swept && (too_many || layer.has_markers()) => {
                let (dashed, coloured) = varying.iter().partition(|&&own| own == Aspect::Kernel);
                Self::of(layer, coloured, dashed)
            }
            _ => usual,
        }
    }

    fn colour(&self, case: &CaseId, observable: &str) -> Colour {
        let place = self.colours.get(&label(&self.coloured, case, observable));
        let (place, count) = (place.copied().unwrap_or(0), self.colours.len());
        match self.coloured[..] {
            [Aspect::Kernel] => kernel_look(case.kernel).0,
            [Aspect::Delta] => Colour::ramp(case.delta),
            [Aspect::Observable] => Colour::category(place),
            [Aspect::Swept(key)] => {
                let below = |limit: f64| self.values.partition_point(|&own| own < limit) as f64;
                let highest = self.values[self.values.len() - 1];
                Colour::ramp(below(case.swept.0[key].value) / below(highest))
            }
            _ if count <= COLOURS.len() => Colour::category(place),
            _ => Colour::ramp(place as f64 / (count - 1) as f64),
        }
    }

    pub(crate) fn look(&self, case: &CaseId, observable: &str) -> CurveStyle {
        let settings = &self.layer.settings;
        let dash = self.dashes.get(&label(&self.dashed, case, observable)).copied().unwrap_or(0);
        let chosen = settings.colour.map(|name| COLOURS[name as usize]);
        CurveStyle {
            colour: chosen.unwrap_or_else(|| self.colour(case, observable)),
            marker: kernel_look(case.kernel).1,
            dash: DASHES[settings.dash.map_or(dash % DASHES.len(), |name| name as usize)],
            label: settings
                .label
                .clone()
                .unwrap_or_else(|| label(&self.coloured, case, observable)),
        }
    }

    /// All that tells a curve apart, for one that has a legend entry to itself.
    pub(crate) fn full_label(&self, case: &CaseId, observable: &str) -> String {
        let dash = (!self.dashed.is_empty()).then(|| label(&self.dashed, case, observable));
        self.look(case, observable).label + &dash.map_or(String::new(), |dash| format!(", {dash}"))
    }

    /// Legend entries for the kernels' markers, where there are no lines and colours say otherwise.
    pub(crate) fn marker_keys(&self) -> Vec<(String, Style)> {
        let key = |(label, case): (String, &CaseId)| {
            (label, Style::points(Colour::BLACK, kernel_look(case.kernel).1))
        };
        let kernels = labelled(self.layer, &[Aspect::Kernel]).into_iter();
        kernels.filter(|_| self.dashed.contains(&Aspect::Kernel)).map(key).collect()
    }

    /// Legend entries for the dashes, and for the kernels' `markers`.
    pub(crate) fn keys(&self, markers: bool) -> Vec<(String, Style)> {
        let key = |((label, case), dash): ((String, &CaseId), &Dash)| {
            let style = Style::line(Colour::BLACK).dash(*dash);
            let is_marked = markers && self.dashed.contains(&Aspect::Kernel);
            (label, if is_marked { style.marker(kernel_look(case.kernel).1) } else { style })
        };
        labelled(self.layer, &self.dashed)
            .into_iter()
            .zip(DASHES.iter().cycle())
            .filter(|_| !self.dashed.is_empty())
            .map(key)
            .collect()
    }
}

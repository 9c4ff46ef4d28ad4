//! Colours, dashes and markers. A kernel has one colour and one marker in every figure.

use ladderlift_figures::{Colour, Dash, Marker, Style};
use ladderlift_records::{CaseId, RUNGS};
use ladderlift_stage::symbol;

use crate::layer::Layer;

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
pub fn kernel_look(kernel: &str) -> (Colour, Marker) {
    match kernel {
        "mh" => (Colour::ORANGE, Marker::Diamond),
        "imh" => (Colour::BLUE, Marker::TriangleUp),
        "gs" => (Colour::SKY, Marker::Cross),
        "igs" => (Colour::VERMILION, Marker::TriangleDown),
        "mgs" => (Colour::PURPLE, Marker::Star),
        "imgs" => (Colour::GREEN, Marker::Square),
        "mirror" => (Colour::ramp(0.25), Marker::Circle),
        "suwa-todo" => (Colour::ramp(0.0), Marker::Star),
        "barker" => (Colour::GREY, Marker::Diamond),
        _ => (Colour::BLACK, Marker::Circle),
    }
}

/// How one curve is drawn.
pub(crate) struct Look {
    pub(crate) colour: Colour,
    pub(crate) marker: Marker,
    dash: Dash,
    pub(crate) label: String,
}

impl Look {
    pub(crate) fn line(&self) -> Style {
        Style::line(self.colour).dash(self.dash)
    }

    pub(crate) fn points(&self) -> Style {
        Style::points(self.colour, self.marker)
    }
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

/// Gives the colour to one aspect, and the dash to the others that vary.
pub(crate) struct Palette<'a> {
    layer: &'a Layer,
    coloured: Aspect,
    dashed: Vec<Aspect>,
}

impl<'a> Palette<'a> {
    pub(crate) fn new(layer: &'a Layer) -> Self {
        Self::along(layer, "")
    }

    /// For a plot with `key` on its axis, where that key does not tell curves apart.
    pub(crate) fn along(layer: &'a Layer, key: &str) -> Self {
        let cases = layer.cases();
        let differ = |test: fn(&CaseId, &CaseId) -> bool| {
            cases.windows(2).any(|pair| test(&pair[0], &pair[1]))
        };
        let varying = [
            (Aspect::Delta, differ(|a, b| a.kernel == b.kernel && a.delta != b.delta)),
            (Aspect::Kernel, differ(|a, b| a.kernel != b.kernel)),
            (Aspect::Observable, layer.lineage.observables.len() > 1),
            (Aspect::Rungs, key != RUNGS && differ(|a, b| a.rungs != b.rungs)),
        ];
        let swept = cases[0].swept.keys().enumerate().map(|(place, own)| {
            (
                Aspect::Swept(place),
                own != key && cases.iter().any(|case| case.number(own) != cases[0].number(own)),
            )
        });
        let mut dashed: Vec<Aspect> = varying
            .into_iter()
            .chain(swept)
            .filter(|(_, varies)| *varies)
            .map(|(aspect, _)| aspect)
            .collect();
        let coloured = if dashed.first().is_none_or(|first| *first == Aspect::Rungs) {
            Aspect::Kernel
        } else {
            dashed.remove(0)
        };
        Self { layer, coloured, dashed }
    }

    /// For plots that give each observable axes of its own.
    pub(crate) fn of_cases(layer: &'a Layer) -> Self {
        let mut palette = Self::new(layer);
        palette.dashed.retain(|aspect| *aspect != Aspect::Observable);
        if palette.coloured == Aspect::Observable {
            palette.coloured = Aspect::Kernel;
        }
        palette
    }

    fn dash_label(&self, case: &CaseId, observable: &str) -> String {
        self.dashed.iter().map(|aspect| aspect.of(case, observable)).collect::<Vec<_>>().join(", ")
    }

    /// The label of each dash, with the first case that has it.
    fn dashes(&self) -> Vec<(String, &CaseId)> {
        let mut dashes: Vec<(String, &CaseId)> = Vec::new();
        for (case, observable) in self.layer.curves() {
            let label = self.dash_label(case, observable);
            if dashes.iter().all(|(known, _)| *known != label) {
                dashes.push((label, case));
            }
        }
        dashes
    }

    pub(crate) fn look(&self, case: &CaseId, observable: &str) -> Look {
        let (settings, (own_colour, marker)) = (&self.layer.settings, kernel_look(case.kernel));
        let colour = match self.coloured {
            Aspect::Delta => Colour::ramp(case.delta),
            Aspect::Observable => Colour::category(
                self.layer
                    .lineage
                    .observables
                    .iter()
                    .position(|name| name == observable)
                    .unwrap_or(0),
            ),
            Aspect::Swept(place) => {
                let values = || self.layer.cases().iter().map(|own| own.swept.0[place].value);
                let share =
                    |below: &dyn Fn(f64) -> bool| values().filter(|&own| below(own)).count() as f64;
                let highest = values().fold(f64::MIN, f64::max);
                Colour::ramp(
                    share(&|own| own < case.swept.0[place].value) / share(&|own| own < highest),
                )
            }
            Aspect::Kernel | Aspect::Rungs => own_colour,
        };
        let dash_label = self.dash_label(case, observable);
        let dash = self.dashes().iter().position(|(label, _)| *label == dash_label).unwrap_or(0);
        Look {
            colour: settings.colour.map_or(colour, |name| COLOURS[name as usize]),
            marker,
            dash: DASHES[settings.dash.map_or(dash % DASHES.len(), |name| name as usize)],
            label: settings.label.clone().unwrap_or_else(|| self.coloured.of(case, observable)),
        }
    }

    /// Legend entries for the dashes, and for the kernels' `markers`.
    pub(crate) fn keys(&self, markers: bool) -> Vec<(String, Style)> {
        let key = |((label, case), dash): ((String, &CaseId), &Dash)| {
            let style = Style::line(Colour::BLACK).dash(*dash);
            (
                label,
                if markers && self.dashed.contains(&Aspect::Kernel) {
                    style.marker(kernel_look(case.kernel).1)
                } else {
                    style
                },
            )
        };
        self.dashes()
            .into_iter()
            .zip(DASHES.iter().cycle())
            .filter(|_| !self.dashed.is_empty())
            .map(key)
            .collect()
    }
}

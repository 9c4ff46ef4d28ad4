//! Colours, dashes and markers. A kernel has one colour and one marker in every figure.

use ladderlift_figures::{Colour, Dash, Marker, Style};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::layer::Layer;
use super::symbols::symbol;
use crate::case::CaseId;

#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum ColourName {
    Black,
    Grey,
    Orange,
    Sky,
    Green,
    Blue,
    Vermilion,
    Purple,
}

#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum DashName {
    Solid,
    Dashed,
    Dotted,
    DashDot,
}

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
        "barker" => (Colour::GREY, Marker::Diamond),
        _ => (Colour::BLACK, Marker::Circle),
    }
}

/// How one curve is drawn.
pub(super) struct Look {
    pub(super) colour: Colour,
    pub(super) marker: Marker,
    dash: Dash,
    pub(super) label: String,
}

impl Look {
    pub(super) fn line(&self) -> Style {
        Style::line(self.colour).dash(self.dash)
    }

    pub(super) fn points(&self) -> Style {
        Style::points(self.colour, self.marker)
    }
}

/// What tells a layer's curves apart.
#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Kernel,
    Delta,
    Rungs,
    Observable,
}

impl Aspect {
    fn of(self, case: CaseId, observable: &str) -> String {
        match self {
            Self::Kernel => case.kernel.to_uppercase(),
            Self::Delta => format!("δ = {}", case.delta),
            Self::Rungs => format!("K = {}", case.rungs),
            Self::Observable => symbol(observable),
        }
    }
}

/// Gives the colour to one aspect, and the dash to the others that vary.
pub(super) struct Palette<'a> {
    layer: &'a Layer,
    coloured: Aspect,
    dashed: Vec<Aspect>,
}

impl<'a> Palette<'a> {
    /// With `rungs_on_axis`, K does not tell curves apart.
    pub(super) fn new(layer: &'a Layer, rungs_on_axis: bool) -> Self {
        let cases = &layer.cases;
        let differ = |test: fn(&CaseId, &CaseId) -> bool| {
            cases.windows(2).any(|pair| test(&pair[0], &pair[1]))
        };
        let varying = [
            (Aspect::Delta, differ(|a, b| a.kernel == b.kernel && a.delta != b.delta)),
            (Aspect::Kernel, differ(|a, b| a.kernel != b.kernel)),
            (Aspect::Observable, layer.lineage.observables.len() > 1),
            (Aspect::Rungs, !rungs_on_axis && differ(|a, b| a.rungs != b.rungs)),
        ];
        let mut dashed: Vec<Aspect> =
            varying.into_iter().filter(|(_, varies)| *varies).map(|(aspect, _)| aspect).collect();
        let coloured = if dashed.first().is_none_or(|first| *first == Aspect::Rungs) {
            Aspect::Kernel
        } else {
            dashed.remove(0)
        };
        Self { layer, coloured, dashed }
    }

    /// For plots that give each observable axes of its own.
    pub(super) fn of_cases(layer: &'a Layer) -> Self {
        let mut palette = Self::new(layer, false);
        palette.dashed.retain(|aspect| *aspect != Aspect::Observable);
        if palette.coloured == Aspect::Observable {
            palette.coloured = Aspect::Kernel;
        }
        palette
    }

    fn dash_label(&self, case: CaseId, observable: &str) -> String {
        self.dashed.iter().map(|aspect| aspect.of(case, observable)).collect::<Vec<_>>().join(", ")
    }

    /// The label of each dash, with the first case that has it.
    fn dashes(&self) -> Vec<(String, CaseId)> {
        let mut dashes: Vec<(String, CaseId)> = Vec::new();
        for (case, observable) in self.layer.curves() {
            let label = self.dash_label(case, observable);
            if dashes.iter().all(|(known, _)| *known != label) {
                dashes.push((label, case));
            }
        }
        dashes
    }

    pub(super) fn look(&self, case: CaseId, observable: &str) -> Look {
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
    pub(super) fn keys(&self, markers: bool) -> Vec<(String, Style)> {
        let key = |((label, case), dash): ((String, CaseId), &Dash)| {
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

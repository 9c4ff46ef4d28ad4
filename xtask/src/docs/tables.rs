//! Which stage or command writes which table, and of which records it is made.
//!
//! `xtask/tests/reference.rs` holds this list to what the program writes.

use Beginning::{Case, Ladder, Nothing, SweptKeys};

/// The columns before those of a table's records.
#[derive(Clone, Copy)]
pub(super) enum Beginning {
    Case,
    Ladder,
    SweptKeys,
    Nothing,
}

impl Beginning {
    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::Case => "It begins with the columns of the case.",
            Self::Ladder => "It begins with `rungs` and any swept keys.",
            Self::SweptKeys => "It begins with any swept keys.",
            Self::Nothing => "",
        }
    }
}

pub(super) struct Listed {
    pub(super) name: &'static str,
    pub(super) begins_with: Beginning,
    /// Their columns stand side by side.
    pub(super) records: &'static [&'static str],
    /// The columns of those that this table lacks.
    pub(super) without: &'static [&'static str],
    /// It takes the place of the first record's doc comment, unless it is empty.
    pub(super) about: &'static str,
    /// When the table is written, unless it always is.
    pub(super) when: &'static str,
}

const fn table(
    name: &'static str,
    begins_with: Beginning,
    records: &'static [&'static str],
) -> Listed {
    Listed { name, begins_with, records, without: &[], about: "", when: "" }
}

impl Listed {
    const fn about(self, about: &'static str) -> Self {
        Self { about, ..self }
    }

    const fn when(self, when: &'static str) -> Self {
        Self { when, ..self }
    }

    const fn without(self, without: &'static [&'static str]) -> Self {
        Self { without, ..self }
    }
}

const EFFICIENCY: Listed = table("efficiency", Case, &["SampleCost"]);
const TUNED: &str = "Only a tuned ladder has it.";
const FLATTENED: &str = "Only a molecule whose angles are heated has it.";
const TALLIED: &str = "It is written only with `measure_every`.";

pub(super) const STAGES: &[(&str, &[Listed])] = &[
    ("weights", &[
        table("weights", Ladder, &["Weight"]),
        table("rounds", Ladder, &["RoundWeight"]).when("Only a search has it."),
        table("samples", Ladder, &["Adapting"]).when("Only `sams` and `wang-landau` have it."),
        table("barrier", Ladder, &["LocalBarrier"]).when(TUNED),
        table("tuning", Ladder, &["Tuned"]).when(TUNED),
        table("flattening", Ladder, &["Harmonic"]).when(FLATTENED),
        table("learning", Ladder, &["Learned"]).when(FLATTENED),
    ]),
    ("sample", &[
        table("samples", Case, &["Sample"]),
        table("traffic", Case, &["LadderTraffic"]),
        table("rung_visits", Case, &["RungVisits"]),
        table("visits", Case, &["BlockVisits"]).when(TALLIED),
        table("levels", Case, &["Level"]).when(TALLIED),
        table("frames", Case, &["FrameRow"]).when("It is written with `trajectory_every`, unless the trajectories hold all rungs."),
    ]),
    ("import", &[
        table("samples", Case, &["Sample"]).without(&["direction"]).about(
            "The rows of your files, each as one iteration, in a folder of parts. The imported columns follow `energy`, \
             which is all that the rungs weighed. Any bias and pV in it are also in `sampled_bias` and `sampled_pv`. \
             A file without a ladder has no `beta` and no `energy` here."),
        table("history", Case, &["HistoryPoint"]).about("The first rows of the first chain, for drawing."),
        table("rung_visits", Case, &["RungVisits"]).when("Only a file with a ladder has it."),
    ]),
    ("autocorrelation", &[
        table("tau", Case, &["Tau"]),
        table("acf", Case, &["Correlation"]),
        table("crossings", Case, &["StateCrossings"]),
        table("windows", Case, &["WindowedTau"]).when("It is written only with the key `windows`."),
    ]),
    ("scaling", &[table("exponents", Case, &["Exponent"])]),
    ("averages", &[table("averages", Case, &["Average"]), table("free_energies", Case, &["FreeEnergy"]), EFFICIENCY]),
    ("profile", &[table("profile", Case, &["ProfileBin"]), EFFICIENCY]),
    ("occupancy", &[table("occupancy", Case, &["Share"])]),
    ("history", &[table("history", Case, &["HistoryPoint"])]),
    ("relaxation", &[table("rates", Case, &["Rate"]), table("tau", Case, &["Optimum"])]),
    ("predict", &[
        table("predictions", Case, &["HotEnd", "Predicted", "PredictedGain"]).about("The times and gains of each case, with a row for each slow observable."),
        table("recommendation", Case, &["HotEnd", "Predicted", "PredictedGain"]).about("The best row of `predictions` for each model. A last column, `advice`, says what that run gains, or what limits it."),
        table("weights", Case, &["StartingWeight"]),
        table("memory", SweptKeys, &["FixedTau"]),
        table("tau", Case, &["PredictedTau"]),
        table("expected", Case, &["ExpectedTau"]),
        table("acf", Case, &["Correlation"]).about("C(t) of β and the energies in `expected`. It is predicted, not measured."),
        table("states", SweptKeys, &["SlowState"]).when("It is written only with the key `observables`."),
        table("crossings", SweptKeys, &["FittedCrossings"]).when("It is written only with the key `observables`."),
        table("draws", Case, &["Draw"]).when("It is written only with the key `observables`."),
        table("readings", Case, &["RereadTau"]).when("It is written only with the key `readings`."),
    ]),
    ("comparison", &[table("comparison", Case, &["Compared"]), table("gains", Case, &["ComparedGain"]).when("It is written only with the key `gains`.")]),
    ("ranking", &[table("ranking", Case, &["Ranked"])]),
    ("table", &[table("table", Case, &["Speedup"])]),
    ("claims", &[
        table("claims", Nothing, &["ClaimRow"]),
        table("explanations", Nothing, &["Explanation"]).when("It is written only if there are any."),
        table("models", Nothing, &["Modelled"]).when("It is written only with the key `model`."),
    ]),
];

/// A table's name is its key in the output of `--json`.
pub(super) const COMMANDS: &[(&str, &[Listed])] = &[
    ("tau", &[table("tau", Nothing, &["SeriesTime"]).when("With `--json`, these are the fields of the one object.")]),
    ("reweight", &[
        table("states", Nothing, &["State", "Sampled"]).about("The thermodynamics of each rung, by rising β. With `--json`, each table is a list under its name."),
        table("at", Nothing, &["State"]).about("The same at each temperature that `--at` names."),
        table("averages", Nothing, &["ColumnAverage"]),
        table("profile", Nothing, &["ColumnBin", "SecondBin"]),
    ]),
    ("predict", &[
        table("predictions", Nothing, &["Named", "HotEnd", "Predicted", "PredictedGain"]).about("The times and gains of each kernel and ladder, with a row for each slow observable. With `--json`, `recommendation` is the best of these rows, and `advice` says what that run gains, or what limits it."),
        table("states", Nothing, &["SlowState"]),
        table("crossings", Nothing, &["FittedCrossings"]),
        table("weights", Nothing, &["StartingWeight"]),
        table("memory", Nothing, &["FixedTau"]),
        table("tuned", Nothing, &["StartingWeight", "Rejected"]).about("A tuned ladder over the recommended range, on which all neighbours should reject their swaps equally often."),
        table("barrier", Nothing, &["WholeBarrier"]),
    ]),
];

/// These records are only read.
pub(super) const NOT_WRITTEN: &[&str] = &["StoredVerdict"];

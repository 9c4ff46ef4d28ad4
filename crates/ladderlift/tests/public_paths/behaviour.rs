//! What a program may rely on beyond the signatures.

use std::any::TypeId;
use std::path::Path;

use ladderlift::pipeline::{Outcome, Pipeline, Scale, State, Table, Value};
use ladderlift::reweighting::{Ensemble, Reweighted};
use ladderlift_figures::{Axis, Colour, Figure, Panel, Series, Style};

const STUDY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/release-0.1.0/stopped");

#[test]
fn a_pipeline_file_loads_and_a_stored_table_gives_its_cells() {
    let pipeline = Pipeline::load(&Path::new(STUDY).join("study.yaml"), Scale::Quick).unwrap();
    assert_eq!(pipeline.stage_names().count(), 28);

    let table = Table::read(&Path::new(STUDY).join("out/study/exact/weights.parquet")).unwrap();
    let row = table.rows().last().unwrap();
    assert_eq!(row.get("rung"), Some(Value::Integer(1)));
    assert_eq!((row.number("beta"), row.flag("converged")), (0.3, true));
    assert_eq!(row.get("no such column"), None);
}

#[test]
fn states_and_outcomes_keep_their_names() {
    assert_eq!(State::Partial.to_string(), "partial");
    let json = serde_json::to_string(&(State::Done, Outcome::Skipped)).unwrap();
    assert_eq!(json, r#"["done","skipped"]"#);
}

#[test]
fn a_figure_is_drawn_as_svg_and_png() {
    let series = Series::new([(0.0, 1.0), (1.0, 0.5)], Style::line(Colour::BLUE));
    let panel = Panel::new(Axis::new("t"), Axis::new("C")).series(series);
    let figure = Figure::new("Relaxation").panel(panel);
    assert!(figure.svg().contains("Relaxation"));
    assert!(figure.png().unwrap().starts_with(b"\x89PNG"));
}

/// A program may implement one trait of its own for both.
#[test]
fn the_results_of_wham_and_mbar_are_different_types() {
    assert_ne!(TypeId::of::<Ensemble<'static>>(), TypeId::of::<Reweighted<'static>>());
}

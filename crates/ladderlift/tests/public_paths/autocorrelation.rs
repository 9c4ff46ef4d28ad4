//! The public items of `ladderlift-autocorrelation` 0.1.0.

use std::fmt::{Debug, Display};

use ladderlift::autocorrelation::{
    Doubt, Error, Point, PowerLaw, Time, Window, correlation, equilibration, fit_power_law,
    integrated_time, outlier, windowed_times,
};

use crate::has;

fn doubt_type() {
    implements!(Doubt: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Sync);
    let _ = [Doubt::TooShort, Doubt::Disagreement, Doubt::Imprecise];
}

fn error_type() {
    implements!(Error: Clone, Debug, Display, Eq, PartialEq, Send, Sync, std::error::Error);
    let _ = [Error::Constant, Error::TooFewSizes];
    fn variants(this: Error) {
        match this {
            Error::TooFewValues { found, needed } => has::<(usize, usize)>((found, needed)),
            Error::NonFinite { chain, index } => has::<(usize, usize)>((chain, index)),
            Error::BadPoint { index } => has::<usize>(index),
            _ => {}
        }
    }
}

fn point_type() {
    implements!(Point: Clone, Copy, Debug, PartialEq, Send, Sync);
    fn fields(this: Point) {
        let _: usize = this.lag;
        let _: f64 = this.value;
        let _: f64 = this.error;
    }
}

fn power_law_type() {
    implements!(PowerLaw: Clone, Copy, Debug, PartialEq, Send, Sync);
    fn fields(this: PowerLaw) {
        let _: f64 = this.exponent;
        let _: f64 = this.exponent_error;
        let _: f64 = this.prefactor;
        let _: f64 = this.chi_squared;
    }
}

fn time_type() {
    implements!(Time: Clone, Copy, Debug, PartialEq, Send, Sync);
    let _: fn(&Time) -> bool = Time::reliable;
    fn fields(this: Time) {
        let _: f64 = this.tau;
        let _: f64 = this.error;
        let _: f64 = this.variance;
        let _: f64 = this.mean;
        let _: f64 = this.mean_error;
        let _: usize = this.samples;
        let _: Option<Doubt> = this.doubt;
    }
}

fn window_type() {
    implements!(Window: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Sync);
    let _ = [Window::Sokal, Window::FirstZero];
    fn variants(this: Window) {
        match this {
            Window::Fixed(inner) => has::<usize>(inner),
            _ => {}
        }
    }
}

fn free_items() {
    let _: fn(&[&[f64]]) -> Result<Vec<Point>, Error> = correlation;
    let _: fn(&[&[f64]]) -> usize = equilibration;
    let _: fn(&[(f64, f64, f64)]) -> Result<PowerLaw, Error> = fit_power_law;
    let _: fn(&[&[f64]]) -> Result<Time, Error> = integrated_time;
    let _: fn(&[&[f64]]) -> Option<(usize, usize)> = outlier;
    let _: fn(&[&[f64]], usize, &[Window]) -> Result<Vec<(f64, f64)>, Error> = windowed_times;
}

//! Fits of τ ~ K^z against cases worked by hand.

use std::f64::consts::E;

use ladderlift_autocorrelation::{Error, fit_power_law};

fn assert_close(value: f64, exact: f64) {
    assert!((value - exact).abs() < 1e-10 * exact.abs(), "{value} against {exact}");
}

#[test]
fn two_points_give_the_slope_and_propagate_their_errors() {
    for unit in [1.0, 1e200, 1e-200] {
        let fit =
            fit_power_law(&[(2.0, 12.0 * unit, 0.36 * unit), (4.0, 48.0 * unit, 1.92 * unit)]);
        let fit = fit.unwrap();
        assert_close(fit.exponent, 2.0);
        assert_close(fit.prefactor, 3.0 * unit);
        assert_close(fit.exponent_error, 0.05 / std::f64::consts::LN_2);
    }
}

#[test]
fn a_poor_fit_widens_the_error() {
    // ln τ = 0, 1, 0 at ln K = −1, 0, 1, each ± 0.1: the residuals are −1/3, 2/3, −1/3.
    let fit = fit_power_law(&[(1.0 / E, 1.0, 0.1), (1.0, E, 0.1 * E), (E, 1.0, 0.1)]).unwrap();
    assert_close(fit.chi_squared, 200.0 / 3.0);
    assert_close(fit.exponent_error, 0.1 * (fit.chi_squared / 2.0).sqrt());
}

#[test]
fn an_uncertain_point_has_no_pull() {
    let fit = fit_power_law(&[(1.0, 1.0, 0.1), (2.0, 2.0, 0.2), (4.0, 1.0, 1e9)]).unwrap();
    assert_close(fit.exponent, 1.0);
}

#[test]
fn points_that_fix_no_slope_are_refused() {
    assert_eq!(fit_power_law(&[]), Err(Error::TooFewSizes));
    assert_eq!(fit_power_law(&[(2.0, 1.0, 0.1), (2.0, 3.0, 0.1)]), Err(Error::TooFewSizes));
    for bad in [(0.0, 1.0, 0.1), (2.0, -1.0, 0.1), (2.0, 1.0, 0.0), (2.0, f64::NAN, 0.1)] {
        assert_eq!(fit_power_law(&[(1.0, 1.0, 0.1), bad]), Err(Error::BadPoint { index: 1 }));
    }
}

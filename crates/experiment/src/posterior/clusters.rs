//! Fits a mixture to points, by cutting them in two again and again.
//!
//! A chain's points are correlated, and would seem to form clusters of their own. So a cut stays only
//! if a fit to one half of the chains then predicts the other half better.

use super::cut::cut;
use super::mixture::StudentMixture;
use super::moments::{Counted, Moments};
use super::student::Student;
use super::walker::Walker;

const DEEPEST: usize = 16;
/// A cut that gains nothing may lead to some that do, as on a grid of modes. They are tried where
/// there are so many points for each parameter of a component.
const POINTS_TO_LOOK_AHEAD: usize = 5;
/// What a further component must gain in log-likelihood.
const PRICE: f64 = 4.0;
/// Each component's weight is raised by this part of the mean, since a chain sticks where it is too low.
const LEVELLING: f64 = 0.5;
/// A cut may shave a few points off a mode, so all are dealt out to the components again so often.
const REASSIGNMENTS: usize = 2;
/// A point is a stray beyond this squared distance from its component, and 3 more for each dimension.
const STRAY: f64 = 14.0;

/// Components, each with its count of points, and their cross-validated log-likelihood.
struct Fit {
    score: f64,
    components: Vec<(f64, Student)>,
}

fn single(points: &[Counted<'_>]) -> Option<(Moments, Fit)> {
    let dimensions = points.first()?.walker.point.len();
    let [first, second] = [false, true].map(|half| {
        let points = points.iter().filter(move |own| own.walker.is_in_second_half == half);
        Moments::of(points, dimensions)
    });
    let all = first.pooled(&second);
    let components = vec![(all.count, all.student()?)];
    let both = first.predicts(&second, &all).zip(second.predicts(&first, &all));
    let score = both.map_or(f64::NEG_INFINITY, |(a, b)| a + b + all.count * libm::log(all.count));
    Some((all, Fit { score: score - PRICE, components }))
}

/// The best of the fit of these `points` as a `whole`, and those of their parts.
fn best(points: &[Counted<'_>], (moments, whole): (Moments, Fit), depth: usize) -> Fit {
    let dimensions = points[0].walker.point.len();
    let parameters = (dimensions + 1) * (dimensions + 2) / 2;
    let in_parts = || {
        let [left, right] = cut(points, &moments, &whole.components[0].1)?;
        let (first, second) = (single(&left)?, single(&right)?);
        let gains = first.1.score + second.1.score > whole.score;
        if !gains && points.len() < POINTS_TO_LOOK_AHEAD * parameters {
            return None;
        }
        let (first, second) = (best(&left, first, depth + 1), best(&right, second, depth + 1));
        let components = [first.components, second.components].concat();
        Some(Fit { score: first.score + second.score, components })
    };
    let parts = if depth < DEEPEST { in_parts() } else { None };
    parts.filter(|parts| parts.score > whole.score).unwrap_or(whole)
}

/// Each component, fitted anew to the `points` that it explains best.
///
/// One point of a rare mode would stretch its component, so such strays get the fit to the `whole`.
fn reassigned(
    points: &[Counted<'_>],
    components: Vec<(f64, Student)>,
    whole: &Student,
) -> Vec<(f64, Student)> {
    let dimensions = points[0].walker.point.len();
    let (mut members, mixture) =
        (vec![Vec::new(); components.len()], StudentMixture::new(components));
    for own in points {
        let (index, component) = mixture.likeliest(&own.walker.point);
        if component.squared_distance(&own.walker.point) < STRAY + 3.0 * dimensions as f64 {
            members[index].push(own);
        }
    }
    let refitted = |members: Vec<&Counted<'_>>| {
        let moments = Moments::of(members.iter().copied(), dimensions);
        Some((moments.count, moments.student()?)).filter(|_| members.len() > dimensions + 1)
    };
    let mut components = Vec::from_iter(members.into_iter().filter_map(refitted));
    let strays = points.iter().map(|own| own.count).sum::<f64>()
        - components.iter().map(|own| own.0).sum::<f64>();
    components.extend((strays > 0.0).then(|| (strays, whole.clone())));
    components
}

/// There is no fit unless the `walkers` differ in every coordinate.
pub(super) fn fit<'a>(walkers: impl IntoIterator<Item = &'a Walker>) -> Option<StudentMixture> {
    // Any order will do that brings copies together and mixes all else.
    let key = |own: &Walker| own.point.iter().fold(0, |key, x| key ^ x.to_bits()).reverse_bits();
    let mut walkers = Vec::from_iter(walkers.into_iter().map(|own| (key(own), own)));
    walkers.sort_by_key(|own| own.0);
    let copies = walkers.chunk_by(|a, b| a.1.point == b.1.point);
    let points =
        Vec::from_iter(copies.map(|own| Counted { walker: own[0].1, count: own.len() as f64 }));
    let all = single(&points)?;
    let whole = all.1.components[0].1.clone();
    let mut components = best(&points, all, 0).components;
    for _ in 0..REASSIGNMENTS {
        if components.len() > 1 {
            components = reassigned(&points, components, &whole);
        }
    }
    let added = LEVELLING * walkers.len() as f64 / components.len() as f64;
    components.iter_mut().for_each(|own| own.0 += added);
    Some(StudentMixture::new(components))
}

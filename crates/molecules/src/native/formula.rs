//! The energy of a custom force, in OpenMM's own notation, as a list of steps with their derivatives.

use super::real::Real;

/// These bound the work, and the depth of the parser's stack.
const MOST_STEPS: usize = 256;
const DEEPEST: usize = 64;

/// A function's value and its slope.
type Function = fn(f64) -> [f64; 2];

const FUNCTIONS: [(&str, Function); 6] = [
    ("sin", |x| [libm::sin(x), libm::cos(x)]),
    ("cos", |x| [libm::cos(x), -libm::sin(x)]),
    ("exp", |x| [libm::exp(x); 2]),
    ("log", |x| [libm::log(x), x.recip()]),
    ("tanh", |x| [libm::tanh(x), 1.0 - libm::tanh(x).powi(2)]),
    ("floor", |x| [x.floor(), 0.0]),
];

#[derive(Clone, Copy, Debug)]
enum Operation {
    Number(f64),
    /// One of the coordinates, or after those one of a term's parameters.
    Input(usize),
    Add,
    Subtract,
    Multiply,
    Divide,
    Root,
    Abs,
    Max,
    /// 1 where the first operand is less than the second, and else 0.
    Less,
    ByLane(Function),
}

/// Each step is an operation on two earlier ones. The last gives the energy.
#[derive(Clone, Debug)]
pub(super) struct Formula(Vec<(Operation, [usize; 2])>);

/// One step's value, its slopes by its two operands, and the energy's slope by it.
pub(super) type Tape<R> = Vec<(R, [R; 2], R)>;

impl Formula {
    /// Reads the `text`, whose names are `inputs`, `constants` or its own definitions.
    pub(super) fn parse(
        text: &str,
        inputs: &[&str],
        constants: &[(&str, f64)],
    ) -> Result<Self, String> {
        let text = String::from_iter(text.split_whitespace());
        let mut statements = text.split(';');
        let energy = statements.next().unwrap_or_default();
        let definitions = statements.filter_map(|own| own.split_once('=')).collect();
        let mut parser = Parser {
            inputs,
            constants,
            definitions,
            known: Vec::new(),
            steps: Vec::new(),
            rest: "",
            depth: 0,
        };
        let last = parser.whole(energy)?;
        parser.steps.truncate(last + 1);
        Ok(Self(parser.steps))
    }

    /// The energy, and its slope by each of the `coordinates`.
    #[inline(always)]
    pub(super) fn at<R: Real, const N: usize>(
        &self,
        coordinates: [R; N],
        parameters: &[f64],
        tape: &mut Tape<R>,
    ) -> (R, [R; N]) {
        let (zero, one) = (coordinates[0].zero(), coordinates[0].constant(1.0));
        tape.clear();
        tape.resize(self.0.len(), (zero, [zero; 2], zero));
        for (at, &(operation, [first, second])) in self.0.iter().enumerate() {
            let (a, b) = (tape[first].0, tape[second].0);
            (tape[at].0, tape[at].1) = match operation {
                Operation::Number(value) => (zero.constant(value), [zero; 2]),
                Operation::Input(place) if place < N => (coordinates[place], [zero; 2]),
                Operation::Input(place) => (zero.constant(parameters[place - N]), [zero; 2]),
                Operation::Add => (a + b, [one; 2]),
                Operation::Subtract => (a - b, [one, -one]),
                Operation::Multiply => (a * b, [b, a]),
                Operation::Divide => (a / b, [b.recip(), -a / (b * b)]),
                // An atom may sit exactly where it is held, and must then feel no force.
                Operation::Root => (a.sqrt(), [one * 0.5 / a.sqrt().max(one * 1e-15), zero]),
                Operation::Abs => (a.abs(), [R::select(a.less(zero), -one, one), zero]),
                Operation::Max => {
                    let is_second = R::select(a.less(b), one, zero);
                    (a.max(b), [one - is_second, is_second])
                }
                Operation::Less => (R::select(a.less(b), one, zero), [zero; 2]),
                Operation::ByLane(function) => {
                    let (mut values, mut slopes) = (zero, zero);
                    for lane in 0..R::LANES {
                        let [value, slope] = function(a.lane(lane));
                        values.set_lane(lane, value);
                        slopes.set_lane(lane, slope);
                    }
                    (values, [slopes, zero])
                }
            };
        }
        let (last, mut slopes) = (self.0.len() - 1, [zero; N]);
        tape[last].2 = one;
        for (at, &(operation, [first, second])) in self.0.iter().enumerate().rev() {
            let (_, [by_first, by_second], by_own) = tape[at];
            match operation {
                Operation::Input(place) if place < N => slopes[place] += by_own,
                Operation::Input(_) | Operation::Number(_) => {}
                _ => {
                    tape[first].2 += by_own * by_first;
                    tape[second].2 += by_own * by_second;
                }
            }
        }
        (tape[last].0, slopes)
    }
}

struct Parser<'t> {
    inputs: &'t [&'t str],
    constants: &'t [(&'t str, f64)],
    definitions: Vec<(&'t str, &'t str)>,
    /// The step of each name that has been read.
    known: Vec<(&'t str, usize)>,
    steps: Vec<(Operation, [usize; 2])>,
    rest: &'t str,
    depth: usize,
}

/// The step that holds a value, or what the engine lacks.
type Parsed = Result<usize, String>;

impl<'t> Parser<'t> {
    fn step(&mut self, operation: Operation, operands: [usize; 2]) -> Parsed {
        self.steps.push((operation, operands));
        (self.steps.len() <= MOST_STEPS)
            .then(|| self.steps.len() - 1)
            .ok_or(format!("a formula of over {MOST_STEPS} steps"))
    }

    fn number(&mut self, value: f64) -> Parsed {
        self.step(Operation::Number(value), [0; 2])
    }

    fn negative(&mut self, of: usize) -> Parsed {
        let zero = self.number(0.0)?;
        self.step(Operation::Subtract, [zero, of])
    }

    fn takes(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn unreadable(&self) -> String {
        format!("a formula that cannot be read from `{:.20}` on", self.rest)
    }

    fn whole(&mut self, text: &'t str) -> Parsed {
        let outer = std::mem::replace(&mut self.rest, text);
        let value = self.sum()?;
        if !self.rest.is_empty() {
            return Err(self.unreadable());
        }
        self.rest = outer;
        Ok(value)
    }

    /// Operands that `signs` join, from left to right.
    fn joined(
        &mut self,
        signs: [(char, Operation); 2],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut value = operand(self)?;
        while let Some((_, operation)) = signs.into_iter().find(|&(sign, _)| self.takes(sign)) {
            let next = operand(self)?;
            value = self.step(operation, [value, next])?;
        }
        Ok(value)
    }

    fn sum(&mut self) -> Parsed {
        let product = |own: &mut Self| {
            own.joined([('*', Operation::Multiply), ('/', Operation::Divide)], Self::power)
        };
        self.joined([('+', Operation::Add), ('-', Operation::Subtract)], product)
    }

    fn power(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err("a formula that is nested so deeply, or that defines itself".into());
        }
        let value = if self.takes('-') {
            self.power().and_then(|own| self.negative(own))
        } else {
            let base = self.operand()?;
            if self.takes('^') {
                self.power().and_then(|exponent| self.raised(base, exponent))
            } else {
                Ok(base)
            }
        };
        self.depth -= 1;
        value
    }

    fn raised(&mut self, base: usize, exponent: usize) -> Parsed {
        match self.steps[exponent].0 {
            Operation::Number(0.5) => self.step(Operation::Root, [base; 2]),
            Operation::Number(whole @ 1.0..=16.0) if whole.fract() == 0.0 => (1..whole as usize)
                .try_fold(base, |so_far, _| self.step(Operation::Multiply, [so_far, base])),
            _ => Err("a power other than 0.5 and the whole numbers from 1 to 16".into()),
        }
    }

    fn operand(&mut self) -> Parsed {
        if self.takes('(') {
            let value = self.sum()?;
            return self.takes(')').then_some(value).ok_or_else(|| self.unreadable());
        }
        let (text, is_number) = (
            self.rest,
            self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '.'),
        );
        let goes_on = |&(at, letter): &(usize, char)| {
            letter.is_alphanumeric()
                || "_.".contains(letter)
                || (is_number && "+-".contains(letter) && text[..at].ends_with(['e', 'E']))
        };
        let word;
        (word, self.rest) = text.split_at(
            text.char_indices().find(|own| !goes_on(own)).map_or(text.len(), |own| own.0),
        );
        if is_number || word.is_empty() {
            return word
                .parse()
                .map_err(|_| self.unreadable())
                .and_then(|value| self.number(value));
        } else if !self.takes('(') {
            return self.named(word);
        }
        let mut arguments = vec![self.sum()?];
        while self.takes(',') {
            arguments.push(self.sum()?);
        }
        if self.takes(')') { self.call(word, &arguments) } else { Err(self.unreadable()) }
    }

    fn named(&mut self, name: &'t str) -> Parsed {
        if let Some(&(_, step)) = self.known.iter().find(|own| own.0 == name) {
            return Ok(step);
        }
        let step = if let Some(&(_, text)) = self.definitions.iter().find(|own| own.0 == name) {
            self.whole(text)?
        } else if let Some(place) = self.inputs.iter().position(|&own| own == name) {
            self.step(Operation::Input(place), [0; 2])?
        } else {
            let constant = self.constants.iter().find(|own| own.0 == name);
            self.number(constant.ok_or(format!("a formula with the unknown name `{name}`"))?.1)?
        };
        self.known.push((name, step));
        Ok(step)
    }

    fn call(&mut self, name: &str, arguments: &[usize]) -> Parsed {
        let function = FUNCTIONS.iter().find(|own| own.0 == name);
        match (name, arguments, function) {
            (_, &[x], Some(&(_, function))) => self.step(Operation::ByLane(function), [x; 2]),
            ("sqrt", &[x], _) => self.step(Operation::Root, [x; 2]),
            ("abs", &[x], _) => self.step(Operation::Abs, [x; 2]),
            ("max", &[x, y], _) => self.step(Operation::Max, [x, y]),
            ("min", &[x, y], _) => {
                let opposites = [self.negative(x)?, self.negative(y)?];
                self.step(Operation::Max, opposites).and_then(|own| self.negative(own))
            }
            ("step", &[x], _) => {
                let (zero, one) = (self.number(0.0)?, self.number(1.0)?);
                let is_negative = self.step(Operation::Less, [x, zero])?;
                self.step(Operation::Subtract, [one, is_negative])
            }
            // It is no + (test ≠ 0)·(yes − no).
            ("select", &[test, yes, no], _) => {
                let sizes = [self.number(0.0)?, self.step(Operation::Abs, [test; 2])?];
                let factors = [
                    self.step(Operation::Less, sizes)?,
                    self.step(Operation::Subtract, [yes, no])?,
                ];
                self.step(Operation::Multiply, factors)
                    .and_then(|own| self.step(Operation::Add, [no, own]))
            }
            ("periodicdistance", ..) => Err("a periodic box".into()),
            _ => Err(format!("the function `{name}`")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_gives_its_value_and_its_slope() {
        type Exact = fn(f64) -> f64;
        let cases: [(&str, Exact); 5] = [
            ("0.5*k*(x - x0)^2", |x| 1.5 * (x - 0.25).powi(2)),
            ("-x^2 + 2e-1/x - 1 - 2", |x| -x * x + 0.2 / x - 3.0),
            ("k*step(d)*d^2; d = abs(x) - w; w = 0.5", |x| 3.0 * (x.abs() - 0.5).max(0.0).powi(2)),
            ("min(x, 1 - cos(x)) + max(0, sqrt(x*x) - 1)", |x| {
                x.min(1.0 - x.cos()) + (x.abs() - 1.0).max(0.0)
            }),
            ("select(step(x), exp(x), x^3);", |x| if x >= 0.0 { x.exp() } else { x.powi(3) }),
        ];
        for ((text, exact), x) in
            cases.into_iter().flat_map(|own| [-1.3, 0.3, 0.9].map(|x| (own, x)))
        {
            let formula = Formula::parse(text, &["x", "x0"], &[("k", 3.0)]).unwrap();
            let (value, [slope]) = formula.at([x], &[0.25], &mut Vec::new());
            assert!((value - exact(x)).abs() < 1e-12, "{text} at {x}");
            assert!(
                (slope - (exact(x + 1e-6) - exact(x - 1e-6)) / 2e-6).abs() < 1e-6,
                "{text} at {x}"
            );
        }
    }

    #[test]
    fn a_bad_formula_is_an_error() {
        let nested = "(".repeat(10_000);
        for text in
            ["", "x +", "(x", "x)", "a; a = b; b = a", "erf(x)", "y", "x^x", "1.2.3", &nested]
        {
            assert!(Formula::parse(text, &["x"], &[]).is_err(), "{text}");
        }
    }
}

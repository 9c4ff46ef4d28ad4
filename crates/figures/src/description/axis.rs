/// The label, scale and range of an axis.
///
/// An end that is not set fits the data that lie within the other axis's range. So does an end
/// that cannot be drawn: a non-finite one, or a non-positive one on a log axis.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axis {
    pub(crate) label: String,
    pub(crate) log: bool,
    /// The names of the values 0, 1, …, if they have names.
    pub(crate) categories: Vec<String>,
    low: Option<f64>,
    high: Option<f64>,
}

impl Axis {
    /// A linear axis that fits the data.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, categories: Vec::new(), low: None, high: None }
    }

    /// A y axis on which the values 0, 1, … have these names.
    pub fn categories(names: impl IntoIterator<Item: Into<String>>) -> Self {
        let categories: Vec<String> = names.into_iter().map(Into::into).collect();
        let top = categories.len() as f64 - 0.3;
        Self { categories, ..Self::new("").range(-0.7, top) }
    }

    pub fn log(mut self) -> Self {
        self.log = true;
        self
    }

    /// Sets both ends. Values always rise to the right and upward.
    pub fn range(self, low: f64, high: f64) -> Self {
        self.from(low).to(high)
    }

    /// Sets the low end.
    pub fn from(mut self, low: f64) -> Self {
        self.low = Some(low);
        self
    }

    /// Sets the high end.
    pub fn to(mut self, high: f64) -> Self {
        self.high = Some(high);
        self
    }

    /// The usable ends, in rising order.
    pub(crate) fn ends(&self) -> (Option<f64>, Option<f64>) {
        let usable = |end: Option<f64>| end.filter(|&value| self.can_show(value));
        match (usable(self.low), usable(self.high)) {
            (Some(low), Some(high)) if low > high => (Some(high), Some(low)),
            ends => ends,
        }
    }

    pub(crate) fn can_show(&self, value: f64) -> bool {
        value.is_finite() && (!self.log || value > 0.0)
    }

    pub(crate) fn includes(&self, value: f64) -> bool {
        let (low, high) = self.ends();
        self.can_show(value)
            && low.is_none_or(|low| low <= value)
            && high.is_none_or(|high| value <= high)
    }
}

//! Points, rectangles, and clipping to them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PagePoint {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl PagePoint {
    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn towards(self, other: Self, fraction: f64) -> Self {
        Self::new(self.x + (other.x - self.x) * fraction, self.y + (other.y - self.y) * fraction)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Rect {
    pub(crate) fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub(crate) fn width(self) -> f64 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub(crate) fn centre(self) -> PagePoint {
        PagePoint::new((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub(crate) fn grown(self, by: f64) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    /// A rectangle of the given size inside this one; `place` runs from (0, 0) at the top left
    /// to (1, 1) at the bottom right.
    pub(crate) fn place(self, width: f64, height: f64, place: (f64, f64)) -> Self {
        let left = self.left + (self.width() - width) * place.0;
        let top = self.top + (self.height() - height) * place.1;
        Self::new(left, top, width, height)
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub(crate) fn contains(self, point: PagePoint) -> bool {
        self.depths(point).iter().all(|&depth| depth >= 0.0)
    }

    /// How far inside each of the four sides the point lies.
    fn depths(self, point: PagePoint) -> [f64; 4] {
        [point.x - self.left, self.right - point.x, point.y - self.top, self.bottom - point.y]
    }

    /// The part of a segment that lies inside (Liang–Barsky).
    pub(crate) fn clip_segment(
        self,
        from: PagePoint,
        to: PagePoint,
    ) -> Option<(PagePoint, PagePoint)> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (start, end) in self.depths(from).into_iter().zip(self.depths(to)) {
            match (start < 0.0, end < 0.0) {
                (true, true) => return None,
                (true, false) => enter = enter.max(start / (start - end)),
                (false, true) => leave = leave.min(start / (start - end)),
                (false, false) => {}
            }
        }
        // An unclipped end is returned exactly, so that neighbouring segments still join.
        let end = if leave < 1.0 { from.towards(to, leave) } else { to };
        (enter <= leave).then(|| (from.towards(to, enter), end))
    }

    /// The pieces of a polyline that lie inside.
    pub(crate) fn clip_line(self, line: &[PagePoint]) -> Vec<Vec<PagePoint>> {
        let mut pieces: Vec<Vec<PagePoint>> = Vec::new();
        for (from, to) in line.windows(2).filter_map(|ends| self.clip_segment(ends[0], ends[1])) {
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces
    }

    /// The part of a polygon that lies inside (Sutherland–Hodgman).
    pub(crate) fn clip_polygon(self, mut corners: Vec<PagePoint>) -> Vec<PagePoint> {
        for side in 0..4 {
            let mut kept = Vec::new();
            for (from, to) in edges(&corners) {
                let (start, end) = (self.depths(from)[side], self.depths(to)[side]);
                if start >= 0.0 {
                    kept.push(from);
                }
                if (start < 0.0) != (end < 0.0) {
                    kept.push(from.towards(to, start / (start - end)));
                }
            }
            corners = kept;
        }
        corners
    }
}

/// Whether the point is inside the polygon, by the even-odd rule.
pub(crate) fn encloses(corners: &[PagePoint], point: PagePoint) -> bool {
    let crossings = edges(corners).filter(|&(from, to)| {
        (from.y > point.y) != (to.y > point.y)
            && from.towards(to, (point.y - from.y) / (to.y - from.y)).x > point.x
    });
    crossings.count() % 2 == 1
}

pub(crate) fn edges(corners: &[PagePoint]) -> impl Iterator<Item = (PagePoint, PagePoint)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

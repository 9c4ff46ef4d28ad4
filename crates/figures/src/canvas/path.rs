//! The `d` attribute of an SVG path. Its steps are relative, which makes them short.

use plotters_backend::BackendCoord;

#[derive(Default)]
pub(super) struct Path {
    pub(super) steps: String,
    end: BackendCoord,
}

impl Path {
    /// A line that ends where it began is closed, so that its last corner is joined.
    pub(super) fn polyline(&mut self, points: &[BackendCoord]) {
        self.move_to(points[0]);
        for (index, &(x, y)) in points.iter().enumerate().skip(1) {
            self.steps += &match (x - self.end.0, y - self.end.1) {
                _ if index + 1 == points.len() && (x, y) == points[0] => "z".into(),
                (across, 0) => format!("h{across}"),
                (0, down) => format!("v{down}"),
                (across, down) => format!("l{}", pair(across, down)),
            };
            self.end = (x, y);
        }
    }

    pub(super) fn circle(&mut self, (x, y): BackendCoord, radius: i32) {
        self.move_to((x - radius, y));
        let (arc, diameter) = (format!("a{radius} {radius} 0 0 0"), 2 * radius);
        self.steps += &format!("{arc} {diameter} 0{arc}-{diameter} 0z");
    }

    fn move_to(&mut self, (x, y): BackendCoord) {
        self.steps += &format!("m{}", pair(x - self.end.0, y - self.end.1));
        self.end = (x, y);
    }
}

fn pair(x: i32, y: i32) -> String {
    if y < 0 { format!("{x}{y}") } else { format!("{x} {y}") }
}

/// A colour. The constants are Okabe and Ito's palette, which colour-blind readers tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub(crate) [u8; 3]);

impl Colour {
    pub const BLACK: Self = Self([0, 0, 0]);
    pub const GREY: Self = Self([153, 153, 153]);
    pub const ORANGE: Self = Self([230, 159, 0]);
    pub const SKY: Self = Self([86, 180, 233]);
    pub const GREEN: Self = Self([0, 158, 115]);
    pub const BLUE: Self = Self([0, 114, 178]);
    pub const VERMILION: Self = Self([213, 94, 0]);
    pub const PURPLE: Self = Self([204, 121, 167]);

    pub(crate) const WHITE: Self = Self([255, 255, 255]);
    pub(crate) const INK: Self = Self([26, 26, 26]);
    pub(crate) const FADED_INK: Self = Self([85, 85, 85]);

    /// The colour of the `index`th of several unordered things. It repeats after eight.
    pub fn category(index: usize) -> Self {
        let cycle = [
            Self::BLUE,
            Self::VERMILION,
            Self::GREEN,
            Self::PURPLE,
            Self::ORANGE,
            Self::SKY,
            Self::BLACK,
            Self::GREY,
        ];
        cycle[index % cycle.len()]
    }

    /// From navy at 0 through purple to amber at 1. Lightness rises all the way, so the order
    /// survives colour blindness and printing in grey. Other fractions take the nearer end.
    pub fn ramp(fraction: f64) -> Self {
        const STOPS: [[f64; 3]; 5] = [
            [16.0, 20.0, 90.0],
            [104.0, 40.0, 165.0],
            [186.0, 58.0, 132.0],
            [230.0, 108.0, 72.0],
            [240.0, 172.0, 30.0],
        ];
        let fraction = if fraction.is_nan() { 0.0 } else { fraction };
        let position = fraction.clamp(0.0, 1.0) * (STOPS.len() - 1) as f64;
        let stop = (position as usize).min(STOPS.len() - 2);
        Self(std::array::from_fn(|channel| {
            let (from, to) = (STOPS[stop][channel], STOPS[stop + 1][channel]);
            (from + (to - from) * (position - stop as f64)).round() as u8
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ramp_grows_lighter_but_stays_visible_on_white() {
        let luminance = |step: i32| {
            let Colour(channels) = Colour::ramp(f64::from(step) / 20.0);
            let [red, green, blue] = channels.map(|value| (f64::from(value) / 255.0).powf(2.2));
            0.2126 * red + 0.7152 * green + 0.0722 * blue
        };
        assert!((0..20).all(|step| luminance(step) < luminance(step + 1)));
        assert!(luminance(20) < 0.5);
    }
}

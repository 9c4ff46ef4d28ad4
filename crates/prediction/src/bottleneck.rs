//! What limits a run: the kernel, the ladder, or the energy's memory.

/// A smaller speed-up is not worth a change.
const WORTHWHILE: f64 = 1.25;

/// How many times τ of β falls with each of three changes, made one after another.
#[derive(Clone, Copy)]
pub struct Bottleneck {
    /// The first change is to IMGS.
    kernel: f64,
    /// The second is to enough rungs.
    ladder: f64,
    /// The third is to a fresh configuration at every iteration.
    memory: f64,
    is_dynamics: bool,
}

impl Bottleneck {
    /// Compares τ itself, τ under IMGS, and τ under IMGS on a fine ladder with and without memory.
    pub(crate) fn new(own: f64, imgs: f64, [fine, ideal]: [f64; 2], is_dynamics: bool) -> Self {
        // A chain that never crosses the ladder has no τ, and only more rungs help it.
        let imgs = imgs.min(own);
        let fine = fine.min(imgs);
        let ladder = if own.is_finite() { imgs / fine } else { f64::INFINITY };
        let [kernel, ladder, memory] =
            [own / imgs, ladder, fine / ideal].map(|ratio| ratio.max(1.0));
        Self { kernel, ladder, memory, is_dynamics }
    }

    fn largest(self) -> f64 {
        self.kernel.max(self.ladder).max(self.memory)
    }

    /// `kernel`, `ladder`, or for the memory `thermostat` or `steps`.
    pub fn name(self) -> &'static str {
        match self.largest() {
            most if most < WORTHWHILE || most == self.ladder => "ladder",
            most if most == self.kernel => "kernel",
            _ if self.is_dynamics => "thermostat",
            _ => "steps",
        }
    }

    pub fn in_words(self) -> String {
        let cause = match self.name() {
            _ if self.largest() < WORTHWHILE => {
                "The ladder's range limits the run: only a narrower one would be much faster"
            }
            "ladder" => "The ladder limits the run: its rungs lie too far apart",
            "kernel" => "The kernel limits the run",
            "thermostat" => {
                "The thermostat limits the run: the energy remembers its last value, and more friction renews it sooner"
            }
            _ => "The steps between rung moves limit the run: they are too few to renew the energy",
        };
        let Self { kernel, ladder, memory, .. } = self;
        format!(
            "{cause}. τ of β would fall {kernel:.1} times with IMGS, then {ladder:.1} times with more rungs, \
             and then {memory:.1} times if each iteration drew a fresh configuration."
        )
    }
}

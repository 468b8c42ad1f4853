//! Random choices from a tape of bytes, which proptest makes and shrinks.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    /// Below `bound`; 0 once the tape has run out.
    pub fn below(&mut self, bound: usize) -> usize {
        let mut byte = || usize::from(self.0.next().unwrap_or(0));
        (if bound > 200 { byte() << 16 | byte() << 8 | byte() } else { byte() }) % bound
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == chances - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn pick_from<T: Clone>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let choices: Vec<T> = choices.into_iter().collect();
        (!choices.is_empty()).then(|| self.pick(&choices))
    }
}

/// Tries `law` on the same tapes every time. `LAW_FACTOR=100` tries a hundred times as many.
pub fn check(cases: u32, law: impl Fn(&mut Dice)) {
    let factor = std::env::var("LAW_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    let config = Config {
        cases: cases * factor,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        max_shrink_iters: 1500,
        max_shrink_time: 10_000,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&prop::collection::vec(any::<u8>(), 0..1200), |tape| {
        law(&mut Dice(tape.into_iter()));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(why, _) | proptest::test_runner::TestError::Abort(why)) = outcome
    {
        panic!("smallest failure: {why}");
    }
}

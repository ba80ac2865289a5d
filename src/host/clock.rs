//! What a host knows of time.

use super::not_offered;
use std::io;
use std::time::{Duration, SystemTime};

/// A date and a time of day, in the host's zone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Date {
    pub year: i16,
    pub month: i8,
    pub day: i8,
    pub hour: i8,
    pub minute: i8,
    pub second: i8,
    pub nanosecond: i32,
}

pub trait Clock {
    /// The time since any fixed moment. It never goes back.
    fn elapsed(&self) -> io::Result<Duration> {
        not_offered("a clock")
    }

    fn now(&self) -> io::Result<Date> {
        not_offered("the date")
    }

    /// The date of a moment, such as the last change of a file.
    fn date_of(&self, _moment: SystemTime) -> io::Result<Date> {
        not_offered("the date")
    }

    /// A long wait comes as many short ones, with a look for an interrupt after each.
    fn sleep(&self, _time: Duration) -> io::Result<()> {
        not_offered("waiting")
    }
}

//! The machine's clock and time zone.

use super::System;
use crate::host::{Clock, Date};
use jiff::{Timestamp, civil::DateTime, tz::TimeZone};
use std::io;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

impl Clock for System {
    fn elapsed(&self) -> io::Result<Duration> {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        Ok(START.elapsed())
    }

    fn now(&self) -> io::Result<Date> {
        self.date_of(SystemTime::now())
    }

    fn date_of(&self, moment: SystemTime) -> io::Result<Date> {
        Ok(date(TimeZone::system().to_datetime(Timestamp::try_from(moment).unwrap_or_default())))
    }

    fn sleep(&self, time: Duration) -> io::Result<()> {
        std::thread::sleep(time);
        Ok(())
    }
}

fn date(time: DateTime) -> Date {
    Date {
        year: time.year(),
        month: time.month(),
        day: time.day(),
        hour: time.hour(),
        minute: time.minute(),
        second: time.second(),
        nanosecond: time.subsec_nanosecond(),
    }
}

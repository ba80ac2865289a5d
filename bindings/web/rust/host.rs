//! The browser as a host: output, pictures, a clock, and files in memory.

use crate::disk::{Disk, HOME};
use crate::{limits, outside};
use minij::unstable::host::{Clock, Date, Files, Host, Processes, Screen, Stream};
use minij::unstable::{Colours, Limits};
use std::io;
use std::time::{Duration, SystemTime};

/// A larger result is cut, as it is on a terminal. The page scrolls, so this is generous.
const SCREEN: Screen = Screen { columns: 400, rows: 50, colours: Colours::None };

#[derive(Default)]
pub struct Browser {
    pub disk: Disk,
}

impl Host for Browser {
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        outside::write(stream == Stream::Error, bytes);
        Ok(())
    }

    fn flush(&self) -> io::Result<()> {
        outside::flush();
        Ok(())
    }

    fn screen(&self) -> Option<Screen> {
        Some(SCREEN)
    }

    fn shows_pictures(&self) -> bool {
        true
    }

    fn show_picture(&self, svg: &[u8]) -> io::Result<()> {
        outside::show_picture(&String::from_utf8_lossy(svg));
        Ok(())
    }

    fn connect(&self, limits: Limits) {
        limits::connect(limits);
    }

    fn files(&self) -> &dyn Files {
        &self.disk
    }

    fn clock(&self) -> &dyn Clock {
        self
    }

    fn processes(&self) -> &dyn Processes {
        self
    }
}

impl Clock for Browser {
    fn elapsed(&self) -> io::Result<Duration> {
        Ok(Duration::from_secs_f64(outside::elapsed() / 1e3))
    }

    fn now(&self) -> io::Result<Date> {
        self.date_of(now())
    }

    fn date_of(&self, moment: SystemTime) -> io::Result<Date> {
        let since = moment.duration_since(SystemTime::UNIX_EPOCH).map_err(io::Error::other)?;
        let parts = outside::local_date(since.as_millis() as f64);
        let [month, day, hour, minute, second] = std::array::from_fn(|at| parts[at + 1] as i8);
        let (year, nanosecond) = (parts[0] as i16, since.subsec_nanos() as i32);
        Ok(Date { year, month, day, hour, minute, second, nanosecond })
    }

    fn sleep(&self, time: Duration) -> io::Result<()> {
        outside::sleep(time.as_secs_f64() * 1e3);
        limits::look();
        Ok(())
    }
}

impl Processes for Browser {
    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        (name == b"HOME").then(|| HOME.into())
    }
}

pub fn now() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_millis(outside::now() as u64)
}

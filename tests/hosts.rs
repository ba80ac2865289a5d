//! Interpreters on hosts of their own, and side by side in one process.

use minij::unstable::Hosted;
use minij::unstable::host::{Absent, Access, Clock, Facts, File, Files, Host, Kind, Stream};
use minij::{ErrorKind, Interpreter};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

const ENDLESS: &str = "3 : 'while. 1 do. y=. -. y end.' 0";
const BRIEF: &str = "3 : 'for_k. i. y do. y=. y + k end.' 1000";

#[derive(Default)]
struct Memory {
    output: RefCell<Vec<u8>>,
    pictures: RefCell<Vec<Vec<u8>>>,
    files: RefCell<BTreeMap<Vec<u8>, Bytes>>,
    time: Cell<Duration>,
}

#[derive(Clone, Default)]
struct Bytes(Rc<RefCell<Vec<u8>>>);

impl Host for Memory {
    fn write(&self, _: Stream, bytes: &[u8]) -> io::Result<()> {
        self.output.borrow_mut().extend(bytes);
        Ok(())
    }

    fn read_line(&self) -> io::Result<Option<Vec<u8>>> {
        Ok(Some(b"typed".into()))
    }

    fn shows_pictures(&self) -> bool {
        true
    }

    fn show_picture(&self, svg: &[u8]) -> io::Result<()> {
        self.pictures.borrow_mut().push(svg.into());
        Ok(())
    }

    fn files(&self) -> &dyn Files {
        self
    }

    fn clock(&self) -> &dyn Clock {
        self
    }
}

impl Files for Memory {
    fn open(&self, path: &[u8], access: Access) -> io::Result<Box<dyn File>> {
        let mut files = self.files.borrow_mut();
        if access == Access::Read && !files.contains_key(path) {
            return Err(io::ErrorKind::NotFound.into());
        }
        Ok(Box::new(files.entry(path.into()).or_default().clone()))
    }
}

impl File for Bytes {
    fn facts(&self) -> io::Result<Facts> {
        let (size, identity) = (self.0.borrow().len() as u64, (0, self.0.as_ptr().addr() as u64));
        Ok(Facts { kind: Kind::File, size, modified: None, mode: 0o666, identity })
    }

    fn reader(&self, start: u64) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(io::Cursor::new(self.0.borrow()[start as usize..].to_vec())))
    }

    fn overwrite(&self, bytes: &[u8]) -> io::Result<()> {
        self.0.replace(bytes.into());
        Ok(())
    }

    fn append(&self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().extend(bytes);
        Ok(())
    }
}

impl Clock for Memory {
    fn elapsed(&self) -> io::Result<Duration> {
        Ok(self.time.get())
    }

    fn sleep(&self, time: Duration) -> io::Result<()> {
        self.time.update(|now| now + time);
        Ok(())
    }
}

fn in_memory() -> (Interpreter, Rc<Memory>) {
    let host = Rc::<Memory>::default();
    (Interpreter::with_host(host.clone()), host)
}

fn shown(j: &mut Interpreter, sentence: &str) -> String {
    j.eval(sentence).unwrap().to_string()
}

#[test]
fn files_and_scripts_stay_in_the_hosts_memory() {
    let (mut j, host) = in_memory();
    j.run("'a=: 6' 1!:2 <'m.ijs'\nh=: 1!:21 <'m.ijs'\n' * 7' 1!:3 h\n1!:22 h\n0!:0 <'m.ijs'")
        .unwrap();
    assert_eq!(shown(&mut j, "a"), "42");
    assert_eq!(shown(&mut j, "1!:11 'm.ijs' ; 4 3"), "6 *");
    j.run("'x' 1!:2 < 233 { a.").unwrap();
    assert!(host.files.borrow().keys().eq([&b"m.ijs"[..], b"\xe9"]));
    assert_eq!(j.eval("1!:1 <'Cargo.toml'").unwrap_err().kind(), ErrorKind::FileName);
}

#[test]
fn text_pictures_and_time_go_through_the_host() {
    let (mut j, host) = in_memory();
    j.eval("echo 1!:1 ] 1").unwrap();
    j.run("plot 1 4 9\n6!:3 ] 3600").unwrap();
    assert_eq!(shown(&mut j, "6!:1 ''"), "3600");
    assert!(host.pictures.borrow()[0].starts_with(b"<svg"));
    assert_eq!(j.transcribe("echo 1\n'b' 1!:2 <'f'\n1!:1 <'f'"), "1\nb\n");
    j.run("echo 2").unwrap();
    assert_eq!(*host.output.borrow(), b"typed\n2\n");
}

#[test]
fn what_a_host_lacks_is_an_error_of_one_line() {
    let mut j = Interpreter::with_host(Rc::new(Absent));
    #[rustfmt::skip]
    let sentences = [
        "echo 1", "1!:1 ] 1", "1!:1 ] 3", "1!:1 <'a'", "0!:0 <'a'", "1!:5 <'a'", "1!:43 ''", "2!:0 'true'",
        "2!:6 ''", "6!:0 ''", "6!:1 ''", "6!:3 ] 1", "plot 1 2",
    ];
    for sentence in sentences {
        let error = j.eval(sentence).unwrap_err().to_string();
        assert!(error.contains("not offered") && !error.contains('\n'), "{sentence}: {error}");
    }
    assert_eq!(shown(&mut j, "2!:5 'PATH'"), "0");
}

#[test]
fn an_interrupt_stops_one_of_two_interpreters_on_a_thread() {
    let (mut stopped, mut other) = (Interpreter::new(), Interpreter::new());
    stopped.limits().interrupt();
    assert_eq!(shown(&mut other, BRIEF), "500500");
    assert_eq!(stopped.eval(ENDLESS).unwrap_err().kind(), ErrorKind::Interrupt);
    assert_eq!(shown(&mut stopped, BRIEF), "500500");
}

#[test]
fn an_interrupt_stops_one_of_two_interpreters_on_two_threads() {
    let start = || {
        let (sender, receiver) = mpsc::channel();
        let running = thread::spawn(move || {
            let mut j = Interpreter::new();
            sender.send(j.limits()).unwrap();
            // The other cores take part in this.
            j.eval("3 : 'while. 1 do. /: y end.' ? 1e6 $ 0").unwrap_err().kind()
        });
        (receiver.recv().unwrap(), running)
    };
    let ((first_limits, first), (second_limits, second)) = (start(), start());
    thread::sleep(Duration::from_millis(200));
    first_limits.interrupt();
    assert_eq!(first.join().unwrap(), ErrorKind::Interrupt);
    thread::sleep(Duration::from_millis(200));
    assert!(!second.is_finished());
    second_limits.interrupt();
    assert_eq!(second.join().unwrap(), ErrorKind::Interrupt);
}

#[cfg(any(feature = "console", feature = "parallel"))]
#[test]
fn a_time_limit_is_one_interpreters_own() {
    let (mut timed, mut other) = (Interpreter::new(), Interpreter::new());
    timed.set_time_limit(Some(Duration::from_millis(50))).unwrap();
    assert_eq!(timed.eval(ENDLESS).unwrap_err().kind(), ErrorKind::TimeLimit);
    assert_eq!(shown(&mut other, "6!:3 ] 0.2"), "0.2");
    timed.set_time_limit(None).unwrap();
    assert_eq!(shown(&mut timed, "6!:3 ] 0.2"), "0.2");
}

#[cfg(feature = "allocator")]
#[test]
fn a_memory_limit_is_one_interpreters_own() {
    let (mut small, mut other) = (Interpreter::new(), Interpreter::new());
    small.limits().set_memory_limit(20 << 20);
    other.run("a=: 3e7 $ 'a'").unwrap();
    // A result that has been dropped no longer counts.
    for _ in 0..5 {
        assert_eq!(small.eval("8e6 $ 'b'").unwrap().len(), 8_000_000);
    }
    small.run("b=: 12e6 $ 'b'").unwrap();
    drop(other);
    assert_eq!(small.eval("12e6 $ 'c'").unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(shown(&mut small, "# b"), "12000000");
}

#[cfg(unix)]
#[test]
fn a_script_that_a_named_pipe_never_sends_can_be_interrupted() {
    let (folder, mut j) = (tempfile::tempdir().unwrap(), Interpreter::new());
    j.set("pipe", folder.path().join("pipe.ijs").to_str().unwrap()).unwrap();
    j.run("2!:0 'mkfifo ' , dquote pipe").unwrap();
    let limits = j.limits();
    thread::spawn(move || {
        thread::sleep(Duration::from_millis(300));
        limits.interrupt();
    });
    assert_eq!(j.eval("load pipe").unwrap_err().kind(), ErrorKind::Interrupt);
}

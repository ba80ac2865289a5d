//! J's errors: a class, what was wrong, and the sentences that led there.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The result of anything that can raise a J error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

macro_rules! error_kinds {
    ($($kind:ident = $number:literal, $text:literal;)*) => {
        /// The class of an error, as J names and numbers it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum ErrorKind {
            $(#[doc = $text] $kind,)*
            /// An error that a program raised with `13!:8`, under a number of its own.
            Custom(u8),
            /// The program asked to end the process with this status. `try.` does not catch it.
            Exit(i32),
        }

        impl fmt::Display for ErrorKind {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    $(Self::$kind => f.write_str($text),)*
                    Self::Custom(number) => write!(f, "error {number}"),
                    Self::Exit(status) => write!(f, "exit {status}"),
                }
            }
        }

        impl ErrorKind {
            /// The number that `13!:11` gives.
            pub fn number(self) -> u8 {
                match self {
                    $(Self::$kind => $number,)*
                    Self::Custom(number) => number,
                    Self::Exit(_) => 0,
                }
            }

            pub(crate) fn from_number(number: u8) -> Self {
                match number {
                    $($number => Self::$kind,)*
                    _ => Self::Custom(number),
                }
            }
        }
    };
}

error_kinds! {
    Interrupt = 1, "attention interrupt";
    Break = 2, "break";
    Domain = 3, "domain error";
    IllFormedName = 4, "ill-formed name";
    IllFormedNumber = 5, "ill-formed number";
    Index = 6, "index error";
    Interface = 7, "interface error";
    InputInterrupt = 8, "input interrupt";
    Length = 9, "length error";
    Limit = 10, "limit error";
    Nonce = 11, "nonce error";
    Assertion = 12, "assertion failure";
    OpenQuote = 13, "open quote";
    Rank = 14, "rank error";
    Spelling = 16, "spelling error";
    Stack = 17, "stack error";
    Stop = 18, "stop";
    Syntax = 19, "syntax error";
    System = 20, "system error";
    Value = 21, "value error";
    OutOfMemory = 22, "out of memory";
    Control = 23, "control error";
    FileAccess = 24, "file access error";
    FileName = 25, "file name error";
    FileNumber = 26, "file number error";
    TimeLimit = 27, "time limit";
    Security = 28, "security violation";
    NonUniqueSparse = 29, "non-unique sparse elements";
    Locale = 30, "locale error";
    ReadOnly = 31, "read-only data";
    Allocation = 32, "allocation error";
    NaN = 33, "NaN error";
    NounRequired = 34, "noun result was required";
    Throw = 35, "uncaught throw.";
    FoldLimit = 36, "fold limit";
    Valence = 37, "valence error";
    NoResult = 38, "no result";
}

impl ErrorKind {
    /// An error of this class, with what was wrong in terms of the values.
    #[cold]
    pub(crate) fn because(self, detail: impl Into<String>) -> Error {
        let mut error = Error::from(self);
        error.0.detail = detail.into();
        error
    }

    /// As [`Self::because`]. The text is made here, which keeps each of the many checks small.
    #[cold]
    #[inline(never)]
    pub(crate) fn with_cause(self, detail: fmt::Arguments) -> Error {
        self.because(fmt::format(detail))
    }

    /// Whether the error ends the computation even where J ignores errors, as on a cell of fills.
    pub(crate) fn is_exigent(self) -> bool {
        use ErrorKind::*;
        matches!(self, Interrupt | TimeLimit | Break | OutOfMemory | Stack | Throw | Exit(_))
    }
}

/// Returns an error: `fail!(Length, "the shapes {a} and {b} do not agree")`.
macro_rules! fail {
    ($kind:ident, $($detail:tt)+) => {
        return Err($crate::error::ErrorKind::$kind.with_cause(format_args!($($detail)+)))
    };
}

/// Returns an error unless a condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($detail:tt)+) => {
        match $condition {
            true => {}
            false => $crate::error::fail!($kind, $($detail)+),
        }
    };
}

pub(crate) use {ensure, fail};

/// A J error. Its `Display` is the class and the cause, on one line.
#[derive(Clone, Debug)]
pub struct Error(Box<Report>);

impl std::error::Error for Error {}

impl std::error::Error for ErrorKind {}

#[derive(Clone, Debug)]
struct Report {
    kind: ErrorKind,
    detail: String,
    /// The text that `13!:8` puts in place of the class.
    message: Option<String>,
    hint: Option<String>,
    /// Where the error is in the sentence that it has not yet left.
    span: Option<Range<usize>>,
    trace: Vec<Call>,
    /// Lines on the values that led to the error.
    notes: Vec<String>,
    claim: Option<Arc<Claim>>,
}

/// A hold on something that is kept elsewhere for as long as an error lives.
#[derive(Debug)]
pub(crate) struct Claim {
    number: u64,
    release: fn(u64),
}

impl Claim {
    pub fn new(release: fn(u64)) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self { number: COUNT.fetch_add(1, Relaxed), release }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        (self.release)(self.number);
    }
}

/// One of the sentences that were running when an error was raised.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Call {
    /// The line as it was typed.
    pub text: String,
    /// The bytes of `text` that hold the word at fault.
    pub span: Option<Range<usize>>,
    /// The name of the explicit definition that holds the line.
    pub definition: Option<String>,
    pub file: Option<String>,
    /// Counted from 1: in the file if there is one, else in the definition. 0 at the prompt.
    pub line: usize,
    /// How many more times a recursion passed through here.
    pub repeats: usize,
}

/// How many calls back a repeat is looked for, which folds mutual recursion too.
const FOLD_WINDOW: usize = 16;
const LONGEST_TRACE: usize = 200;

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What was wrong, in terms of the values. It may be empty.
    pub fn detail(&self) -> &str {
        &self.0.detail
    }

    pub(crate) fn message(&self) -> Option<&str> {
        self.0.message.as_deref()
    }

    pub(crate) fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The sentences that were running, innermost first.
    pub(crate) fn trace(&self) -> &[Call] {
        &self.0.trace
    }

    pub(crate) fn with_message(mut self, message: String) -> Self {
        self.0.message = Some(message);
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn notes(&self) -> &[String] {
        &self.0.notes
    }

    pub(crate) fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.0.notes.extend(notes);
        self
    }

    /// The number of its claim.
    pub(crate) fn claim(&self) -> Option<u64> {
        self.0.claim.as_ref().map(|claim| claim.number)
    }

    /// The number of its claim, which is made if it has none.
    pub(crate) fn claim_with(&mut self, make: impl FnOnce() -> Claim) -> u64 {
        self.0.claim.get_or_insert_with(|| Arc::new(make())).number
    }

    pub(crate) fn without_claim(mut self) -> Self {
        self.0.claim = None;
        self
    }

    /// Drops some of the calls from the trace.
    pub(crate) fn without_calls(mut self, is_dropped: impl Fn(&Call) -> bool) -> Self {
        self.0.trace.retain(|call| !is_dropped(call));
        self
    }

    /// Points at a word of the current sentence, unless a word is already blamed.
    #[cold]
    pub(crate) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Records that the error left a sentence, which takes the span given to [`Error::at`].
    #[cold]
    pub(crate) fn leaving(mut self, mut call: Call) -> Self {
        call.span = self.0.span.take();
        let trace = &mut self.0.trace;
        let same = |old: &&mut Call| {
            (old.line, &old.span, &old.text, &old.definition)
                == (call.line, &call.span, &call.text, &call.definition)
        };
        if let Some(old) = trace.iter_mut().rev().take(FOLD_WINDOW).find(same) {
            old.repeats += 1;
        } else {
            trace.truncate(LONGEST_TRACE - 1);
            trace.push(call);
        }
        self
    }
}

impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        let (detail, message, hint, span, trace, notes, claim) = Default::default();
        Self(Box::new(Report { kind, detail, message, hint, span, trace, notes, claim }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.message(), self.detail()) {
            (Some(message), _) => f.write_str(message),
            (None, "") => write!(f, "{}", self.kind()),
            (None, detail) => write!(f, "{}: {detail}", self.kind()),
        }
    }
}

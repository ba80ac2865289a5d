use super::entry::{self, Entry};
use super::{library, phrasebook};
use crate::api::Hosted;
use crate::assist::session::COMMANDS;
use crate::format::colour::Colours;
use crate::host::{Host, Screen};
use crate::runtime::Interpreter;
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

fn help(j: &mut Interpreter, topic: &str) -> String {
    super::help(j, topic).unwrap()
}

#[test]
fn a_newcomers_words_lead_to_an_example() {
    let mut j = Interpreter::new();
    #[rustfmt::skip]
    let questions = [
        ("csv", "readtable 'stock.csv'"), ("average", "(+/ % #) 1 2 6"), ("fork", "(+/ % #) 1 2 6"), ("rank", "+/\"1"),
        ("loop", "for_item."), ("if", "if. y > 0 do."), ("string", "'it''s '"), ("read file", "fread"), ("'read file'", "fread"),
        ("How do I read a file?", "fread"), ("sorting a list", "/:~"), ("reverse a string", "|. 'abc'"), ("matrix transpose", "|: i."),
        ("convert a string to a number", "0 \". '12"), ("number to string", "0j2 \":"), ("length of a list", "# 'hello'"),
        ("standard deviation", "require 'stats'"), ("dictionaries", "keys i."), ("regex", "rxall"), ("while", "while. y"),
        ("nub sieve", "~: 3 1 3"), ("grade", "/:~"), ("fread", "'b' fread"), ("sprintf", "require 'printf'"), ("128!:6", "15 (128!:6)"),
        ("for_row.", "for_item."), ("SQRT", "%: 16"), ("remove duplicates from a list", "~. 1 2 3"),
    ];
    for (question, sentence) in questions {
        let page = help(&mut j, question);
        let mut examples = page.lines().filter(|line| line.starts_with("Example:"));
        assert!(examples.any(|line| line.contains(sentence)), "{question}\n{page}");
    }
}

#[test]
fn other_questions_get_an_answer() {
    let mut j = Interpreter::new();
    #[rustfmt::skip]
    let questions = [
        ("stats", "Names: mean geomean"), ("stddev", "require 'stats'"), ("dec_pjson_", "require 'pjson'"), ("1!:", "1!:55"),
        ("==", "single ="), ("⍴", "has $"), ("np.argmin", "(i. <./)"), ("avrage", "Did you mean average?"), ("(+/ % #)", "Tally"),
        ("zzzz", "Nothing matches"), ("topics", "Moving windows"), ("é'", "Nothing matches"), ("slow", ")profile"),
        ("debug", ")stack"), ("breakpoint", ")stop"), (")up", "Example:  )up"),
        ("cholesky matrix", "Nothing matches all"), ("find the largest element", "(i. >./)"),
    ];
    for (question, part) in questions {
        let page = help(&mut j, question);
        assert!(page.contains(part), "{question}\n{page}");
    }
    j.transcribe("loop=: 1 2 3");
    assert!(
        help(&mut j, "loop").starts_with("loop is an integer list of length 3\nSee also:\nLoops")
    );
}

#[test]
fn each_command_is_found_by_its_name_and_by_a_topic() {
    let mut j = Interpreter::new();
    for command in COMMANDS.iter().filter(|command| command.name != "help") {
        let key = format!("){}", command.name);
        assert!(
            help(&mut j, &key).starts_with(&key) && help(&mut j, command.name).starts_with(&key),
            "{key}"
        );
        assert!(
            phrasebook::topics().any(|topic| topic.see_also().any(|other| other == key)),
            "{key}"
        );
    }
}

#[test]
fn the_phrasebook_is_whole() {
    let all = entry::all();
    let mut words = Vec::new();
    for topic in phrasebook::topics() {
        assert!(
            topic.names().len() > 1 && topic.text().ends_with(['.', super::layout::CODE]),
            "{}",
            topic.title
        );
        assert!(
            topic
                .example()
                .iter()
                .all(|(sentence, printed)| printed.starts_with('|')
                    == sentence.ends_with("NB. fails")),
            "{}",
            topic.title
        );
        for key in topic.see_also() {
            assert!(all.iter().any(|entry| entry.is_spelled(key)), "{}: {key}", topic.title);
        }
        words.extend(topic.names().iter().map(|name| name.to_lowercase()));
    }
    words.sort();
    let shared = Vec::from_iter(words.windows(2).filter(|pair| pair[0] == pair[1]));
    assert!(shared.is_empty(), "{shared:?}");
    assert!(library::names().count() > 400);
}

struct Terminal(usize);

impl Host for Terminal {
    fn screen(&self) -> Option<Screen> {
        Some(Screen { columns: self.0, rows: 24, colours: Colours::None })
    }
}

#[test]
fn text_fits_the_terminal_and_fills_it() {
    for columns in [40, 80, 110] {
        let mut j = Interpreter::with_host(Rc::new(Terminal(columns)));
        let width = super::Width::of(j.host.screen());
        let mut text =
            ["", "topics", "9!:", "stats", "prime", "+/\\"].map(|it| help(&mut j, it)).concat();
        for entry in entry::all().iter().filter(|it| matches!(it, Entry::Name(_) | Entry::Topic(_)))
        {
            text += &width.paragraph(&entry.summary());
        }
        let prose = text.lines().filter(|line| !line.starts_with("Example:"));
        assert_eq!(prose.map(|line| line.width()).max(), Some(columns - 1));
    }
}

//! Tables and JSON in the forms that people save them, and what is written read back.

use minij::{Array, ErrorKind, Interpreter};
use proptest::prelude::*;
use std::fs;

fn interpreter() -> Interpreter {
    let mut interpreter = Interpreter::new();
    interpreter.run("require 'csv json pjson'").unwrap();
    interpreter
}

fn holds(interpreter: &mut Interpreter, sentence: &str) -> bool {
    interpreter.eval(sentence).unwrap().to_integers().unwrap() == [1]
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_form_of_a_file_gives_the_same_table() {
    let plain = "item,count,price\nclé,12,0.25\n\"pipe 5\"\"\",-3,1204.5\n";
    let european = "item;count;price\nclé;12;0,25\npipe 5\";-3;1.204,5\n";
    let texts = [
        plain.into(),
        plain.trim_end().into(),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('\n', "\n\n,,\n"),
        plain.replace('\n', ",\n"),
        plain.replace(',', "\t"),
        plain.replace(',', " | "),
        plain.replace("1204.5", "\"1,204.50\"").replace("-3", "(3)"),
        format!("\u{feff}{plain}"),
        format!("Stock, by item\n\n{plain}"),
        format!("Stock,,\n,,\n{plain}"),
        format!("# made by hand\n{plain}# the end\n"),
        european.into(),
        european.replace("1.204", "1\u{a0}204"),
        format!("sep=;\r\nStock\r\n{european}"),
    ];
    let mut files: Vec<Vec<u8>> = texts.into_iter().map(String::into_bytes).collect();
    files.push(plain.chars().map(|character| character as u8).collect());
    files.push(utf16(&format!("\u{feff}{european}"), u16::to_le_bytes));
    files.push(utf16(plain, u16::to_be_bytes));

    let (mut interpreter, folder) = (interpreter(), tempfile::tempdir().unwrap());
    let path = folder.path().join("stock.csv");
    interpreter.set("path", path.to_str().unwrap()).unwrap();
    let table = "(;: 'item count price') ,: ('clé' ; 'pipe 5\"') ; 12 _3 ; 0.25 1204.5";
    for file in files {
        fs::write(&path, &file).unwrap();
        let is_same = holds(&mut interpreter, &format!("({table}) -: readtable path"));
        assert!(is_same, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_file_that_is_wrong_or_ambiguous_gets_its_line_and_cause() {
    let mut interpreter = interpreter();
    for (text, cause) in [
        ("a,b\n1,2\n\n3\n4,5\n", "line 4 has 1 field, and line 1 has 2"),
        ("a,b\r\n\"x\r\ny\",2\r\n3,4,5\r\n6,7\r\n", "line 4 has 3 fields"),
        ("a,b\n1,2,3\n4,5,6\n", "line 2 has 3 fields, and line 1 has 2"),
        ("a;b\nx;7\ny;1.250\n", "line 3 has 1.250, which may have a fraction or thousands"),
        ("a,b\nx,\"1,250\"\n", "line 2 has 1,250"),
        ("a;b\nx;1.5\ny;2,5\n", "line 2 has 1.5 and line 3 has 2,5"),
        ("a,b;c\nd,e;f\n", "',' and ';' both part the fields"),
        ("price\n1,5\n2,5\n", "may part fields or mark decimals"),
        ("town,2023,2024\nRome,4,5\n", "line 1 may be names or data"),
        ("a,b\n1,2\na,b\n3,4\n", "line 3 repeats the header"),
        ("a,b\nx,1\ny,2\nTotal,3\n", "line 4 looks like a total"),
        ("a,b\nx,1\ny,2\nz,#DIV/0!\nw,4\n", "line 4 has #DIV/0! among numbers"),
        ("\n\n", "no rows"),
    ] {
        interpreter.set("text", text).unwrap();
        let error = interpreter.eval("fixtable text").unwrap_err();
        assert!(error.detail().contains(cause), "{text:?} gave {error}");
    }
}

#[test]
fn deep_json_is_a_limit_error() {
    let mut interpreter = interpreter();
    assert!(holds(&mut interpreter, "(-: enc_json@dec_json) 1000 # '[]'"));
    for sentence in ["dec_json 1e6 # '[]'", "dec_pjson_ 1001 # '[]'", "enc_json <^:1001 ] 1"] {
        assert_eq!(interpreter.eval(sentence).unwrap_err().kind(), ErrorKind::Limit, "{sentence}");
    }
}

#[test]
fn what_is_written_reads_back() {
    let interpreter = std::cell::RefCell::new(interpreter());
    let floats = prop::collection::vec(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL, 1..9);
    proptest!(|(floats in floats, one in "[a1 ,;#<>\"\r\n\t\\\\é]{0,8}", other in "[ ,\"\n]{0,4}")| {
        let interpreter = &mut *interpreter.borrow_mut();
        interpreter.set("floats", Array::from(floats)).unwrap();
        interpreter.set("one", one.as_str()).unwrap();
        interpreter.set("other", other.as_str()).unwrap();
        interpreter.run("strings=: (,: |.) (, one) ; , other").unwrap();
        for law in [
            "floats -:!.0 , > makenum fixcsv makecsv floats",
            "floats -:!.0 > dec_json enc_json floats",
            "floats -:!.0 dec_pjson_ enc_pjson_ floats",
            "strings -: fixcsv makecsv strings",
            "strings -: (';' ; '<>') ([ fixdsv makedsv) strings",
            "strings -: dec_json enc_json strings",
            "strings -: dec_pjson_ enc_pjson_ strings",
        ] {
            prop_assert!(holds(interpreter, law), "{law}");
        }
    });
}

#[test]
fn any_text_is_read_or_refused() {
    let interpreter = std::cell::RefCell::new(interpreter());
    proptest!(|(text in "(\u{feff}|sep=|[-a01. ,;#\"\r\n\t\\[\\]{}:\\\\é]){0,24}")| {
        let interpreter = &mut *interpreter.borrow_mut();
        interpreter.set("text", text.as_str()).unwrap();
        prop_assert_eq!(interpreter.eval("fixcsv text").unwrap().rank(), 2);
        for sentence in ["fixtable text", "dec_json text", "dec_pjson_ text"] {
            if let Err(error) = interpreter.eval(sentence) {
                prop_assert!(!error.detail().is_empty() && error.kind() != ErrorKind::System);
            }
        }
    });
}

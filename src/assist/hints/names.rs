//! The keywords and functions of other languages, and what J has in their place.

use super::HOW_TO_LEAVE;
use super::habits::{ASSIGN, CONDITION, DEFINE};

#[rustfmt::skip]
const KEYWORDS: [(&str, &str); 10] = [
    ("if else elif elsif elseif then fi endif end", CONDITION),
    ("for foreach endfor", "write {{ for_item. y do. echo item end. }}: control words end in a dot, and work inside a definition"),
    ("while endwhile repeat until", "write {{ while. y < 9 do. y=. 2 * y end. }}: control words end in a dot, and work inside a definition"),
    ("switch case otherwise", "write {{ select. y case. 1 do. 'one' case. do. 'many' end. }}"),
    ("try catch except finally", "write {{ try. 1 + y catch. 'failed' end. }}"),
    ("break continue", "control words end in a dot, as in break. and continue."),
    ("return", "a definition gives the result of its last sentence; to leave early, write the result and then return."),
    ("function lambda fn func fun", DEFINE),
    ("import include using", "J loads a library with require, as in require 'stats'; arrays need none"),
    ("let const", ASSIGN),
];

/// What other languages call something, and a sentence that does it.
#[rustfmt::skip]
pub const FUNCTIONS: &[(&str, &str)] = &[
    ("sqrt", "%: 16"), ("cbrt", "3 %: 27"), ("square", "*: 4"), ("pow power", "2 ^ 10"), ("exp", "^ 1"),
    ("log ln", "^. 10"), ("log10", "10 ^. 1000"), ("log2", "2 ^. 8"), ("abs fabs", "| _3"), ("signum sgn", "* _3"),
    ("floor int trunc", "<. 2.7"), ("ceil ceiling", ">. 2.2"), ("round", "<. 0.5 + 2.7"),
    ("mod rem fmod remainder", "3 | 10"), ("div divmod", "0 3 #: 10"), ("gcd", "12 +. 18"), ("lcm", "4 *. 6"),
    ("factorial fact", "! 5"), ("nchoosek choose binomial", "2 ! 5"), ("isprime", "1 p: 7"), ("factor", "q: 360"), ("primes", "p: i. 10"),
    ("sin", "1 o. 0.5"), ("cos", "2 o. 0.5"), ("tan", "3 o. 0.5"), ("asin", "_1 o. 0.5"), ("acos", "_2 o. 0.5"),
    ("atan", "_3 o. 0.5"), ("atan2 arctan2", "12 o. 3 j. 4"), ("hypot", "3 +&.*: 4"), ("norm", "+/&.:*: 3 4"),
    ("real", "9 o. 3j4"), ("imag", "11 o. 3j4"), ("conj", "+ 3j4"), ("complex", "3 j. 4"),
    ("pi PI M_PI", "1p1"), ("inf Inf Infinity", "_"), ("nan NaN", "_."), ("True true TRUE", "1"), ("False false FALSE", "0"),
    ("None null NULL nil", "''"), ("isnan", "128!:5 ] 1 _."),
    ("and", "1 *. 0"), ("or", "1 +. 0"), ("not", "-. 1"), ("xor", "1 ~: 0"), ("all", "*./ 1 1 0"), ("any", "+./ 1 1 0"),
    ("sum", "+/ 1 2 3"), ("prod product", "*/ 1 2 3"), ("mean average avg", "(+/ % #) 1 2 6"),
    ("max amax maximum", ">./ 3 9 2"), ("min amin minimum", "<./ 3 9 2"), ("argmax", "(i. >./) 3 9 2"), ("argmin", "(i. <./) 3 9 2"),
    ("cumsum accumulate", "+/\\ 1 2 3"), ("cumprod", "*/\\ 1 2 3"), ("diff", "2 -~/\\ 1 4 9"), ("clip clamp", "0 >. 5 <. _2 3 8"),
    ("len length numel strlen nrow", "# 1 2 3"), ("shape size dim", "$ i. 2 3"), ("ndim ndims", "# $ i. 2 3"), ("isempty", "0 = # ''"),
    ("range arange iota seq", "i. 10"), ("linspace", "10 %~ i. 11"), ("zeros", "2 3 $ 0"), ("ones", "2 3 $ 1"),
    ("eye identity", "=/~ i. 3"), ("array asarray matrix reshape", "2 3 $ 1 2 3 4 5 6"), ("tile repmat", "6 $ 1 2"),
    ("flatten ravel", ", i. 2 3"), ("transpose", "|: i. 2 3"), ("reverse reversed flip fliplr flipud rev", "|. 1 2 3"),
    ("roll circshift rotate", "1 |. 1 2 3"), ("sorted", "/:~ 3 1 2"), ("argsort", "/: 3 1 2"), ("unique uniq set distinct", "~. 1 2 1"),
    ("append concat concatenate push extend strcat", "1 2 , 3"), ("vstack vertcat rbind", "1 2 ,: 3 4"), ("zip hstack horzcat cbind", "1 2 ,. 3 4"),
    ("head first", "{. 1 2 3"), ("tail last", "{: 1 2 3"), ("filter", "(#~ >&0) 3 _1 4"), ("where find nonzero which", "I. 3 _1 4 > 0"),
    ("in isin ismember contains", "2 e. 1 2 3"), ("index indexOf", "10 20 30 i. 20"), ("map arrayfun", "{{ +/ i. y }}\"0 ] 3 4"),
    ("reduce fold", "+/ 1 2 3"), ("enumerate", "(i.@# ,. ]) 7 8 9"), ("groupby", "'abab' </. 1 2 3 4"), ("Counter", "(~. ; #/.~) 'banana'"),
    ("dot matmul", "1 2 +/ . * 3 4"), ("outer", "1 2 */ 3 4"), ("det", "-/ . * 1 2 ,: 3 4"), ("solve lstsq", "5 11 %. 1 2 ,: 3 4"),
    ("diag diagonal", "(< 0 1) |: i. 3 3"), ("polyval", "6 _5 1 p. 2"), ("roots", "p. 6 _5 1"),
    ("rand random", "? 0"), ("randint randi", "? 6"), ("shuffle randperm", "({~ ?~@#) 'abcde'"),
    ("print println puts disp display cout", "echo 'hello'"), ("str string num2str toString repr", "\": 42"),
    ("float atoi atof str2num str2double parseInt parseFloat", "0 \". '-4.5'"), ("eval exec", "\". '6 * 7'"),
    ("upper", "toupper 'abc'"), ("lower", "tolower 'ABC'"), ("strip trim strtrim", "dltb ' abc '"),
    ("join strjoin", "', ' joinstring 'a' ; 'b'"), ("strsplit", "',' cut 'a,b'"), ("replace strrep", "'abc' rplc 'b' ; 'x'"),
    ("strcmp isequal array_equal", "'abc' -: 'abd'"), ("ord", "3 u: 'A'"), ("chr", "u: 65"), ("hex", "hfd 255"), ("bin dec2bin", "#: 10"),
    ("typeof dtype", "datatype 2.5"), ("open fopen fileread", "fread 'notes.txt'"), ("sleep", "6!:3 ] 0.01"), ("now today", "6!:0 ''"),
    ("tic toc timeit", "timex '+/ i. 1000'"),
    ("hist", "'hist' plot 1 2 2 3"), ("pie", "'pie' plot 5 3 2"), ("polar", "'polar' plot 1 2 1 2"), ("bar", "'bar' plot 5 3 2"),
    ("scatter", "'point' plot 1 2 3 ; 1 4 9"), ("surf surface mesh", "'surface' plot */~ i: 5"), ("imshow imagesc heatmap", "viewmat i. 3 3"),
];

fn look_up(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    Some(table.iter().find(|(names, _)| names.split(' ').any(|known| known == name))?.1)
}

pub fn keyword(name: &str) -> Option<&'static str> {
    look_up(&KEYWORDS, name)
}

/// What J has for a function or a constant of another language.
pub fn function(name: &str) -> Option<String> {
    Some(match name {
        "quit" | "q" | "bye" | "logout" => HOW_TO_LEAVE.into(),
        "help" | "man" | "doc" => "for help, enter )help".into(),
        "who" | "whos" | "vars" | "globals" => ")names lists the names".into(),
        _ => format!("for {name}, J writes: {}", look_up(FUNCTIONS, name)?),
    })
}

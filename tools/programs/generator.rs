//! Random whole programs, in which the order of effects, the scope of names and the flow of control
//! all show in what is printed.
//!
//! The grammar is the table below. A capital letter in a form stands for another form of that kind.
//! Every program ends: loops are counted, and a definition calls only those before it.

use fastrand::Rng;

/// What every program starts with. `Z` is its second locale.
const PRELUDE: &str = "\
count=: 0 [ g=: 2 [ h=: 5 [ pile=: 3 1 4 [ grid=: i. 3 4
next=: 3 : 'count=: count + 1'
say=: 3 : 'y [ echo y'
bump=: 3 : 'y [ g=: 7 | g + 3'
push=: 3 : 'y [ pile=: pile , {. , y'
poke=: 3 : 'y [ pile=: count 0} pile'
odd=: 3 : 'y [ 13!:8^:(1 -: 2 | y) 12'
flip=: 3 : ('if. 2 | next 0 do. p=: >: else. p=: +: end.' ; 'y')
leap=: 3 : 'if. y -: 3 do. throw. end. y'
p=: <:
q=: 3 : '1 + p y'
r=: +
twice=: 1 : 'u@:u'
after=: 2 : 'u v y'
g_Z_=: 40 [ count_Z_=: 100
next_Z_=: 3 : 'count=: count + g'
p_Z_=: g_Z_&+
q_Z_=: 3 : 'p y'
other=: < 'Z'
";

/// Each kind has forms that end the recursion, and forms that go on.
type Kind = (char, &'static [&'static str], &'static [&'static str]);

#[rustfmt::skip]
const GRAMMAR: &[Kind] = &[
    // A constant.
    ('C', &["0", "1", "2", "3", "5", "7", "_1", "_4", "2", "3", "11", "0.5", "_2.25", "4611686018427387904"], &[]),
    // A noun that needs no parentheses.
    ('N', &["a", "b", "a", "b", "y", "i", "i", "g", "h", "count", "C", "C", "C", "g_Z_", "count__other"], &["(A)", "(A)", "(A)"]),
    // An index that is mostly good.
    ('I', &["0", "1", "2", "_1", "(3 | i)", "(3 | i)", "(2 | count)"], &["(3 | <. A)", "(3 | next 0)"]),
    // An atom.
    ('A', &["N"], &[
        "N D A", "N D A", "N D A", "N D M A", "N D E A", "(E A) D E A", "(E A) D N D E A", "M A", "M A", "E A", "E A",
        "I { L", "I { v", "I { w", "I { pile", "(< I , I) { t", "(< I , I) { grid", "I { I { t", "{. L", "{: L", "# L",
        "+/ L", ">./ L", "D/ L", "T/ 3 {. L", "N e. L", "(L) i. A", "(L) -: L", "a=. A", "b=. A", "g=: A", "N T A", "V A", "V A",
        "F A", "F A", "N G A", "N [ A", "N ] A", "'c' = I { s", "s i. I { s", "(I { s) e. 'ab'", "> I { B", "I {:: B",
        "\". 'a + g'", "\". 'b=. h'", "<. N % 2", "1009 | N * A",
    ]),
    // A list of at least three atoms.
    ('L', &["v", "v", "w", "pile", "2 0 1", "1 0 1", "0.5 2 3"], &[
        "N , N , A", "N , N , A", "(E A) , N , E A", "N D L", "N D L", "(L) D A", "(3 {. L) D 3 {. L", "M L", "|. L", "I |. L",
        "3 {. L", "_3 {. L", "N + i. 3", "I { t", "N I} L", "(N , A) 0 2} L", "2 1 0 { L", "V\"0 ] 3 {. L", "+/\\ L",
        "D/\\. 3 {. L", "/:~ L", "3 $ A", "> V&.> <\"0 ] 3 {. L", "v=. 4 {. L", "V^:(i. 3) A", "3 {. (L) -. A", "2 T/\\ 4 {. L",
        "3 {. (2 < v) # v", "+/ t", "+/\"1 t", "(<\"1 ] 3 2 $ 0 1 2) { t",
    ]),
    // Boxes.
    ('B', &["box"], &["N ; N ; A", "(E A) ; N ; E A", "<\"0 ] L", "(< A) I} box", "V&.> box"]),
    // Atomic verbs.
    ('M', &["-", ">:", "<:", "+:", "|", "<.", "-.", "*", "-:"], &[]),
    ('D', &["+", "+", "+", "-", "-", "*", "<.", ">.", "<", "=", "~:", ">:", "r"], &[]),
    // A monad with an effect, or with a meaning that can change.
    ('E', &["next", "next", "say", "say", "bump", "push", "poke", "odd", "flip", "leap", "p", "q", "next_Z_", "q_Z_", "p__other"], &[]),
    // Any monad.
    ('V', &["E", "E", "M", "K"], &[
        "(V@V)", "(V@:V)", "(V D V)", "(V D V)", "(D V)", "([: V V)", "(N&D)", "(D&N)", "(N D V)", "(V^:2)", "(V^:(2 < ]))",
        "(V`V@.(2 < ]))", "(V`V`V@.I)", "(V :: V)", "(V :: _9:)", "(V twice)", "(E after E)", "(V\"0)", "(V&.>:)", "(V f.)", "(T~)",
        "(3 : 'g + y')",
    ]),
    // Any dyad.
    ('T', &["D"], &["(V@T)", "(T&V)", "(T V)", "(T D T)", "(V@[ D V@])", "(T~)", "(T^:2)", "(T :: [)", "([: V T)"]),
    // A test.
    ('Q', &["2 | i", "a < b", "i > 1"], &["A", "N < A", "N = A", "2 | next 0", "-. N < A", "L"]),
    // A line of a definition.
    ('S', &["a=. A", "b=. A"], &[
        "a=. A", "b=. A", "a=. a + A", "y=. A", "g=: A", "h=: A", "g_Z_=: A", "count__other=: A", "echo A", "echo L", "A",
        "v=. L", "w=. v", "v=. v D A", "v=. N I} v", "v=. v I}~ N", "w=. N I} ] w", "v=. N I} L", "v=. 5 {. v , A", "v=. v , A", "w=. N , w",
        "v=. (1 0 { v) 0 1} v", "t=. N (< I , I)} t", "t=. t + A", "t=. (3 {. L) (< I ; 0 1 2)} t", "grid=: N (< I , I)} grid",
        "pile=: N I} pile", "pile=: pile , A", "pile=: 4 {. L", "s=. s , I { s", "s=. 'x' I} s", "box=. B", "box=. box , < A",
        "'a b'=. N , A", "'a b'=. b ; A", "'a b w'=. N ; N ; L", "'a b y'=. 3 {. L", "'g h'=: N , A", "a=. A [ b=. A",
        "k=. V", "k=. M", "p=: M", "r=: -", "r=: +", "h=. A", "4!:55 < 'h'", "assert. Q", "('a' ; 'b')=. A",
        "if. Q do. S end.", "if. Q do. S else. S end.", "if. Q do. S\nS elseif. Q do. S elseif. do. S end.",
        "if. 0 = 11 | next 0 do. A return. end.", "try. S\nS catch. echo 13!:11 '' end.", "try. S catch. S end.",
        "try. S catcht. S end.", "select. A case. 0 do. S case. 1 ; 2 do. S fcase. N do. S case. do. S end.",
        "select. I { s case. 'a' do. S case. 'b' ; 'x' do. S end.", "O", "O",
    ]),
    // A loop, and a line within one.
    ('O', &["for. i. 2 do. a=. A end."], &[
        "for_e. 3 {. L do. a=. e D e_index\nW end.", "for_row. t do. v=. row\nW end.", "for. i. I do. W\nW end.",
        "n=. 0 while. 4 > n=. n + 1 do. W\nW end.", "n=. 3 whilst. n > 4 do. n=. n - 1\nW end.",
    ]),
    ('W', &["a=. A", "b=. A", "v=. N I} v", "echo A", "g=: A"], &["if. Q do. break. end.", "if. Q do. continue. end.", "a=. A"]),
];

const LOCALS: &str = "a=. 3 [ b=. 4 [ i=. 0 [ v=. 2 0 1 3 [ w=. 1 2 3 [ t=. i. 3 4\n\
    s=. 'abc' [ box=. 1 ; 2 ; 3\nk=. -\n";

struct Writer {
    rng: Rng,
    locale: String,
    /// How many definitions there are to call so far.
    definitions: usize,
    text: String,
}

impl Writer {
    fn write(&mut self, form: &str, depth: u32) {
        let mut previous = ' ';
        for letter in form.chars() {
            match (letter, GRAMMAR.iter().find(|kind| kind.0 == letter)) {
                ('Z', _) => self.text += &self.locale,
                // A verb that is defined by itself would never end.
                ('K', _)
                    if self.text.rsplit('\n').next().is_some_and(|line| line.contains("k=")) =>
                {
                    self.text += "]"
                }
                ('K', _) => self.text += "k",
                ('F' | 'G', _) if self.definitions == 0 => self.text += "]",
                ('F', _) => self.text += &format!("f{}", self.rng.usize(..self.definitions)),
                ('G', _) => self.text += &format!("(+ f{})", self.rng.usize(..self.definitions)),
                (_, Some(&(kind, ends, goes_on))) => {
                    let stops = depth == 0 || goes_on.is_empty() || self.rng.u32(..4) == 0;
                    let ends_early = kind == 'N' && self.rng.bool();
                    let forms = if stops && kind != 'S' || depth == 0 || ends_early {
                        ends
                    } else {
                        goes_on
                    };
                    let form = forms[self.rng.usize(..forms.len())];
                    // A verb's last word and a number would run together.
                    if previous.is_ascii_alphanumeric() {
                        self.text.push(' ');
                    }
                    self.write(form, depth.saturating_sub(1));
                    self.text.push(' ');
                }
                _ => self.text.push(letter),
            }
            previous = letter;
        }
    }

    /// A definition whose lines run in a loop, long enough for them to be specialised.
    fn definition(&mut self) {
        let turns = if self.definitions < 2 { 2 } else { [3, 12, 40][self.rng.usize(..3)] };
        self.text += &format!("f{}=: 3 : 0\n{LOCALS}", self.definitions);
        self.text += &format!("for_turn. i. {turns} do.\ni=. turn\n");
        let is_guarded = self.rng.u32(..3) > 0;
        self.text += if is_guarded { "try.\n" } else { "" };
        for _ in 0..self.rng.u32(1..5) {
            let depth = self.rng.u32(2..5);
            self.write("S\n", depth);
        }
        self.text += if is_guarded { "catch. echo 13!:11 '' end.\n" } else { "" };
        self.text += "end.\nshow a ; b ; v ; w ; (, t) ; s ; box\n";
        self.write("A\n)\n", 1);
        self.definitions += 1;
    }
}

/// The program of this seed, as lines for the prompt. With `types`, it prints the types of values.
pub fn program(seed: u64, types: bool) -> String {
    let (rng, locale) = (Rng::with_seed(seed), format!("other{seed}"));
    let mut writer = Writer { rng, locale, definitions: 0, text: String::new() };
    let shown = if types { "(\": , ':' , \":@(3!:0))" } else { "\":" };
    writer.text +=
        &format!("cocurrent 'program{seed}'\nshow=: [: echo [: ; ('/' ,~ {shown})@,&.>\n");
    writer.write(PRELUDE, 0);
    (0..3).for_each(|_| writer.definition());
    writer.write("f2 C\nf1\"0 ] 1 2\n", 0);
    writer.text += &LOCALS.replace("=.", "=:");
    writer.write("y=: C\nA\nA\nL\nk=: V\nk\"0 i. 9\nA\n", 4);
    writer.write("show count ; g ; h ; pile ; (, grid) ; g_Z_ ; count_Z_", 0);
    writer.text
}

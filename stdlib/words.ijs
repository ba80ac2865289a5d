NB. The small words that J programs are written with: constants, modifiers and general verbs.
NB.
NB. Every script of the library keeps one convention, so that a user's own LF or each breaks
NB. nothing. A public name lives in locale z and runs in its caller's locale, so it reaches other
NB. names only through locatives: name_z_ for a public one, name_j_ for a helper. A helper runs in
NB. locale j, where no name of the user's is in sight, and uses plain names. Nouns in a tacit
NB. definition are taken when it is defined, and need no locative.

NB. noun define: a text, on the lines up to a lone parenthesis.
noun=: 0
NB. adverb define: an explicit adverb.
adverb=: 1
NB. conjunction define: an explicit conjunction.
conjunction=: 2
NB. verb define: an explicit verb; a lone colon parts its monad from its dyad.
verb=: 3
NB. monad define: an explicit verb of y.
monad=: 3
NB. dyad define: an explicit verb of x and y.
dyad=: 4
NB. m def n: the explicit definition of kind m with the text n.
def=: :
NB. m define: the explicit definition of kind m on the lines up to a lone parenthesis.
define=: : 0

NB. TAB: the tab character.
TAB=: 9 { a.
NB. LF: the line feed, which ends a line in J.
LF=: 10 { a.
NB. FF: the form feed.
FF=: 12 { a.
NB. CR: the carriage return.
CR=: 13 { a.
NB. DEL: the delete character.
DEL=: 127 { a.
NB. EAV: the last character of the alphabet a.
EAV=: 255 { a.
NB. CRLF: the line end of Windows.
CRLF=: CR , LF
NB. LF2: two line feeds.
LF2=: LF , LF
NB. EMPTY: a table of no rows, which prints nothing.
EMPTY=: 0 0 $ 0

NB. u each: u inside each box.
each=: &.>
NB. u every: u on the contents of each box, with the results unboxed.
every=: &>
NB. u leaf: u on each leaf of nested boxes.
leaf=: L:0
NB. u items: u on each item.
items=: "_1
NB. u rows: u on each row.
rows=: "1
NB. u inv: the inverse of u.
inv=: ^:_1
NB. u inverse: the inverse of u.
inverse=: ^:_1
NB. u on v: u on the whole result of v.
on=: @:
NB. u bind n: the verb that ignores its arguments and applies u to n.
bind=: 2 : 'u@(v"_)'

NB. x u table y: the table of u, bordered by its arguments; x is y unless given.
table=: 1 : 0
(5!:5 <'u') bordered_j_ (, y) ; (, y) ,&< u/~ , y
:
(5!:5 <'u') bordered_j_ (, x) ; (, y) ,&< (, x) u/ , y
)

bordered_j_=: 4 : 0
'left top body'=. y
text=. ": top , body
2 2 $ x ; ({. text) ; (,. left) ; }. text
)

NB. empty y: EMPTY, whatever the arguments.
empty=: EMPTY"_
NB. do y: execute the sentence y.
do=: ".
NB. x apply y: apply the verb whose text is x to y.
apply=: 128!:2
NB. x take y: the first x items of y.
take=: {.
NB. x drop y: y without its first x items.
drop=: }.
NB. x fetch y: the contents of y at the path x.
fetch=: {::
NB. x pick y: the contents of box x of y.
pick=: >@{
NB. x split y: the first x items of y, and the rest, in two boxes; the monad takes the head.
split=: {. ,&< }.
NB. x expand y: the items of y where the Boolean x is 1, and fill where it is 0.
expand=: #^:_1
NB. sort y: the items of y in ascending order; x sort y orders x by y.
sort=: /:~ : /:
NB. bx y: the indices of the ones in y.
bx=: I.
NB. sign y: _1, 0 or 1, as y is negative, zero or positive.
sign=: *
NB. memu y: y, as a value that changes with no other; here every value is such.
memu=: ]
NB. x AND y: bitwise and; the monad joins the items of y.
AND=: 17 b./ : (17 b.)
NB. x OR y: bitwise or; the monad joins the items of y.
OR=: 23 b./ : (23 b.)
NB. x XOR y: bitwise exclusive or; the monad joins the items of y.
XOR=: 22 b./ : (22 b.)

NB. boxopen y: y in a box, unless it holds boxes already.
boxopen=: <^:(0 = L.)
NB. boxxopen y: as boxopen, but an empty y stays as it is.
boxxopen=: <^:((0 = L.) *. 0 < #)

NB. datatype y: the name of the type of the noun y.
datatype=: 3 : 0
dense=. 'boolean';'literal';'integer';'floating';'complex';'boxed';'extended';'rational'
if. 128 >: code=. 3!:0 y do. (1 2 4 8 16 32 64 128 i. code) {:: dense
elseif. code < 65536 do. 'sparse ' , (1024 2048 4096 8192 16384 32768 i. code) {:: dense
else. (65536 131072 i. code) {:: 'symbol';'unicode';'unicode4' end.
)

NB. x assert y: an assertion failure, with the message x if given, when y holds a 0.
assert=: (EMPTY"_)`(13!:8@(12"_))@.(0 e. ,) : ((EMPTY"_)`(13!:8 (12"_))@.(0 e. ,@]))

NB. Note y: skip the lines up to a lone parenthesis; x Note y is a comment on one line.
Note=: 3 : '0 0 $ 0 : 0' : [

NB. After the text of a verb, the body of an explicit verb that runs it where there are no local
NB. names, not even y.
ALONE_j_=: ' (] [ 4!:55@((<''y'')"_)) y'

NB. Raises a domain error that says y.
refuse_j_=: 13!:8&3@('domain error: '&,)

NB. Strings: trimming, case, cutting, joining, searching and replacing.

NB. dlb y: y without leading blanks.
dlb=: 17!:20"_
NB. dtb y: y without trailing blanks.
dtb=: 17!:21"_
NB. dltb y: y without leading and trailing blanks.
dltb=: 17!:22"_
NB. deb y: y without leading and trailing blanks, and with one blank for each run of them.
deb=: (17!:23 : ((#~ [: (+. +./\ *. 1&(|.!.0)) ~:&' ')"1))"_
NB. debc y: the table y without its extra blank columns, as deb treats blanks.
debc=: #"1~ [: (+. +./\ *. 1&(|.!.0)) [: +./ ~:&' '
NB. dtbs y: the text y without the blanks at the end of each line.
dtbs=: LF joinstring_z_ [: <@dtb_z_;._2 ,&LF
NB. dltbs y: the text y without the blanks at both ends of each line.
dltbs=: LF joinstring_z_ [: <@dltb_z_;._2 ,&LF
NB. detab y: y with a blank for each tab.
detab=: (TAB , ' ')&charsub_z_
NB. ljust y: each row of y with its leading blanks moved to the end.
ljust=: (|.~ =&' ' i. 0:)"1
NB. rjust y: each row of y with its trailing blanks moved to the front.
rjust=: (|.~ 1 + =&' ' i: 0:)"1

NB. toupper y: y with a to z in upper case.
toupper=: 1&(3!:12)
NB. tolower y: y with A to Z in lower case.
tolower=: 0&(3!:12)

NB. quote y: y as a J string literal.
quote=: '''' , '''' ,~ (#~ 1 + =&'''')
NB. dquote y: y in double quotes, with those inside it doubled.
dquote=: '"' , '"' ,~ (#~ 1 + =&'"')
NB. dquotex y: y in double quotes, with a backslash before those inside it.
dquotex=: '"' , '"' ,~ ('"' ; '\"')&stringreplace_z_
NB. undquote y: the string that dquote made y from; any other y stays as it is.
undquote=: (('""' ; '"') stringreplace_z_ }.@}:)^:((1 < #) *. '""' -: {. , {:)

NB. x taketo y: y up to the first occurrence of x.
taketo=: ] {.~ E. i. 1:
NB. x dropto y: y from the first occurrence of x on.
dropto=: ] }.~ E. i. 1:
NB. x takeafter y: what follows the first occurrence of x in y.
takeafter=: ] }.~ #@[ + E. i. 1:
NB. x dropafter y: y up to the end of the first occurrence of x.
dropafter=: ] {.~ #@[ + E. i. 1:
NB. x (u cuts n) y: u of a count and y; the count reaches the end (n is 1 or 2) or the start
NB. (n is _1 or _2) of the first occurrence of x in y.
cuts=: 2 : '(((n > 0) * #@[) + E. i. 1:) u ]'
NB. x ss y: the indices at which the string x occurs in y.
ss=: I.@:E.&,

NB. x cut y: the pieces of y between occurrences of x (a blank unless given), but for empty ones.
cut=: -.&a:^:(a:&e.)@(<;._2)@(,&' ' : (,~))
NB. cutLF y: the lines of y, but for empty ones.
cutLF=: a: -.~ <;._2@(,&LF)
NB. x cutopen y: the pieces of y between any characters of x, but for empty ones. Unless given, x
NB. is LF if y has one, and else a blank. A table is cut into rows, and boxes stay as they are.
cutopen=: 3 : 0
((' ' , LF_z_) {~ LF_z_ e. , y) cutopen_z_ y
:
if. L. y do. y return. end.
if. 1 < # $ y do. <"_1 y return. end.
y=. y , {. x
a: -.~ (y e. x) <;._2 y
)
NB. x splitstring y: the pieces of y between occurrences of the string x, empty ones too.
splitstring=: (#@[ }.&.> [ (E. <;.1 ]) ,)`(<;._1@,)@.(1 = #@[)
NB. x splitnostring y: as splitstring, taking only occurrences of x that do not overlap.
splitnostring=: 4 : 0
y=. x , y
at=. (# x) apart_j_ x ss_z_ y
(# x) }.&.> (1 at} 0 #~ # y) <;.1 y
)
NB. x joinstring y: the boxed strings y run together, with x between them.
joinstring=: ''&$: : (#@[ }. ;@(<@[ ,. ]))

NB. x chopstring y: the fields of y. x is the separator, or separator;quotes, where quotes is the
NB. one or two characters that enclose a field. Unless given, x is a blank and double quotes.
chopstring=: 3 : 0
(' ' ; '"') chopstring_z_ y
:
'separator quotes'=. 2 {. boxopen_z_ x
y=. y , {. separator
if. 0 = # quotes do. <;._2 y return. end.
marks=. y e. quotes
ends=. (y = {. separator) > ~:/\ marks
kept=. marks <: (|.!.0 marks) > 1 |.!.0 ends  NB. a quote stays only as the second of two
if. 1 = +/ kept do. 0 $ a: else. (kept # ends) <;._2 kept # y end.
)

NB. x charsub y: y with characters replaced; x lists pairs of an old and a new character.
charsub=: 4 : 0
'old new'=. |: _2 ]\ x
((old , a.) i. y) { new , a.
)

NB. The ascending indices y of matches of length x, without those that overlap an earlier one.
apart_j_=: 4 : 0
if. *./ x <: 2 -~/\ y do. y return. end.
next=. (y I. y + x) , # y
y {~ }: {&next^:a: 0
)

NB. The text 1{y with the replacements x, which are looked for in 0{y. An earlier pair claims its
NB. characters first. Each match is stretched to the length of its replacement, then overwritten.
replaced_j_=: 4 : 0
'searched text'=. y
copies=. 1 #~ # text
choice=. 0 #~ # text
for_pair. x do.
  'old new'=. pair
  if. 0 = # old do.  NB. an empty string is found before every character
    if. (0 = # text) +. -. searched -: text do. continue. end.
    ((pair_index {. x) , (; new&,)"0 ~. text) replaced y return.
  end.
  at=. I. (, old) E. searched
  if. pair_index do. at=. at #~ -. +./"1 (at +/ i. # old) { (copies = 0) +. choice > 0 end.
  if. 1 < # old do.
    at=. (# old) apart at
    copies=. 0 (, at +/ i. # old)} copies
  end.
  copies=. (# new) at} copies
  choice=. (>: pair_index) at} choice
end.
inserted=. ; (choice -. 0) { a: , {:"1 x
if. # inserted do. inserted (I. copies # choice > 0)} copies # text else. copies # text end.
)

pairs_j_=: _2 ]\ <"0^:(0 = L.)@,

NB. x stringreplace y: y with strings replaced; x is old;new, or several such pairs.
stringreplace=: (pairs_j_@[ replaced_j_ ,~@<@,@])`(17!:25)@.(17!:24)
NB. x rplc y: x with strings replaced; y is old;new, or several such pairs.
rplc=: , : ((pairs_j_@] replaced_j_ ,~@<@,@[)`(17!:25~)@.(17!:24~))
NB. x stringreplacei y: as stringreplace, in either case.
stringreplacei=: (tolower_z_&.>@{. , {:)"1@pairs_j_@[ replaced_j_ (tolower_z_ ; ])@,@]
NB. x rplci y: as rplc, in either case.
rplci=: stringreplacei_z_~
NB. x delstring y: y without the occurrences of the string x.
delstring=: (,&a:@<@[) stringreplace_z_ ]

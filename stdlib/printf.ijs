NB. Formatting as format/printf does it. A field is %, flags (- + 0 # or a blank), a width,
NB. .precision and a type: d i u (integer), o x X (octal, hexadecimal), f e E g G (float), c s (text),
NB. S (boxed words), j J (as J shows it). A width or precision of * is taken from the values. %% is a
NB. percent sign, and \n \t \r \f \b \a \v \\ \xhh \ooo are escapes.

NB. x sprintf y: the format x with one atom of y, opened, in each field; a row for each row of y.
sprintf=: (sprintf_z_&'') : (parsed_j_@[ filledrows_j_ ])
NB. x printf y: print what sprintf gives.
printf=: [: echo_z_ sprintf_z_
NB. cprintf y: the format y, parsed once, to use in its place.
cprintf=: parsed_j_
NB. x vbsprintf y: a boxed line for each row of the table y, or of the boxed columns y.
vbsprintf=: parsed_j_@[ filledlines_j_ ]
NB. x vsprintf y: the lines of vbsprintf as a table.
vsprintf=: >@vbsprintf_z_

NB. The verb that applies u to x and name=value for the phrases y. It is tacit, and so sees its
NB. caller's local names.
naming_j_=: 1 : 0
(''&$:) : (u@([ , [: ' '&joinstring_z_ (, '=' , shown_j_@".)&.>@cut_z_@]))
)
NB. x qsprintf y: name=value for each of the names or phrases in the string y, after any text x.
qsprintf=: ] naming_j_
NB. x qprintf y: print what qsprintf gives.
qprintf=: echo_z_ naming_j_

ESCAPES_j_=: 'ntrfbav\' ,: 10 9 13 12 8 7 11 92 { a.

NB. The character that the text y, which follows a backslash, starts by spelling, and its length.
escaped_j_=: 3 : 0
hex=. 2 {. }. tolower y
if. (0 < # y) *. ({. y) e. {. ESCAPES do. (({: ESCAPES) {~ ({. ESCAPES) i. {. y) ; 1
elseif. count=. ((3 {. y) e. '01234567') i. 0 do. (a. {~ 256 | 8 #. '01234567' i. count {. y) ; count
elseif. count=. ('x' = {. y) * (hex e. '0123456789abcdef') i. 0 do. (a. {~ dfh count {. hex) ; 1 + count
else. '\' ; 0
end.
)

NB. The format y as the texts around its fields, and a row for each field: its flags, width,
NB. precision and type. A precision that is not given is _1, and a * is _.
parsed_j_=: 3 : 0
if. 1 < L. y do. y return. end.
y=. , > y
texts=. 0 $ a: [ fields=. 0 4 $ a: [ text=. ''
while. (# y) > at=. <./ y i. '%\' do.
  text=. text , at {. y
  mark=. at { y
  y=. (at + 1) }. y
  if. mark = '\' do.
    'character length'=. escaped (3 <. # y) {. y
    text=. text , character
  elseif. '%' = {: field=. y {.~ length=. 1 + (y e. '-+ #.*0123456789lh') i. 0 do.
    text=. text , '%'
  else.
    fields=. fields , fieldparts field
    text=. '' [ texts=. texts , < text
  end.
  y=. length }. y
end.
(texts , < text , y) ; < fields
)
fieldparts_j_=: 3 : 0
if. -. ({: y) e. 'diuoxXfeEgGcsSjJ' do. refuse '%' , y , ' is not a field of printf' end.
flags=. y {.~ (y e. '-+ #0') i. 0
sizes=. '*_' charsub (# flags) }. (}: y) -. 'lh'
flags ; ({. 0 ". '.' taketo sizes) ; (('.' e. sizes) { _1 , {. 0 ". '.' takeafter sizes) ; {: y
)
NB. The number of values that the parsed format y takes.
valuecount_j_=: 3 : '(# fields) + +/ _ = 0 , ; 1 2 {"1 fields=. 1 {:: y'

NB. A string is one value, or none if it is empty and none is wanted.
filledrows_j_=: 4 : 0
if. 2 131072 262144 e.~ 3!:0 y do. y=. ((0 < # y) +. 0 < valuecount x)&#@<"1 y end.
x filledline"_ 1 <"0^:(0 = L.) y
)
filledlines_j_=: 4 : 0
if. (1 >: # $ y) *. (0 < L. y) *. (# y) = valuecount x do.
  columns=. <"_1^:(0 = L.)&.> , y
  if. 1 < # ~. #&> columns do. 'length error: the columns differ in length' 13!:8 ] 9 end.
  y=. |: ,&> columns
elseif. (1 >: # $ y) *. (1 = valuecount x) *. -. 2 131072 262144 e.~ 3!:0 y do.
  y=. ,. y
end.
, x <@filledrows"_ 1 y
)
filledline_j_=: 4 : 0
'texts fields'=. x
if. (# y) ~: count=. valuecount x do.
  ('length error: the format takes ' , (": count) , ' values, not ' , ": # y) 13!:8 ] 9
end.
line=. > {. texts
for_field. fields do.
  'flags width precision kind'=. field
  if. width = _ do. y=. }. y [ width=. {. > {. y end.
  if. precision = _ do. y=. }. y [ precision=. {. > {. y end.
  field=. (flags , (width < 0) # '-') ; (| width) ; precision ; kind
  line=. line , (field filled > {. y) , (field_index + 1) {:: texts
  y=. }. y
end.
line
)

NB. The value y in the field x. The numbers of a list are formatted one by one.
filled_j_=: 4 : 0
'flags width precision kind'=. x
if. kind e. 'csSjJ' do.
  if. kind = 'S' do. y=. ' ' joinstring ":&.> boxopen y end.
  if. kind = 'J' do. text=. shown y else. text=. }: , (": y) ,"1 LF end.
  if. precision >: 0 do. text=. (precision <. # text) {. text end.
  (flags ; width) padded text
else.
  if. (0 < # , y) > 1 4 8 16 64 128 e.~ 3!:0 y do. refuse '%' , kind , ' needs a number' end.
  ' ' joinstring x&numeral&.> , y
end.
)
NB. The display of y as a list. That of a table has a line end before each row, and after the last.
shown_j_=: 3 : 'if. 1 < # $ y=. ": y do. LF ,~ ,"2@:(LF&,"1)^:(<: # $ y) y else. y end.'

padded_j_=: 4 : '(((1 {:: x) >. # y) * _1 1 {~ ''-'' e. 0 {:: x) {. y'

numeral_j_=: 4 : 0
'flags width precision kind'=. x
lead=. 1 {.^:(0 < #@]) ((y < 0) , '+ ' e. flags) # '-+ '
y=. | y
places=. precision [^:(0 <: [) 6
if. 128!:5 y do. digits=. 'nan'
elseif. y = _ do. digits=. 'inf'
elseif. kind e. 'feEgG' do.
  digits=. (j. places) ": y
  if. kind ~: 'f' do.
    other=. places scientific y
    NB. With an exponent, a blank holds the place of a missing sign, as in J's own format.
    if. (kind e. 'eE') +. (# digits) > 1 + # other do. lead=. {. lead [ digits=. other end.
  end.
else.
  digits=. '0123456789abcdef' {~ (8 16 10 {~ 'ox' i. tolower kind) #.^:_1 <. x: y
  digits=. (- precision >. # digits) {.!.'0' digits
  if. '#' e. flags do. lead=. lead , ('ox' i. tolower kind) {:: '0' ; '0x' ; '' end.
end.
if. >/ '0-' e. flags do. digits=. (- (# digits) >. width - # lead) {.!.'0' digits end.
(flags ; width) padded toupper^:(kind e. 'XEG') lead , digits
)

NB. The number y with an exponent, and x digits after the point.
scientific_j_=: 4 : 0
if. x do. '_-' charsub deb (j. - x) ": y return. end.
power=. <. 10 ^. y + y = 0
digit=. <. 0.5 + y % 10 ^ power
(1 {. ": digit) , 'e' , '_-' charsub ": power + digit = 10
)

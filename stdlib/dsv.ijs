NB. Tables with any separator. A dialect is separator;quotes, or only the separator. The quotes are
NB. none, one for both ends of a string, or one for each; unless given, they are TAB;'"'.

NB. x fixdsv y: the text y, in the dialect x, as a table of boxed fields.
fixdsv=: (''&$:) : (TAB&dialect_j_@[ 17!:0 ])
NB. x readdsv y: the file y, in the dialect x, as a table of boxed fields, without its comments.
readdsv=: (''&$:) : (TAB&dialect_j_@[ fieldsread_j_ ])
NB. x makedsv y: the table y as text in the dialect x, with its strings in quotes.
makedsv=: (''&$:) : (TAB&dialect_j_@[ 17!:2 ])
NB. x writedsv y: write the table x, for y of file;separator;quotes; the number of bytes written.
writedsv=: (makedsv_z_~ }.@boxopen_z_) fwrite_z_ {.@boxopen_z_@]
NB. x appenddsv y: as writedsv, adding to the file.
appenddsv=: (makedsv_z_~ }.@boxopen_z_) rowsadded_j_ {.@boxopen_z_@]

NB. x enclose y: the string y, or each of the boxed strings y, in the quotes x.
enclose=: ('"'&$:) : (enclosed_j_ L: 0)
NB. makenum y: the boxed fields y with numbers for those that spell some; unboxed if all spell one.
makenum=: unboxed_j_@numbered_j_@boxopen_z_@]
NB. makenumcol y: as makenum, in only those columns of y that are all numbers.
makenumcol=: numberedcolumns_j_@boxopen_z_@]

NB. x readtable y: the file y as a row of names over a row of typed columns. The options x are
NB. name;value pairs, of separator, decimal, header, skip, footer and text.
readtable=: (''&$:) : (17!:4 (1!:1@fboxname_z_))
NB. x fixtable y: as readtable, for the text y.
fixtable=: (''&$:) : (17!:4)

NB. The dialect y in full, where the separator is x unless y has one.
dialect_j_=: 4 : 0
y=. boxxopen y
if. 2 < # y do. refuse 'a dialect is separator;quotes' end.
y , (# y) }. x ; '"'
)
fieldsread_j_=: 4 : 0
y=. boxopen y
if. _1 -: text=. fread {. y do. _1 else. ((}. y) , (<: # y) }. x) 17!:1 text end.
)
NB. Adds the lines x to the file y, and first ends its last line.
rowsadded_j_=: 4 : 0
if. 0 < size=. {. fsize y do.
  if. (fread y , < 0 , 2 <. size) e. 2 2 $ 255 254 254 255 { a. do.
    refuse 'rows cannot be added to a file in UTF-16'
  end.
  if. (0 < # x) > (fread y , < (size - 1) , 1) e. CRLF do. x=. LF , x end.
end.
x fappend y
)
enclosed_j_=: 4 : 'if. # x do. ({. x) , (y #~ 1 + y = {: x) , {: x else. y end.'

isnumber_j_=: 1 4 8 16 64 128 e.~ 3!:0
NB. 17!:3 keeps every digit of a decimal, and ". knows J's other spellings.
spelt_j_=: ]`(_.&".)@.(0&". (-: *. 0 < #@,@]) 1&".)
numbered_j_=: spelt^:(2 131072 262144 e.~ 3!:0)&.>@(17!:3)
NB. The boxes y opened, if each is one number and no digit is lost by that.
unboxed_j_=: 3 : 0
if. -. *./ , (isnumber *. 1 = #@,)&> y do. y return. end.
exact=. (, y) #~ , 4 64 128 e.~ 3!:0&> y
if. (+./ , 8 16 e.~ 3!:0&> y) *. +./ (2 ^ 53) <: | ; exact do. y else. > y end.
)
numberedcolumns_j_=: 3 : 0
numbers=. numbered y
unboxed (($ y) $ *./ isnumber&> numbers) {"0 1 y ,"0 numbers
)

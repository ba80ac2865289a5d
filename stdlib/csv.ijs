NB. Comma-separated values: the verbs of dsv.ijs with a comma, and .csv for a missing extension.

0!:100 ] 0!:20 'dsv'

NB. x fixcsv y: the text y as a table of boxed fields. A dialect x replaces the comma and the quote.
fixcsv=: (''&$:) : (','&dialect_j_@[ 17!:0 ])
NB. x readcsv y: the file y as a table of boxed fields, without its comments.
readcsv=: (''&$:) : (','&dialect_j_@[ fieldsread_j_ csvsource_j_@])
NB. x makecsv y: the table y as text, with its strings in double quotes.
makecsv=: (''&$:) : (','&dialect_j_@[ 17!:2 ])
NB. x writecsv y: write the table x as the file y; the number of bytes written.
writecsv=: (makecsv_z_~ }.@boxopen_z_) fwrite_z_ csvname_j_@]
NB. x appendcsv y: add the table x to the file y; the number of bytes written.
appendcsv=: (makecsv_z_~ }.@boxopen_z_) rowsadded_j_ csvname_j_@]

csvname_j_=: 3 : 0
name=. > fboxname y
if. isnumber name do. < name return. end.
< name , '.csv' #~ ('.' e. 1 {:: fpathname name) +: '/dev/' -: 5 {. name
)
NB. A file that has no extension is read if there is none with .csv.
csvsource_j_=: 3 : 'if. 1 -: fexist name=. csvname y do. name , }. boxopen y else. y end.'

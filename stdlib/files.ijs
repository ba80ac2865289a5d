NB. Paths, and reading and writing files. A file is named by a string, boxed or not.
NB. A verb that cannot do its work gives _1 and raises no error.

NB. jpathsep y: the path y with forward slashes.
jpathsep=: '\/'&charsub_z_
NB. winpathsep y: the path y with backslashes.
winpathsep=: '/\'&charsub_z_
NB. hostpathsep y: the path y with this system's slashes.
hostpathsep=: (|.^:IFWIN '\/')&charsub_z_
NB. jcwdpath y: the path y in the current folder.
jcwdpath=: 3 : '(jpathsep_z_ 1!:43 $ 0) , (0 < # y) # ''/'' , y'

NB. fixdotdot y: the path y without the steps that .. takes back.
fixdotdot=: 3 : 0
kept=. 0 $ a:
for_step. '/' splitstring_z_ jpathsep_z_ y do.
  if. (step = <'..') *. (1 = # kept) *. 0 = # ; kept do. continue. end.
  if. (step = <'..') *. -. ({: kept) e. '' ; '..' do. kept=. }: kept else. kept=. kept , step end.
end.
'/' joinstring_z_ kept
)
NB. abspath y: the path y from the root.
abspath=: [: fixdotdot_z_ jcwdpath_z_^:(('/' = {.) +: IFWIN *. ':' e. ])@jpath_z_
NB. file2url y: the path y as a URL.
file2url=: 'file://' , ('%' ; '%25' ; ' ' ; '%20') stringreplace_z_ '/'&,^:('/' ~: {.)@abspath_z_
NB. fpathname y: the folder and the name in the path y, in two boxes.
fpathname=: (# ; -.@[ # ])~ [: +./\. e.&((>: IFWIN) {. '/\')
NB. fboxname y: the name or number y of a file, as the foreigns take it.
fboxname=: 3 : 0
y=. > {. boxopen_z_ y
if. -. 2 131072 262144 e.~ 3!:0 y do. < y return. end.
y=. 8 u: y
NB. A backslash parts folders, unless a file has that very name.
if. '\' e. y do. if. 1!:57 < y do. < y return. end. end.
< jpath_z_^:(('~' = {.) +. '\' e. ]) y
)

NB. The bytes of the file y, or of name;start or name;start,length.
contents_j_=: 3 : 0
if. 1 < # boxopen y do. 1!:11 (fboxname y) , 1 { y else. 1!:1 fboxname y end.
)
NB. x fread y: the bytes of the file y, or of name;start,length. With x, its lines: 'b' in boxes,
NB. 'm' as a table, 's' as freads gives them.
fread=: (contents_j_ :: _1:) : freads_z_
NB. x freads y: the text of the file y, each line ended by LF. With x, its lines: 'b' in boxes,
NB. 'm' as a table.
freads=: 's'&$: : (4 : 0)
if. _1 -: text=. fread_z_ y do. _1 return. end.
if. 0 = # text=. fgets_z_ text do. '' return. end.
if. 'b' e. x do. <;._2 text elseif. 'm' e. x do. ];._2 text else. text end.
)
NB. freadr y: the lines of the file y as a table; name;first,count gives only those lines.
freadr=: 3 : 0
y=. boxopen_z_ y
if. _1 -: records=. 'm' freads_z_ {. y do. _1 return. end.
if. 1 = # y do. records return. end.
first=. (+ (# records) * 0&>) {. 1 {:: y
records {~ first + i. {. (}. , 1 {:: y) , (# records) - first
)
NB. For name;start, about a megabyte of whole lines from there, as they are stored.
wholelines_j_=: 3 : 0
'name start'=. y
if. 0 >: left=. (1!:4 name=. fboxname name) - start do. '' return. end.
size=. 1000000
while. size < left do.
  block=. 1!:11 name , < start , size
  if. LF e. block do. block {.~ 1 + block i: LF return. end.
  size=. 2 * size
end.
1!:11 name , < start , left
)
NB. freadblock y: for name;start, about a megabyte of whole lines from there, each ended by LF, and
NB. the next start.
freadblock=: 1&{:: (terminated_j_@] ; (+ #)) wholelines_j_
NB. x u fapplylines y: apply u to each line of the file y, which keeps its line end if x is 1.
fapplylines=: 1 : 0
0 u fapplylines y
:
start=. 0
while. # text=. wholelines_j_ y ; start do.
  start=. start + # text
  text=. text , LF_z_ -. {: text
  if. x do. 0:@:u;.2 text else. 0:@:u;._2 text -. CR_z_ end.
end.
''
)

NB. fgets y: the text y with LF for each line end, the last line's too, and without a final Ctrl-Z.
fgets=: terminated_j_@(}:^:((26 { a.) -: {:))
NB. fputs y: y as text with this system's line ends, the last line's too.
fputs=: 3 : 0
if. 0 e. $ y do. '' return. end.
if. 1 < # $ y=. ": y do. y=. y ,"1 LF_z_ end.
toHOST_z_ (, LF_z_ #~ CRLF_z_ -.@e.~ {:) , y
)
NB. x fwrite y: write the bytes x as the file y; the number written.
fwrite=: (,@[ (#@[ [ 1!:2) fboxname_z_@]) :: _1:
NB. x fappend y: add the bytes x to the file y; the number written.
fappend=: (,@[ (#@[ [ 1!:3) fboxname_z_@]) :: _1:
NB. x fwrites y: write x as lines of text to the file y; the number of bytes written.
fwrites=: fputs_z_@[ fwrite_z_ ]
NB. x fappends y: add x as lines of text to the file y; the number of bytes written.
fappends=: fputs_z_@[ fappend_z_ ]
NB. x fwritenew y: as fwrite, but leave a file alone that holds x already, and give 0.
fwritenew=: fwrite_z_`0:@.(,@[ -: fread_z_@])
NB. x freplace y: for name;start, overwrite the file from there with x; the number of bytes written.
freplace=: (,@[ (#@[ [ 1!:12) (fboxname_z_ , {:)@]) :: _1:
NB. x fcopynew y: make the file x hold the files y, one after another; whether it changed, and its
NB. size.
fcopynew=: 4 : 0
parts=. fread_z_&.> boxopen_z_ y
if. (<_1) e. parts do. _1 return. end.
changed=. -. (; parts) -: fread_z_ x
if. _1 = (; parts) fwritenew_z_ x do. _1 else. changed , # ; parts end.
)
NB. ferase y: erase the files y; 1 for each that is gone.
ferase=: (1!:55@fboxname_z_ :: _1:)"0@boxopen_z_
NB. x frename y: give the file or folder y the name x; 1 if that worked, else 0.
frename=: 1!:56&fboxname_z_ :: 0:

NB. fsize y: the size of each file y in bytes.
fsize=: (1!:4@fboxname_z_ :: _1:)"0@boxopen_z_
NB. ftype y: for each path y, 0 if nothing is there, 1 for a file and 2 for a folder.
ftype=: (1!:57@fboxname_z_ :: 0:)"0@boxopen_z_
NB. fexist y: 1 for each path y that is a file or folder.
fexist=: 0 < ftype_z_
NB. fexists y: those of the paths y that exist.
fexists=: #~ fexist_z_
NB. fdir y: a row of name, time, size and attributes for each file that matches the pattern y.
fdir=: 1!:0@fboxname_z_
NB. A pattern for the file of the boxed name y alone, if there is one, or else y as it is.
plainpattern_j_=: 3 : 0
if. 0 = ftype y do. > y return. end.
'path name'=. fpathname > y
path , ('[' ; '[[]' ; '*' ; '[*]' ; '?' ; '[?]' ; '\' ; '\\') stringreplace name
)
NB. fstamp y: the time at which the file y was last written.
fstamp=: (<0 1)&{::@(1!:0)@plainpattern_j_@fboxname_z_ :: _1:

NB. x fss y: the indices at which the string x occurs in the file y.
fss=: (ss_z_ contents_j_) :: _1:
NB. x fstringreplace y: replace old by new in the file y, for x of old;new, and say how often.
fstringreplace=: 4 : 0
if. _1 -: text=. fread_z_ y do. _1 return. end.
old=. > {. x
if. 0 = count=. # (# old) apart_j_ old ss_z_ text do. 'no match found' return. end.
if. _1 = (x stringreplace_z_ text) fwrites_z_ y do. _1 return. end.
(": count) , ' replacement' , ((count > 1) # 's') , ' made'
)
NB. x fssrplc y: as fstringreplace.
fssrplc=: fstringreplace_z_
NB. x fcompare y: compare the lines of the files x and y.
fcompare=: compare_z_&contents_j_ :: _1:

NB. Text of several lines: line ends, paragraphs, folding, columns and comparison.

NB. toJ y: the text y with LF for each line end.
toJ=: 3 : 0
if. CR_z_ e. y=. , y do. (CR_z_ , LF_z_) charsub_z_ y #~ -. CRLF_z_ E. y else. y end.
)
NB. toCRLF y: the text y with CRLF for each line end.
toCRLF=: (LF ; CRLF) stringreplace_z_ toJ_z_
NB. toHOST y: the text y with this system's line ends.
toHOST=: toCRLF_z_^:IFWIN
NB. tolist y: the boxes of y as lines of one text.
tolist=: [: }. [: ; (LF , ,@":)&.>@,

NB. x list y: the words or boxed strings y in columns, within a width of x (79 unless given).
list=: 79&$: : (4 : 0)
if. 0 = # y do. i. 0 0 return. end.
if. L. y do. y=. > ":&.> a: -.~ , y elseif. 2 > # $ y do. y=. > (' ' , LF_z_) cutopen_z_ ": y end.
y=. ' ' ,"1~ ,. y
(- 1 >. <. x % {: $ y) ,\ y
)

NB. topara y: the text y with each paragraph on one line. A line that is blank, or starts with a
NB. blank, starts a paragraph.
topara=: 3 : 0
if. 0 = # y=. toJ_z_ y do. y return. end.
ends=. y = LF_z_
joins=. ends > (|.!.0 ends) +. 1 |.!.0 ends +. y = ' '
' ' (I. joins)} y
)
NB. cutpara y: the paragraphs of the text y, in boxes.
cutpara=: 3 : 0
y=. topara_z_ y
ends=. y = LF_z_
(1 , ends > 1 |.!.0 ends) <;._1 LF_z_ , y
)

NB. x foldpara y: the paragraph y in lines of at most x characters, each ended by LF.
foldpara=: 4 : 0
if. 0 = # y do. LF_z_ return. end.
folded=. ''
start=. 0
while. start < # y do.
  window=. (start ,: x + 1) ];.0 y
  length=. x <. # window
  if. x < # window do. length=. x <. window i: ' ' end.
  folded=. folded , (dtb_z_ length {. window) , LF_z_
  start=. start + length + ' ' = {.!.'.' length }. window
end.
folded
)
NB. x foldtext y: the text y with each paragraph folded to lines of at most x characters.
foldtext=: 4 : 'LF_z_ joinstring_z_ x&(}:@foldpara_z_)&.> <;._2 LF_z_ ,~ topara_z_ y'

NB. x compare y: the lines that only one of the texts x and y has, each after the number of its
NB. text (0 or 1) and its line number.
compare=: 4 : 0
'left right'=. lines_j_&.> x ,&< y
if. left -: right do. 'no difference' return. end.
shared=. left sharedlines_j_ right
report=. 0 $ a:
i=. k=. 0
while. (i < # left) +. k < # right do.
  if. (i { left , <0) = k { right , <1 do.
    'i k'=. 1 + i , k
  elseif. (i < # left) *. =/ k {"1 (i , (# left) <. i + 1) { shared do.
    report=. report , <'0 [' , (": i) , '] ' , i {:: left
    i=. i + 1
  else.
    report=. report , <'1 [' , (": k) , '] ' , k {:: right
    k=. k + 1
  end.
end.
tolist_z_ report
)

NB. Row i, column k: the length of the longest common subsequence of i}.x and k}.y.
sharedlines_j_=: 4 : 0
counts=. ,: row=. 0 #~ 1 + # y
for_line. |. x do. counts=. counts , row=. >./\. row >. 0 ,~ (line = y) * 1 + }. row end.
|. counts
)

NB. The text y with LF for each line end, the last line's too. A table has a line for each row.
terminated_j_=: 3 : 0
if. 1 < # $ y do. , y ,"1 LF else. (, LF #~ (0 < #) *. LF ~: {:) toJ y end.
)
lines_j_=: <;._2@terminated
termLF_j_=: , LF #~ (0 < #) *. LF ~: {:

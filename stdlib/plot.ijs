NB. Pictures, drawn in the terminal or written to a file.

NB. If y is range;formula or range;range;formula, the steps of the ranges and the formula's values
NB. there, run in the locale x.
sampled_j_=: 4 : 0
if. -. (1 = L. y) *. (# y) e. 2 3 do. y return. end.
if. 2 ~: 3!:0 formula=. > {: y do. y return. end.
steps=. (200 40 {~ plane=. 3 = # y)&stepped&.> }: y
words=. ;: formula
outside=. words #~ 0 = +/\ -/ (;: '{{ }}') =/ words
if. -. 1 e. (;: 'y y.' , plane # ' x x.') e. outside do.
  formula=. plane {:: ('((' , formula , ')`'''')`:0 y') ; 'x (' , formula , ') y'
end.
18!:4 x
if. plane do. steps , < (4 : formula)"0/&>/ steps return. end.
steps=. > {. steps
try. values=. (3 : formula) steps
catch.
  NB. A formula that fails at some steps has gaps there. One that fails at all of them is wrong.
  if. -. +./ works=. (1:@:(3 : formula) :: 0:)"0 steps do. (3 : formula) steps end.
  values=. 0 |: works #^:_1!._. (3 : formula)"0 works # steps
end.
steps graphed_j_ values
)

NB. The steps of the range y, which is low,high or low,high,count; the count is x unless given.
stepped_j_=: 4 : 0
'low high count'=. 3 {. y , x
low + (high - low) * count %~ i. >: count
)

NB. The data for the values y at the steps x. Complex values are gaps in a function that is real for
NB. some stretch, and otherwise a curve in the plane.
graphed_j_=: 4 : 0
if. 16 ~: 3!:0 y do. x ; y return. end.
real=. 0 = {:"1 parts=. +. y
if. 1 e. 1 1 1 E. , real do. x ; real} _. ,: {."1 parts else. y end.
)

NB. x plot y: draw y, which is a list, a table with a series in each row, complex points, xs;ys, or
NB. a range and a verb, as in 0 10;'1&o.'. x holds options, such as 'title Squares;xlabel n;ylog 1',
NB. and a type: line, point, bar, hist, pie, polar or surface. Among them a name ending in .svg or
NB. .png is a file to write instead.
plot=: 3 : 0
'' plot y
:
11!:0 ,: x ; < (18!:5 '') sampled_j_ y
)

NB. x viewmat y: draw the table y with a colour for each value. y may be table;title. x is a file
NB. ending in .svg or .png, options as for plot, or a table of red, green and blue to colour with.
viewmat=: 3 : 0
'' viewmat y
:
if. (1 = L. y) *. (, 2) -: $ y do.
  x=. x ; 'title "' , '"' ,~ 1 {:: y
  y=. 0 {:: y
end.
if. (3!:0 y) e. 2 32 131072 262144 do. y=. ($ y) $ (~. i. ]) , y end.
11!:1 x ; < y
)

NB. The layers that pd has been given, and the options for the next.
LAYERS_j_=: 0 2 $ a:
LAYEROPTIONS_j_=: ''

NB. pd y: build a plot in layers. y is data as for plot, or options for the data that follow, or one of
NB. 'reset', 'show' and 'save FILE'.
pd=: 3 : 0
if. 2 = 3!:0 y do.
  plotcommand_j_&> <;._1 ';' , y
else.
  LAYERS_j_=: LAYERS_j_ , LAYEROPTIONS_j_ ; < (18!:5 '') sampled_j_ y
  LAYEROPTIONS_j_=: ''
end.
i. 0 0
)

plotcommand_j_=: 3 : 0
select. ' ' taketo y=. dltb y
case. 'reset' ; 'new' do.
  LAYERS=: 0 2 $ a:
  LAYEROPTIONS=: ''
case. 'show' do. 11!:0 LAYERS , LAYEROPTIONS ; ''
case. 'save' do. 11!:0 LAYERS , (LAYEROPTIONS , ';' , y) ; ''
case. do. LAYEROPTIONS=: LAYEROPTIONS , ';' , y
end.
0
)
